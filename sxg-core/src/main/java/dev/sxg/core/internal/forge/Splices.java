package dev.sxg.core.internal.forge;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HexFormat;

/** Small edits of bytes. Each returns a new array. */
final class Splices {
  private Splices() {}

  static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (byte[] part : parts) {
      out.writeBytes(part);
    }
    return out.toByteArray();
  }

  /** Puts other bytes in the place of one. */
  static byte[] replace(byte[] bytes, int index, byte... others) {
    return join(
        Arrays.copyOf(bytes, index), others, Arrays.copyOfRange(bytes, index + 1, bytes.length));
  }

  static byte[] flipLast(byte[] bytes) {
    return replace(bytes, bytes.length - 1, (byte) (bytes[bytes.length - 1] ^ 1));
  }
}
