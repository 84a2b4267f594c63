package dev.sxg.core;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.internal.crypto.Sha256;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.SignatureHeader;
import dev.sxg.core.internal.format.SignedHeaders;
import dev.sxg.core.internal.format.Urls;
import dev.sxg.core.internal.format.Wire;
import dev.sxg.core.internal.url.DataUrl;
import dev.sxg.core.internal.verify.InlineChains;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * All of an exchange that comes before its payload, <b>unverified</b>. A distributor uses it to
 * index an exchange, or to point it at another copy of its chain, with no key. Immutable.
 */
public final class ExchangeHead {
  /** The Content-Type under which an exchange is served, along with nosniff. */
  public static final String MEDIA_TYPE = Wire.MEDIA_TYPE;

  private final Frame frame;
  private final String url;
  private final SignatureHeader signatures;
  private final SignedHeaders headers;

  ExchangeHead(Frame frame) throws SxgException {
    this.frame = frame;
    this.url = Urls.fallback(frame.url()).toString();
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

  /** Reads the head of a file. */
  public static ExchangeHead read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return read(in);
    }
  }

  /** Returns the URL that the exchange claims. */
  public String url() {
    return url;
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

  /** Returns a URL-safe name that changes with the URL, headers or payload, but not on renewal. */
  public String version() {
    return frame.version();
  }

  /**
   * Returns a copy in which the signatures under the first certificate find their chain at another
   * URL. They stay valid, as cert-url is not signed.
   *
   * @throws SxgException if the URL cannot be a cert-url, or no signature has a certificate
   */
  public ExchangeHead withCertUrl(String certUrl) throws SxgException {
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
