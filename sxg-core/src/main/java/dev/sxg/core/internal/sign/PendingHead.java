package dev.sxg.core.internal.sign;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.SignedHeaders;
import dev.sxg.core.internal.format.Urls;
import dev.sxg.core.internal.rules.PayloadRules;
import dev.sxg.core.internal.rules.ResponseRules;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The head of a new exchange, checked and measured before the payload is read. Its length does not
 * depend on the digest or the signature, so the body can be written behind it first.
 */
public final class PendingHead {
  private static final String LABEL = "sig1";

  /** Every version is of this length, and plain in a URL. */
  private static final String ANY_VERSION = "A".repeat(24);

  private final byte[] url;
  private final String status;
  private final Map<String, String> headers;
  private final String certParameters;
  private final PendingSignature signature;
  private final int othersLength;
  private final int length;

  /** Refuses whatever a verifier would refuse on the exchange's own merits. */
  public PendingHead(SignerSettings settings, String url, int status, Map<String, String> headers)
      throws SxgException {
    WebUrl parsed = Urls.publishable(url, "the URL", Reason.URL_INVALID);
    this.url = parsed.toString().getBytes(UTF_8);
    this.status = Integer.toString(status);
    this.headers = headers;
    this.certParameters = settings.certParameters();
    this.signature = new PendingSignature(settings, parsed, null);

    List<Check> checks = new ArrayList<>(48);

    SignedHeaders signed = signedHeaders(new byte[Sha256.LENGTH]);
    ResponseRules.check(signed, null).addAllTo(checks);
    Frame blank = Frame.of(this.url, "", signed.encode());
    SignatureEntry entry = signature.blank(LABEL, ANY_VERSION);
    signature.check(entry, checks);
    settings.rules().narrow(checks);
    for (Check check : checks) {
      if (check.isFailed()) {
        throw new SxgException(Report.of(parsed.toString(), checks));
      }
    }
    this.othersLength = entry.otherParameters().length();
    this.length =
        blank.lengthWithSignatureOf(LABEL.length() + certParameters.length() + othersLength);
  }

  public int length() {
    return length;
  }

  /** Signs, and returns a frame of exactly {@link #length()} bytes. */
  public Frame finish(byte[] digest) throws SxgException {
    Frame unsigned = unsigned(digest);
    return join(unsigned, signature.sign(blank(unsigned), unsigned));
  }

  /** Does the same with a signature of {@link #message} that was made elsewhere. */
  public Frame finish(byte[] digest, byte[] sig) throws SxgException {
    Frame unsigned = unsigned(digest);
    return join(unsigned, signature.accept(blank(unsigned), unsigned, sig));
  }

  /** Returns what the key has to sign. */
  public byte[] message(byte[] digest) throws SxgException {
    Frame unsigned = unsigned(digest);
    return blank(unsigned).message(unsigned);
  }

  private Frame unsigned(byte[] digest) throws SxgException {
    return Frame.of(url, "", signedHeaders(digest).encode());
  }

  private SignatureEntry blank(Frame unsigned) throws SxgException {
    return signature.blank(LABEL, unsigned.version());
  }

  private Frame join(Frame unsigned, SignatureEntry signed) throws SxgException {
    String others = signed.otherParameters();
    // About one ECDSA signature in 500 is shorter in base64. Spaces may follow a semicolon.
    int missing = othersLength - others.length();
    if (missing > 0) {
      others = ";" + " ".repeat(missing) + others.substring(1);
    }
    return unsigned.withSignature(String.join("", LABEL, certParameters, others));
  }

  private SignedHeaders signedHeaders(byte[] digest) {
    return new SignedHeaders(status, PayloadRules.encoded(headers, digest));
  }
}
