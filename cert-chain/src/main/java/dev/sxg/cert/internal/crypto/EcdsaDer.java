package dev.sxg.cert.internal.crypto;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** The one encoding of a P-256 signature. Providers differ in what else they let through. */
public final class EcdsaDer {
  private static final byte[] ORDER = P256.PARAMETERS.getOrder().toByteArray();

  private EcdsaDer() {}

  /** Returns whether this is exactly the DER of two integers from 1 to the order less one. */
  public static boolean isStrict(byte[] der) {
    if (der.length < 8 || der[0] != Der.SEQUENCE || der[1] != der.length - 2) {
      return false;
    }
    int second = scalarEnd(der, 2);
    return second > 0 && scalarEnd(der, second) == der.length;
  }

  public static byte[] encode(BigInteger r, BigInteger s) {
    byte[] first = r.toByteArray();
    byte[] second = s.toByteArray();
    int length = 4 + first.length + second.length;
    ByteBuffer der = ByteBuffer.allocate(2 + length).put((byte) Der.SEQUENCE).put((byte) length);
    der.put((byte) Der.INTEGER).put((byte) first.length).put(first);
    return der.put((byte) Der.INTEGER).put((byte) second.length).put(second).array();
  }

  /** Returns the offset past the integer, or -1 if it is not a minimal one within range. */
  private static int scalarEnd(byte[] der, int at) {
    int start = at + 2;
    if (start >= der.length || der[at] != Der.INTEGER) {
      return -1;
    }
    int length = der[at + 1];
    int end = start + length;
    if (length < 1 || length > ORDER.length || end > der.length || der[start] < 0) {
      return -1;
    }
    boolean zeroOrPadded = der[start] == 0 && (length == 1 || der[start + 1] >= 0);
    boolean tooLarge =
        length == ORDER.length && Arrays.compareUnsigned(der, start, end, ORDER, 0, length) >= 0;
    return zeroOrPadded || tooLarge ? -1 : end;
  }
}
