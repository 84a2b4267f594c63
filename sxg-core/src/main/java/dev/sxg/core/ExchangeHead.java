package dev.sxg.core;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.InlineChains;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.SignatureHeader;
import dev.sxg.core.internal.format.SignedHeaders;
import dev.sxg.core.internal.format.Urls;
import dev.sxg.core.internal.format.Wire;
import dev.sxg.core.internal.http.Preloads;
import dev.sxg.core.internal.mice.MiDecoder;
import dev.sxg.core.internal.rules.PayloadRules;
import dev.sxg.core.internal.rules.ResponseRules;
import dev.sxg.core.internal.rules.SignatureRules;
import dev.sxg.core.internal.rules.UrlRules;
import dev.sxg.core.internal.sign.OwnSignatures;
import dev.sxg.core.internal.url.DataUrl;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * All of an exchange that comes before its payload, <b>unverified</b>. A distributor uses it to
 * index an exchange, or to point it at another copy of its chain, with no key. Immutable.
 */
public final class ExchangeHead {
  /** The Content-Type under which an exchange is served, along with nosniff. */
  public static final String MEDIA_TYPE = Wire.MEDIA_TYPE;

  private final Frame frame;
  private final WebUrl url;
  private final SignatureHeader signatures;
  private final SignedHeaders headers;

  ExchangeHead(Frame frame) throws SxgException {
    this.frame = frame;
    this.url = Urls.fallback(frame.url());
    this.signatures = SignatureHeader.parse(frame.signature());
    this.headers = SignedHeaders.parse(frame.headers());
  }

  /**
   * Reads a head, and leaves the stream at the first byte of the encoded payload.
   *
   * @throws SxgException if it is not the head of an exchange
   */
  public static ExchangeHead read(InputStream in) throws IOException {
    return new ExchangeHead(Frame.read(in));
  }

  /** Returns whether content starts as an exchange of any version does. Four bytes are enough. */
  public static boolean startsExchange(byte[] content) {
    int length = Math.min(content.length, Wire.MAGIC_START.length());
    return new String(content, 0, length, StandardCharsets.ISO_8859_1).equals(Wire.MAGIC_START);
  }

