package dev.sxg.cert.internal.crypto;

import dev.sxg.cert.internal.support.Sha256;
import java.security.MessageDigest;

/**
 * Conscrypt for a short process. A JVM that runs without its optimising compiler starts sooner, but
 * its own SHA-256 and ECDSA stay slow.
 */
public final class NativeCode {
  private NativeCode() {}

  /** Leaves ECDSA and the hashing of payloads to Conscrypt from now on, if it loads. */
  public static void prefer() {
    EcdsaChoice.PROCESS.skipCold();
  }

  /** Loads what is preferred ahead of its first use, and returns whether that is Conscrypt. */
  public static boolean load() {
    return EcdsaChoice.PROCESS.eagerNative() != null;
  }

  /** Returns a SHA-256 for a payload: the JDK's, unless {@link #prefer} was called. */
  public static MessageDigest newPayloadDigest() {
    NativeEcdsa library = EcdsaChoice.PROCESS.eagerNative();
    return library == null ? Sha256.newDigest() : library.newSha256();
  }
}
