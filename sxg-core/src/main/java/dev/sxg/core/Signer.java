package dev.sxg.core;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.SigningKey;
import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.InlineChains;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.SignatureHeader;
import dev.sxg.core.internal.format.Urls;
import dev.sxg.core.internal.format.Wire;
import dev.sxg.core.internal.mice.MiEncoder;
import dev.sxg.core.internal.mice.PayloadSource;
import dev.sxg.core.internal.mice.StreamedBody;
import dev.sxg.core.internal.rules.KeyRules;
import dev.sxg.core.internal.rules.PayloadRules;
import dev.sxg.core.internal.rules.SignatureRules;
import dev.sxg.core.internal.rules.UrlRules;
import dev.sxg.core.internal.sign.AbsentKey;
import dev.sxg.core.internal.sign.PendingHead;
import dev.sxg.core.internal.sign.Resigning;
import dev.sxg.core.internal.sign.SignerSettings;
import dev.sxg.core.internal.url.DataUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.security.PublicKey;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Signs exchanges. Immutable and thread-safe: build one, and share it.
 *
 * <p>Before it writes anything, it throws {@link SxgException} for whatever a verifier would refuse
 * on the exchange's own merits, such as a cookie, a private response, or a certificate for another
 * host. No method closes a stream that it is given.
 *
 * <pre>{@code
 * Signer signer = Signer.builder(key, chain).certUrl("https://example.org/chain.cbor").build();
 * byte[] signed = signer.sign(Exchange.of("https://example.org/", "text/html", Payload.of(html)));
 * }</pre>
 */
public final class Signer {
  /** The longest that the format lets a signature hold, backdating included. */
  public static final Duration MAX_LIFETIME = Duration.ofSeconds(Wire.MAX_LIFETIME_SECONDS);

  /** The largest record that the format allows, in bytes. */
  public static final int MAX_RECORD_SIZE = Wire.MAX_RECORD;

  private static final long LARGEST_ARRAY = Integer.MAX_VALUE - 65_536;

  private final SignerSettings settings;

  private Signer(SignerSettings settings) {
    this.settings = settings;
  }

  /** Starts a signer that speaks for the hosts of a certificate, with its P-256 key. */
  public static Builder builder(SigningKey key, CertChain chain) {
    return new Builder(key, chain);
  }

  /** Starts a signer that has no key, and so can only {@link #prepare} exchanges. */
  public static Builder builder(CertChain chain) {
    return new Builder(new AbsentKey(chain.leaf().getPublicKey()), chain);
  }

  /**
   * Starts a signer with an Ed25519 key and no certificate. Its exchanges prove that key and not an
   * origin: only a {@link KeyVerifier} accepts them, and no browser does.
   */
  public static Builder ed25519(SigningKey key) {
    return new Builder(key, null).profile(Profile.DRAFT);
  }

  /**
   * Returns the signed exchange.
   *
   * @throws IllegalArgumentException if it would not fit in an array
   */
  public byte[] sign(Exchange exchange) throws IOException {
    PendingHead head = head(exchange);
    try (PayloadSource source = exchange.payload.opener.open()) {
      long length = head.length() + MiEncoder.bodyLength(source.size(), settings.recordSize());
      if (length > LARGEST_ARRAY) {
        throw new IllegalArgumentException("too large for an array; sign to a file or a stream");
      }
      byte[] signed = new byte[(int) length];
      head.finish(MiEncoder.encode(source, settings.recordSize(), signed, head.length()))
          .copyTo(signed);
      return signed;
    }
  }

  /** Signs to a file in one pass and flat memory. The file appears whole, or not at all. */
  public ExchangeHead sign(Exchange exchange, Path file) throws IOException {
    PendingHead head = head(exchange);
    try (PayloadSource source = exchange.payload.opener.open();
        AtomicFile out = AtomicFile.create(file)) {
      Frame frame =
          head.finish(
              MiEncoder.encode(source, settings.recordSize(), out.channel(), head.length()));
      MiEncoder.write(out.channel(), frame.toBytes(), frame.length(), 0);
      out.commit();
      return new ExchangeHead(frame);
    }
  }

