package dev.sxg.core.internal.verify;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.internal.crypto.SignatureCheck;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.security.PublicKey;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a signature is the word of someone whom the caller trusts.
 *
 * @param <P> what a good signature proves: a {@link CertChain} or a {@link PublicKey}
 */
public interface Authority<P> {
  /**
   * Adds the checks on one signature's key.
   *
   * @param url the URL whose host must be spoken for
   * @return who signed, to be believed only if no check failed
   */
  @Nullable P check(
      SignatureEntry signature, Frame frame, WebUrl url, Instant now, List<Check> checks);

  /** Returns whether a signature's validity URL may withdraw the exchange, even once it expired. */
  boolean mayWithdraw(SignatureEntry signature, Frame frame, WebUrl url);

  /** Section 3.5, step 7. */
  static Check checkSignature(SignatureCheck key, SignatureEntry signature, Frame frame) {
    return key.verifies(signature.message(frame), signature.sig())
        ? Check.passed(Reason.SIGNATURE_MISMATCH)
        : Check.failed(
            Reason.SIGNATURE_MISMATCH,
            "the signature is not one by this key over this URL and these headers",
            "the exchange was changed or signed with another key; fetch it from the origin");
  }
}
