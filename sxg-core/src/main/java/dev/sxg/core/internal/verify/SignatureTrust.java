package dev.sxg.core.internal.verify;

import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a signature is the word of someone whom the caller trusts.
 *
 * @param <P> what a good signature proves: a certificate chain or a public key
 */
public abstract sealed class SignatureTrust<P> permits CrossOriginTrust, PinnedKeyTrust {
  /**
   * Adds the checks on one signature.
   *
   * @param url the URL whose host must be spoken for
   * @return who signed, to be believed only if no check failed
   */
  abstract @Nullable P check(
      SignatureEntry signature, ReceivedHead head, WebUrl url, List<Check> checks);

  /** Returns whether a signature's validity URL may withdraw the exchange, even once it expired. */
  abstract boolean mayWithdraw(SignatureEntry signature, Frame frame, WebUrl url);
}
