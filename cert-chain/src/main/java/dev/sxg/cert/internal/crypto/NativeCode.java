package dev.sxg.cert.internal.crypto;

import dev.sxg.cert.internal.support.Sha256;
import java.security.MessageDigest;

/**
 * Whether payloads are hashed by Conscrypt, which pays only in a JVM with no optimising compiler.
 */
public final class NativeCode {
  private static volatile boolean preferred;

  private NativeCode() {}

  /** Leaves the hashing of payloads to Conscrypt from now on, if it loads. */
  public static void prefer() {
    preferred = true;
  }

  /** Loads ECDSA ahead of its first use, and returns whether that is Conscrypt. */
  public static boolean load() {
    return EcdsaChoice.PROCESS.library() instanceof NativeEcdsa;
  }

  /** Fails now if the system property asks for a library that cannot be had. */
  public static void requireUsable() {
    if (System.getProperty(EcdsaChoice.PROPERTY) != null) {
      load();
    }
  }

  /** Returns a SHA-256 for a payload: the JDK's, unless {@link #prefer} was called. */
  public static MessageDigest newPayloadDigest() {
    return preferred && EcdsaChoice.PROCESS.library() instanceof NativeEcdsa library
        ? library.newSha256()
        : Sha256.newDigest();
  }
}