  /** Reads the head of a file. */
  public static ExchangeHead read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return read(in);
    }
  }

  /** Returns the URL that the exchange claims. */
  public String url() {
    return url.toString();
  }

  /** Returns the status, or -1 if there is none of three digits. */
  public int status() {
    return headers.statusCode();
  }

  /** Returns the signed headers, by name. */
  public Map<String, String> headers() {
    return headers.fields();
  }

  /** Returns the signatures, of which there is at least one. */
  public List<SignatureInfo> signatures() {
    return SignatureInfo.all(signatures);
  }

  /** Returns when the first signature expires, which is the one that browsers go by. */
  public Instant expires() {
    return signatures.entries().get(0).expiresInstant();
  }

  /** Returns the value of {@code header-integrity} by which a page names this exchange. */
  public String headerIntegrity() {
    return "sha256-" + Base64.getEncoder().encodeToString(Sha256.of(frame.headers()));
  }

  /** Returns the subresources that a browser may take from their own exchanges, in order. */
  public List<Preload> preloads() {
    return Preloads.allowed(headers().getOrDefault("link", "")).entrySet().stream()
        .map(one -> new Preload(one.getKey(), one.getValue()))
        .toList();
  }

  /** Returns the signed headers without the digest, length and coding that guard the payload. */
  public Map<String, String> payloadHeaders() {
    return Collections.unmodifiableMap(PayloadRules.decoded(headers()));
  }

  /**
   * Returns the first signature that one of these keys made over this head, expired or not. It lets
   * a publisher recognise its own exchanges, and is no verdict: only a verifier gives one.
   */
  public Optional<SignatureInfo> signatureBy(Collection<PublicKey> keys) {
    int found = OwnSignatures.in(frame, signatures, keys).findFirst().orElse(-1);
    return found < 0 ? Optional.empty() : Optional.of(signatures().get(found));
  }

  /**
   * Applies every rule of {@link Profile#BROWSER} on the head that needs no key and no chain. An
   * exchange that fails one is invalid for browsers; one that passes them all is still unverified.
   */
  public List<Check> checkWithoutTrust(Instant now) {
    List<Check> checks = new ArrayList<>();
    SignatureEntry first = signatures.entries().get(0);
    SignatureRules.checkTerms(first, now, checks);
    checks.add(SignatureRules.checkValidityOrigin(first, url));
    UrlRules.checkFallback(frame.url(), url, checks);
    String certUrl = first.certUrl();
    if (certUrl != null) {
      checks.add(UrlRules.checkCertUrl(certUrl));
    }
    SignatureRules.checkLaterMembers(signatures.entries(), checks);
    ResponseRules.check(headers, null).addAllTo(checks);
    return checks;
  }

  /**
   * Decodes the payload that follows this head, and throws {@link SxgException} at a record that
   * does not match the head's digest. That finds damage, but <b>not forgery</b>, as the head is
   * unverified. It is for a publisher's or a server's own files.
   */
  public InputStream readUnverifiedPayload(InputStream encoded) throws IOException {
    List<Check> checks = new ArrayList<>();
    byte[] digest = PayloadRules.check(headers(), checks);
    if (digest == null) {
      throw new SxgException(Report.of(url(), checks));
    }
    MiDecoder payload = new MiDecoder(encoded, digest, SxgException::new);
    payload.start();
    return payload;
  }

  /** Returns a URL-safe name that changes with the URL, headers or payload, but not on renewal. */
  public String version() {
    return frame.version();
  }

  /**
   * Returns a copy in which the signatures under the first certificate find their chain at another
   * URL. They stay valid, as cert-url is not signed.
   *
   * @throws SxgException if browsers cannot use the URL as a cert-url, or no signature has a
   *     certificate
   */
  public ExchangeHead withCertUrl(String certUrl) throws SxgException {
    return withCertUrl(certUrl, Profile.BROWSER);
  }

  /** Does what {@link #withCertUrl(String)} does, under the rules of this profile. */
  public ExchangeHead withCertUrl(String certUrl, Profile profile) throws SxgException {
    List<Check> checks = new ArrayList<>();
    checks.add(UrlRules.checkCertUrl(SignatureHeader.publishableCertUrl(certUrl)));
    profile.rules.narrow(checks);
    SxgException.throwIfFailed(checks);
    List<SignatureEntry> certified =
        signatures.entries().stream().filter(entry -> entry.certUrl() != null).toList();
    if (DataUrl.isData(certUrl) && !certified.isEmpty()) {
      InlineChains.loadFor(certUrl, certified.get(0).certSha256());
    }
    return moveChain(
        certUrl,
        entry ->
            entry.certUrl() != null
                && Arrays.equals(entry.certSha256(), certified.get(0).certSha256()));
  }

  /**
   * Returns a copy in which the signatures under this chain carry it in a {@code data:} URL.
   *
   * @throws SxgException if no signature is under its certificate, or it is too large to fit
   */
  public ExchangeHead withInlineChain(CertChain chain) throws SxgException {
    return moveChain(
        InlineChains.url(chain), entry -> Arrays.equals(entry.certSha256(), chain.leafSha256()));
  }

  /** Returns the head's bytes. The encoded payload follows them unchanged. */
  public byte[] encoded() {
    return frame.toBytes();
  }

  /** Returns the length of {@link #encoded()}. */
  public int encodedLength() {
    return frame.length();
  }

  private ExchangeHead moveChain(String certUrl, Predicate<SignatureEntry> which)
      throws SxgException {
    String checked = SignatureHeader.publishableCertUrl(certUrl);
    if (signatures.entries().stream().noneMatch(which)) {
      throw new SxgException(
          Reason.SIGNATURE_CERT_SHA256,
          "no signature on this exchange is under that certificate",
          "use the chain that it was signed with");
    }
    List<String> texts = new ArrayList<>(signatures.texts());
    for (int i = 0; i < texts.size(); i++) {
      SignatureEntry entry = signatures.entries().get(i);
      if (which.test(entry)) {
        texts.set(i, entry.withCertUrl(checked).text());
      }
    }
    return new ExchangeHead(frame.withSignature(SignatureHeader.join(texts)));
  }
}