  /** Signs to a stream in flat memory. A large payload is read twice. */
  public ExchangeHead sign(Exchange exchange, OutputStream out) throws IOException {
    SignedResponse response = signResponse(exchange);
    response.writeExchange(out);
    return response.head();
  }

  /** Signs a response that will travel with ordinary HTTP headers and not as a file. */
  public SignedResponse signResponse(Exchange exchange) throws IOException {
    PendingHead head = head(exchange);
    StreamedBody body = new StreamedBody(exchange.payload.opener, settings.recordSize());
    return new SignedResponse(head.finish(body.digest()), body);
  }

  /**
   * Does all of signing but the use of the key, for a key that answers later. It reads the payload
   * through, and fixes the signature's times.
   */
  public PreparedExchange prepare(Exchange exchange) throws IOException {
    PendingHead head = head(exchange);
    return new PreparedExchange(
        head, new StreamedBody(exchange.payload.opener, settings.recordSize()));
  }

  /**
   * Copies an exchange with a new signature in place of this publisher's old ones, expired or not.
   * Others' signatures stay, and so does the validity URL unless this signer names one. A broken
   * payload is found while it is copied, so keep the output only if this returns.
   *
   * @param earlierKeys keys, besides this signer's, whose signatures are the publisher's own
   * @throws SxgException with {@code exchange.not-own} if none of those keys signed it
   */
  public ExchangeHead renew(InputStream in, OutputStream out, PublicKey... earlierKeys)
      throws IOException {
    List<PublicKey> keys = new ArrayList<>(List.of(settings.key().publicKey()));
    keys.addAll(List.of(earlierKeys));
    return new ExchangeHead(Resigning.renew(settings, keys, in, out));
  }

  /**
   * Copies a verified exchange, whose body must be unread, with this signer's signature after the
   * others. If the certificate is for another host, the signature is a third party's, with its
   * validity URL on that host. Keep the output only if this returns.
   */
  public ExchangeHead addSignature(ProvenExchange exchange, OutputStream out) throws IOException {
    return exchange.copyWith(Resigning.add(settings, exchange.frame()), out);
  }

  /** Returns a response with this signer's signature after the others. */
  public SignedResponse addSignature(SignedResponse response) throws IOException {
    return new SignedResponse(Resigning.add(settings, response.frame), response.body);
  }

  /**
   * Returns a signer like this one with another lifetime. It is cheap enough for each exchange.
   *
   * @throws SxgException if the lifetime is not from 1 second to 7 days
   */
  public Signer withLifetime(Duration lifetime) throws SxgException {
    SxgException.throwIfFailed(List.of(checkLifetime(lifetime)));
    return new Signer(settings.withTimes(lifetime, settings.notAfter()));
  }

  /** Returns a signer like this one whose signatures never outlast an instant. */
  public Signer withNotAfter(Instant notAfter) {
    return new Signer(settings.withTimes(settings.lifetime(), notAfter));
  }

  /** Returns the key that verifies this signer's signatures. */
  public PublicKey publicKey() {
    return settings.key().publicKey();
  }

  /** Returns the chain, unless the key is Ed25519. */
  public Optional<CertChain> chain() {
    return Optional.ofNullable(settings.chain());
  }

  private PendingHead head(Exchange exchange) throws IOException {
    return new PendingHead(settings, exchange.url, exchange.status, exchange.headersToSign());
  }

  private static Check checkLifetime(Duration lifetime) {
    return lifetime.toSeconds() < 1
        ? Check.failed(
            Reason.SIGNATURE_LIFETIME, "the lifetime is under a second", "give one of up to 7 days")
        : SignatureRules.checkLifetime(lifetime.toSeconds());
  }

  /** Sets up a {@link Signer}. Not thread-safe. */
  public static final class Builder {
    private static final Duration LONGEST_BACKDATE = Duration.ofDays(1);

    private final SigningKey key;
    private final @Nullable CertChain chain;
    private @Nullable String certUrl;
    private @Nullable String validityUrl;
    private @Nullable String validityPrefix;
    private Duration lifetime = MAX_LIFETIME;
    private Duration backdate = Duration.ofHours(1);
    private int recordSize = MAX_RECORD_SIZE;
    private Profile profile = Profile.BROWSER;
    private InstantSource clock = InstantSource.system();

