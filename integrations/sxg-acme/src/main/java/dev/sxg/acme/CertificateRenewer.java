package dev.sxg.acme;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.OcspTransport;
import dev.sxg.core.internal.url.PercentEncoding;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.site.CaaLookup;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a key file and a certificate file fit for signing, by ACME. It is safe to run often, and to
 * kill: the files always match, and the next run finishes an order that was begun. Immutable.
 *
 * <pre>{@code
 * CertificateInUse inUse =
 *     CertificateRenewer.builder(directory, state)
 *         .host("example.org")
 *         .agreeToTerms()
 *         .challenge(AcmeChallenge.webroot(webroot))
 *         .build()
 *         .renewIfDue(key, certificate);
 * }</pre>
 */
public final class CertificateRenewer {
  /** The CA refused a request. The message quotes it. */
  public static final Reason REFUSED = AcmeReasons.REFUSED;

  /** Control of a host could not be shown. */
  public static final Reason CHALLENGE = AcmeReasons.CHALLENGE;

  private final AcmeSettings settings;
  private final Path stateFolder;

  private CertificateRenewer(AcmeSettings settings, Path stateFolder) {
    this.settings = settings;
    this.stateFolder = stateFolder;
  }

  /**
   * Starts a renewer. There is no default CA.
   *
   * @param directory the https URL of the CA's ACME directory
   * @param stateFolder where the account and unfinished orders are kept
   */
  public static Builder builder(String directory, Path stateFolder) {
    return new Builder(directory, stateFolder);
  }

  /**
   * Returns the keys of the certificates that a renewer has replaced in this file, for {@link
   * dev.sxg.site.SiteSigner.Builder#previousKey}. It is empty for any other file.
   */
  public static List<PublicKey> previousKeys(Path certificate) throws IOException {
    return AcmeState.previousKeys(certificate);
  }

  /**
   * Gets a certificate for a new key, unless the present one is fit, has over a third of its life
   * left, and is not yet due by the CA's renewal information.
   *
   * @throws SxgException if no fit certificate was had; the files are then as they were
   */
  public CertificateInUse renewIfDue(Path key, Path certificate) throws IOException {
    return run(key, certificate, false);
  }

  /** Does what {@link #renewIfDue} does, due or not. */
  public CertificateInUse renew(Path key, Path certificate) throws IOException {
    return run(key, certificate, true);
  }

  private CertificateInUse run(Path key, Path certificate, boolean force) throws IOException {
    try (AcmeState state = AcmeState.open(stateFolder)) {
      return new RenewalRun(settings, state, new PairFiles(key, certificate, () -> {}), certificate)
          .run(force);
    }
  }

  /** Sets up a {@link CertificateRenewer}. Bad values throw {@link IllegalArgumentException}. */
  public static final class Builder {
    private final URI directory;
    private final Path stateFolder;
    private final Set<String> hosts = new LinkedHashSet<>();
    private boolean termsAgreed;
    private boolean skipCaa;
    private @Nullable String email;
    private AcmeSettings.@Nullable Binding binding;
    private @Nullable AcmeChallenge challenge;
    private @Nullable CaaLookup caa;
    private @Nullable OcspTransport responder;
    private List<X509Certificate> tlsRoots = List.of();
    private Duration timeout = Duration.ofSeconds(30);
    private InstantSource clock = InstantSource.system();

    private Builder(String directory, Path stateFolder) {
      WebUrl url =
          WebUrl.parse(directory)
              .filter(parsed -> !parsed.hasCredentials())
              .filter(
                  parsed ->
                      parsed.scheme().equals("https")
                          || parsed.host().matches("localhost|127(\\.\\d+){3}|\\[::1]"))
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "the ACME directory must be an https URL, as your CA gives it"));
      this.directory = URI.create(PercentEncoding.harden(url.withoutFragment().toString()));
      this.stateFolder = stateFolder;
    }

    /**
     * Adds a host that the certificate must cover. A wildcard needs DNS-01.
     *
     * @throws SxgException with {@code cert.host} if it is not a host
     */
    public Builder host(String host) throws SxgException {
      hosts.addAll(DevCa.normalizeHosts(host));
      return this;
    }

    /** Agrees to the CA's terms of service, without which no account is made. */
    public Builder agreeToTerms() {
      termsAgreed = true;
      return this;
    }

    /** Gives a new account an address for the CA's notices. */
    public Builder email(String address) {
      if (!address.strip().matches("[\\w.+'=-]+@[\\w.-]+")) {
        throw new IllegalArgumentException(
            "'" + address + "' is not an email address; write it like ops@example.org");
      }
      email = address.strip();
      return this;
    }

    /**
     * Binds a new account to one that you have with the CA, by the key in base64url that it gave.
     */
    public Builder externalAccount(String keyId, String key) {
      try {
        byte[] secret =
            Base64.getUrlDecoder()
                .decode(key.replaceAll("[\\s\\uFEFF=]", "").replace('+', '-').replace('/', '_'));
        binding = new AcmeSettings.Binding(keyId.strip(), new SecretKeySpec(secret, "HMAC"));
      } catch (IllegalArgumentException e) {
        // The cause would quote the key.
        throw new IllegalArgumentException(
            "the binding's key is not base64url; give only the key, as the CA showed it");
      }
      return this;
    }

    /** Sets how control of the hosts is shown. An order that is already authorised needs none. */
    public Builder challenge(AcmeChallenge challenge) {
      this.challenge = challenge;
      return this;
    }

    /** Trusts these roots for the CA's TLS, besides the system's. */
    public Builder tlsRoots(Collection<X509Certificate> roots) {
      tlsRoots = List.copyOf(roots);
      return this;
    }

    /** Sets where CAA records are looked up before an order. The default is the system's DNS. */
    public Builder caa(CaaLookup lookup) {
      caa = lookup;
      return this;
    }

    /** Orders without looking at CAA records. */
    public Builder skipCaa() {
      skipCaa = true;
      return this;
    }

    /** Sets how the CA's OCSP responder is asked. By default it may have any address. */
    public Builder responder(OcspTransport responder) {
      this.responder = responder;
      return this;
    }

    /** Sets how long each answer of the CA may take. The default is 30 seconds. */
    public Builder timeout(Duration timeout) {
      if (timeout.toMillis() < 1) {
        throw new IllegalArgumentException("the timeout must be 1 millisecond or more");
      }
      this.timeout = timeout;
      return this;
    }

    /** Sets the clock by which certificates are judged, which is the system's by default. */
    public Builder clock(InstantSource clock) {
      this.clock = clock;
      return this;
    }

    /** Builds the renewer. */
    public CertificateRenewer build() {
      if (hosts.isEmpty()) {
        throw new IllegalArgumentException("name at least one host");
      }
      return new CertificateRenewer(
          new AcmeSettings(
              directory,
              List.copyOf(hosts),
              termsAgreed,
              email,
              binding,
              challenge,
              tlsRoots,
              skipCaa ? null : Objects.requireNonNullElseGet(caa, CaaLookup::system),
              responder != null
                  ? responder
                  : Fetcher.builder().allowPrivateAddresses(true).build().ocsp(),
              timeout,
              clock),
          stateFolder);
    }
  }
}
