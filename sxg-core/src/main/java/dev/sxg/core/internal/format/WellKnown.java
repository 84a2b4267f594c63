package dev.sxg.core.internal.format;

import dev.sxg.cert.CertChain;

/** Where a publisher's chains and validity data live, relative to its site's URL or folder. */
public final class WellKnown {
  public static final String CHAINS = ".well-known/sxg/certs/";
  public static final String CHAIN_SUFFIX = ".cbor";

  /** Followed by the version of an exchange. */
  public static final String VALIDITY = ".well-known/sxg/validity/";

  private WellKnown() {}

  /** The name comes from the leaf's hash, so fresh OCSP keeps it and a new certificate does not. */
  public static String chainPath(CertChain chain) {
    return CHAINS + chain.name() + CHAIN_SUFFIX;
  }
}
