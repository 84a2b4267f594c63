package dev.sxg.acme;

import dev.sxg.cert.CertChain;
import java.util.List;

/** What a run of a {@link CertificateRenewer} left in place. */
public final class CertificateInUse {
  private final CertChain chain;
  private final boolean renewed;
  private final List<String> warnings;

  CertificateInUse(CertChain chain, boolean renewed, List<String> warnings) {
    this.chain = chain;
    this.renewed = renewed;
    this.warnings = List.copyOf(warnings);
  }

  /** Returns the chain that is now in the certificate file. */
  public CertChain chain() {
    return chain;
  }

  /** Returns whether this run installed it. */
  public boolean isRenewed() {
    return renewed;
  }

  /** Returns what went wrong without stopping the run. */
  public List<String> warnings() {
    return warnings;
  }
}
