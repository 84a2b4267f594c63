package dev.sxg.cert.internal.cbor;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Writes the one shape that Jackson cannot: a canonical map whose keys are byte strings. */
public final class CborWriter {
  private CborWriter() {}

  /** Sorts the pairs into canonical order and encodes them. No key may be repeated. */
  public static byte[] byteStringMap(List<Map.Entry<byte[], byte[]>> pairs) {
    pairs.sort((a, b) -> compareKeys(a.getKey(), b.getKey()));
    int size = 1 + argumentSize(pairs.size());
    for (Map.Entry<byte[], byte[]> pair : pairs) {
      size += stringSize(pair.getKey()) + stringSize(pair.getValue());
    }
    ByteBuffer out = ByteBuffer.allocate(size);
    putHead(out, CborType.MAP, pairs.size());
    for (Map.Entry<byte[], byte[]> pair : pairs) {
      putHead(out, CborType.BYTES, pair.getKey().length).put(pair.getKey());
      putHead(out, CborType.BYTES, pair.getValue().length).put(pair.getValue());
    }
    return out.array();
  }

  /** Returns how many bytes follow the initial one in the shortest form of an unsigned number. */
  static int argumentSize(long value) {
    if (value >>> 32 != 0) {
      return 8;
    }
    if (value > 0xffff) {
      return 4;
    }
    if (value > 0xff) {
      return 2;
    }
    return value > 23 ? 1 : 0;
  }

  /** An encoding starts with the length, so a shorter key sorts first. */
  private static int compareKeys(byte[] a, byte[] b) {
    return a.length != b.length ? a.length - b.length : Arrays.compareUnsigned(a, b);
  }

  private static int stringSize(byte[] string) {
    return 1 + argumentSize(string.length) + string.length;
  }

  private static ByteBuffer putHead(ByteBuffer out, CborType type, int value) {
    int bits = type.initialBits();
    return switch (argumentSize(value)) {
      case 0 -> out.put((byte) (bits | value));
      case 1 -> out.put((byte) (bits | 24)).put((byte) value);
      case 2 -> out.put((byte) (bits | 25)).putShort((short) value);
      default -> out.put((byte) (bits | 26)).putInt(value);
    };
  }
}
