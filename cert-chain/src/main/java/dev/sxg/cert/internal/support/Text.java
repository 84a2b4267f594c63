package dev.sxg.cert.internal.support;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;

/** Text as editors and shells save it. */
public final class Text {
  private static final int SAMPLE_BYTES = 512;

  private Text() {}

  /**
   * Decodes UTF-8 or UTF-16, with or without a byte order mark. Line ends become {@code \n}, and
   * bytes that encode nothing become U+FFFD.
   */
  public static String decode(byte[] content) {
    String text = new String(content, charset(content));
    int start = 0;
    while (start < text.length() && text.charAt(start) == '\uFEFF') {
      start++;
    }
    return text.substring(start).replace("\r\n", "\n").replace('\r', '\n');
  }

  private static Charset charset(byte[] content) {
    if (content.length < 2) {
      return UTF_8;
    }
    int mark = (content[0] & 0xff) << 8 | (content[1] & 0xff);
    if (mark == 0xfeff || mark == 0xfffe) {
      return mark == 0xfeff ? UTF_16BE : UTF_16LE;
    }
    // Without a mark, UTF-16 shows in the zero half of its ASCII characters.
    int units = Math.min(content.length, SAMPLE_BYTES) / 2;
    int zeroFirst = 0;
    int zeroSecond = 0;
    for (int i = 0; i < units; i++) {
      zeroFirst += content[2 * i] == 0 ? 1 : 0;
      zeroSecond += content[2 * i + 1] == 0 ? 1 : 0;
    }
    if (Math.abs(zeroFirst - zeroSecond) * 4 <= units) {
      return UTF_8;
    }
    return zeroFirst > zeroSecond ? UTF_16BE : UTF_16LE;
  }
}