    private Builder(SigningKey key, @Nullable CertChain chain) {
      this.key = key;
      this.chain = chain;
    }

    /**
     * Names the https URL at which you publish the chain. By default each exchange carries the
     * chain in a {@code data:} URL: that needs no server, but lapses with the chain's OCSP answer,
     * and large caches refuse it.
     */
    public Builder certUrl(String url) {
      if (chain == null) {
        throw new IllegalStateException("certUrl: an Ed25519 signer has no certificate");
      }
      this.certUrl = url;
      return this;
    }

    /** Gives every exchange the same validity URL, which must be on the exchange's origin. */
    public Builder validityUrl(String url) {
      if (validityPrefix != null) {
        throw new IllegalStateException("validityUrl conflicts with validityUrlPrefix");
      }
      this.validityUrl = url;
      return this;
    }

    /**
     * Makes each validity URL from this prefix and {@link ExchangeHead#version()}. The default is
     * {@code /.well-known/sxg/validity/} on the exchange's origin.
     */
    public Builder validityUrlPrefix(String prefix) {
      if (validityUrl != null) {
        throw new IllegalStateException("validityUrlPrefix conflicts with validityUrl");
      }
      this.validityPrefix = prefix;
      return this;
    }

    /**
     * Sets how long a signature holds from now. The default and most is 7 days, less backdating.
     */
    public Builder lifetime(Duration lifetime) {
      this.lifetime = lifetime;
      return this;
    }

    /** Sets how far the date is moved back for slow clocks: 1 hour by default, 1 day at most. */
    public Builder backdate(Duration backdate) {
      if (backdate.isNegative() || backdate.compareTo(LONGEST_BACKDATE) > 0) {
        throw new IllegalArgumentException("backdate must be from zero to one day");
      }
      this.backdate = backdate;
      return this;
    }

    /** Sets how many bytes a receiver proves at a time. The default and most is 16,384. */
    public Builder recordSize(int bytes) {
      this.recordSize = bytes;
      return this;
    }

    /**
     * Sets whose rules exchanges must meet. The default is {@link Profile#BROWSER}, which an
     * Ed25519 signer cannot have.
     */
    public Builder profile(Profile profile) {
      if (chain == null && profile == Profile.BROWSER) {
        throw new IllegalStateException("profile: no browser accepts an Ed25519 signature");
      }
      this.profile = profile;
      return this;
    }

    /** Sets the clock, which is the system's by default. */
    public Builder clock(InstantSource clock) {
      this.clock = clock;
      return this;
    }

    /**
     * Builds the signer.
     *
     * @throws SxgException naming each way in which the key, certificate or settings are unfit
     */
    public Signer build() throws SxgException {
      List<Check> checks = new ArrayList<>();
      checks.add(KeyRules.check(key.publicKey(), chain == null ? null : chain.leaf()));
      checks.add(checkLifetime(lifetime));
      checks.add(PayloadRules.checkRecordSize(recordSize));
      String chainUrl = null;
      CertChain used = chain;
      if (chain != null) {
        Instant now = clock.instant();
        checks.addAll(chain.checkForSigning(null, now));
        chainUrl =
            certUrl == null ? InlineChains.url(chain) : SignatureHeader.publishableCertUrl(certUrl);
        checks.add(UrlRules.checkCertUrl(chainUrl));
        if (DataUrl.isData(chainUrl)) {
          // A receiver goes by the chain in the URL, whose OCSP answer may be another.
          used = certUrl == null ? chain : InlineChains.loadFor(chainUrl, chain.leafSha256());
          checks.addAll(used.checkOcsp(now));
        }
      }
      profile.rules.narrow(checks);
      SxgException.throwIfFailed(checks);
      return new Signer(
          new SignerSettings(
              key,
              used,
              chainUrl,
              SignatureEntry.certParameters(chainUrl, chain == null ? null : chain.leafSha256()),
              validity(validityUrl),
              validity(validityPrefix),
              lifetime,
              backdate,
              Instant.MAX,
              recordSize,
              profile.rules,
              clock));
    }

    private static @Nullable String validity(@Nullable String url) throws SxgException {
      return url == null
          ? null
          : Urls.publishable(url, "validity-url", Reason.SIGNATURE_VALIDITY_URL).toString();
    }
  }
}
