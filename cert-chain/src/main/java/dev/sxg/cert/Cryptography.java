package dev.sxg.cert;

import dev.sxg.cert.internal.crypto.NativeCode;
import dev.sxg.cert.internal.crypto.P256;

/** Start-up tuning for a whole process. No result depends on it, and no provider is registered. */
public final class Cryptography {
  private Cryptography() {}

  /** Loads ECDSA now and not at the first signature, and returns whether it runs in Conscrypt. */
  public static boolean load() {
    P256.publicKey(P256.PARAMETERS.getGenerator());
    return NativeCode.load();
  }

  /**
   * Hashes payloads in Conscrypt from now on, if it loads. This is for a short process that runs
   * without the optimising compiler, where the JDK's SHA-256 stays slow.
   */
  public static void preferNativeHashing() {
    NativeCode.prefer();
  }
}
