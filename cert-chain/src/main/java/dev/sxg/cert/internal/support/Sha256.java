package dev.sxg.cert.internal.support;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The JDK's SHA-256, which the JVM compiles to the processor's own instructions. */
public final class Sha256 {
  public static final int LENGTH = 32;

  /** A copy costs less than a search of the providers. */
  private static final MessageDigest UNUSED = lookUp();

  private Sha256() {}

  public static MessageDigest newDigest() {
    try {
      return (MessageDigest) UNUSED.clone();
    } catch (CloneNotSupportedException e) {
      return lookUp();
    }
  }

  private static MessageDigest lookUp() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  public static byte[] of(byte[] bytes) {
    return newDigest().digest(bytes);
  }
}
