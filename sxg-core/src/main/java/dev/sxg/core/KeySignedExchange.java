package dev.sxg.core;

import dev.sxg.core.internal.verify.Verification;
import dev.sxg.report.SxgException;
import java.security.PublicKey;

/** An exchange that a pinned key signed. Its URL is that key's claim, not the origin's word. */
public final class KeySignedExchange extends ProvenExchange {
  private final PublicKey key;

  KeySignedExchange(Verification<PublicKey> verification, Verification.Proven<PublicKey> proven)
      throws SxgException {
    super(verification, proven);
    this.key = proven.signer();
  }

  /** Returns which of the pinned keys signed. */
  public PublicKey key() {
    return key;
  }
}
