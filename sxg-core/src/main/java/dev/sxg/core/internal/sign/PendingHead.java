package dev.sxg.core.internal.sign;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.crypto.Sha256;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.SignedHeaders;
import dev.sxg.core.internal.format.Urls;
import dev.sxg.core.internal.rules.PayloadRules;
import dev.sxg.core.internal.rules.Profiles;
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

  private final byte[] url;
  private final String status;
  private final Map<String, String> headers;
  private final PendingSignature signature;
  private final Frame blank;

  /** Refuses whatever a verifier would refuse on the exchange's own merits. */
  public PendingHead(SignerSettings settings, String url, int status, Map<String, String> headers)
      throws SxgException {
    WebUrl parsed = Urls.publishable(url, "the URL", Reason.URL_INVALID);
    this.url = parsed.toString().getBytes(UTF_8);
    this.status = Integer.toString(status);
    this.headers = headers;
    this.signature = new PendingSignature(settings, parsed, null);

    List<Check> checks = new ArrayList<>(48);
    SignedHeaders signed = signedHeaders(new byte[Sha256.LENGTH]);
    ResponseRules.check(signed, null, checks);
    Frame unsigned = Frame.of(this.url, "", signed.encode());
    SignatureEntry entry = signature.blank(LABEL, unsigned);
    signature.check(entry, checks);
    Profiles.narrow(settings.profile(), checks);
    if (checks.stream().anyMatch(Check::isFailed)) {
      throw new SxgException(Report.of(parsed.toString(), checks));
    }
    this.blank = unsigned.withSignature(entry.text());
  }

  public int length() {
    return blank.length();
  }

  /** Signs, and returns a frame of exactly {@link #length()} bytes. */
  public Frame finish(byte[] digest) throws SxgException {
    Frame unsigned = Frame.of(url, "", signedHeaders(digest).encode());
    String text = signature.sign(signature.blank(LABEL, unsigned), unsigned).text();
    // About one ECDSA signature in 500 is shorter in base64. Spaces may follow a semicolon.
    int missing = blank.signature().length() - text.length();
    if (missing > 0) {
      text = LABEL + ";" + " ".repeat(missing) + text.substring(LABEL.length() + 1);
    }
    return unsigned.withSignature(text);
  }

  private SignedHeaders signedHeaders(byte[] digest) {
    return new SignedHeaders(status, PayloadRules.encoded(headers, digest));
  }
}
