package dev.sxg.jetty.gateway;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Cuts a page after the last tag that could name an asset, as finding that takes a fraction of the
 * time of reading all its tags.
 */
final class PageStart {
  /** A last tag that is longer loses its preload. */
  static final int LONGEST_TAG = 4096;

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
  private static final long EACH_BYTE = 0x0101010101010101L;

  private PageStart() {}

  static byte[] upToLastAsset(byte[] page) {
    int end = page.length;
    for (; end >= Long.BYTES; end -= Long.BYTES) {
      // Eight bytes at a time: the top bit is set in each that is '<', and in few others.
      long word = (long) WORDS.get(page, end - Long.BYTES) ^ (EACH_BYTE * '<');
      long marks = (word - EACH_BYTE) & ~word & (EACH_BYTE << 7);
      for (; marks != 0; marks &= marks - 1) {
        int at = end - 1 - Long.numberOfTrailingZeros(marks) / Byte.SIZE;
        if (page[at] != '<' || at + 1 == page.length) {
          continue;
        }
        if (page[at + 1] == 0) {
          // This is UTF-16.
          return page;
        }
        if (has(page, at + 1, "link") || has(page, at + 1, "script") || has(page, at + 1, "base")) {
          return cut(page, at);
        }
      }
    }
    return cut(page, end);
  }

  private static boolean has(byte[] page, int at, String lowerCase) {
    int matched = 0;
    while (matched < lowerCase.length()
        && at + matched < page.length
        && (page[at + matched] | 0x20) == lowerCase.charAt(matched)) {
      matched++;
    }
    return matched == lowerCase.length();
  }

  private static byte[] cut(byte[] page, int lastTag) {
    return page.length - lastTag <= LONGEST_TAG ? page : Arrays.copyOf(page, lastTag + LONGEST_TAG);
  }
}
