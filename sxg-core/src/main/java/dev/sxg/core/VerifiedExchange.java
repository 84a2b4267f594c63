package dev.sxg.core;

import dev.sxg.cert.CertChain;
import dev.sxg.core.internal.verify.Verification;
import dev.sxg.report.SxgException;

/** An exchange that is proven to come from the origin of its URL. */
public final class VerifiedExchange extends ProvenExchange {
  private final CertChain chain;

  VerifiedExchange(Verification<CertChain> verification, Verification.Proven<CertChain> proven)
      throws SxgException {
    super(verification, proven);
    this.chain = proven.signer();
  }

  /** Returns the chain that proves the origin. */
  public CertChain chain() {
    return chain;
  }
}
