package dev.sxg.core;

import dev.sxg.core.internal.mice.StreamedBody;
import dev.sxg.core.internal.sign.PendingHead;
import dev.sxg.report.SxgException;

/** An exchange that lacks only its signature. Immutable and thread-safe. */
public final class PreparedExchange {
  private final PendingHead head;
  private final StreamedBody body;
  private final byte[] message;

  PreparedExchange(PendingHead head, StreamedBody body) throws SxgException {
    this.head = head;
    this.body = body;
    this.message = head.message(body.digest());
  }

  /** Returns the whole message to sign, as {@link dev.sxg.cert.SigningKey#sign} would be given. */
  public byte[] message() {
    return message.clone();
  }

  /**
   * Adds the signature, without blocking. After a refusal, another may be tried.
   *
   * @param signature for P-256, ECDSA over the message's SHA-256, in DER; for Ed25519, 64 bytes
   * @throws SxgException with {@code key.failed} if it is not this key's signature of this message,
   *     or {@code signature.expired} if the exchange's lifetime has passed
   */
  public SignedResponse complete(byte[] signature) throws SxgException {
    return new SignedResponse(head.finish(body.digest(), signature.clone()), body);
  }
}
