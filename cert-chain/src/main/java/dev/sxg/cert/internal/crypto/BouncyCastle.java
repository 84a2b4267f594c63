package dev.sxg.cert.internal.crypto;

import java.security.Provider;
import org.bouncycastle.jce.provider.BouncyCastleProvider;

/** The provider for what the JDK cannot read. It is slow to build, and is never registered. */
public final class BouncyCastle {
  private static final Provider PROVIDER = new BouncyCastleProvider();

  private BouncyCastle() {}

  public static Provider provider() {
    return PROVIDER;
  }
}
