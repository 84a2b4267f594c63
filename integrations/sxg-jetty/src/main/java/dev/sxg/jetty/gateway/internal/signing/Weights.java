package dev.sxg.jetty.gateway.internal.signing;

import java.util.Map;

/** What kept objects take of the heap, rounded up. */
final class Weights {
  /** A cache's node, its key and its share of the table. */
  static final int ENTRY = 192;

  private static final int OBJECT = 48;

  /** G1 gives an array of half a region or more whole regions. This is the smallest region. */
  private static final int REGION = 1 << 20;

  private Weights() {}

  static int of(byte[] bytes) {
    int size = OBJECT + bytes.length;
    return size < REGION / 2 ? size : (size + REGION - 1) / REGION * REGION;
  }

  /** Weighs a URL, a hash or the like, which take a byte for each character. */
  static int ofAscii(Object text) {
    return 2 * OBJECT + text.toString().length();
  }

  static int of(Map<String, String> headers) {
    int size = 2 * OBJECT;
    for (Map.Entry<String, String> header : headers.entrySet()) {
      size += ofAscii(header.getKey()) + 2 * OBJECT + 2 * header.getValue().length();
    }
    return size;
  }
}
