package dev.sxg.core.internal.url;

import java.nio.charset.StandardCharsets;

/** The percent-encode sets. Each holds the controls and everything over 0x7E, and what it names. */
enum EncodeSet {
  C0_CONTROL(""),
  FRAGMENT(" \"<>`"),
  QUERY(" \"#<>"),
  SPECIAL_QUERY(" \"#<>'"),
  PATH(" \"#<>?^`{}"),
  USERINFO(" \"#<>?^`{}/:;=@[\\]|"),
  /** The path set, what would not stay part of a name, and the bar, which Chromium escapes. */
  FILE_NAME(" \"#<>?^`{}%/\\|"),
  NOT_URL_CODE_POINT(" \"#%<>[\\]^`{|}");

  private static final String HEX = "0123456789ABCDEF";

  private final long low;
  private final long high;

  EncodeSet(String members) {
    long[] bits = {0xFFFF_FFFFL, 1L << 63};
    members.chars().forEach(c -> bits[c >> 6] |= 1L << c);
    this.low = bits[0];
    this.high = bits[1];
  }

  boolean contains(int c) {
    return c > 0x7F || (((c < 64 ? low : high) >>> c) & 1) != 0;
  }

  String encode(String text) {
    StringBuilder out = new StringBuilder(text.length());
    append(out, text, 0, text.length());
    return out.toString();
  }

  void append(StringBuilder out, String text, int from, int to) {
    int i = from;
    while (i < to) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      if (contains(c)) {
        for (byte b : utf8(c)) {
          out.append('%').append(HEX.charAt((b >> 4) & 15)).append(HEX.charAt(b & 15));
        }
      } else {
        out.append((char) c);
      }
    }
  }

  /** A lone surrogate stands for U+FFFD, where Java's own encoder would write a question mark. */
  static byte[] utf8(int codePoint) {
    boolean lone = codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE;
    return Character.toString(lone ? 0xFFFD : codePoint).getBytes(StandardCharsets.UTF_8);
  }
}
