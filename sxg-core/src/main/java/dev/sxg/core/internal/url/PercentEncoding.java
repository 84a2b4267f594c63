package dev.sxg.core.internal.url;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/** Percent-encoding and decoding, always by way of UTF-8. */
public final class PercentEncoding {
  private PercentEncoding() {}

  /** Returns the path segment that a browser asks for when it follows a link to this file name. */
  public static String encodeSegment(String fileName) {
    return EncodeSet.FILE_NAME.encode(fileName);
  }

  /** Returns the bytes that the text stands for. A percent sign that starts no escape is kept. */
  public static byte[] decode(String text) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(text.length());
    int i = 0;
    while (i < text.length()) {
      if (isEscape(text, i)) {
        out.write(HexFormat.fromHexDigits(text, i + 1, i + 3));
        i += 3;
      } else if (text.charAt(i) < 0x80) {
        out.write(text.charAt(i++));
      } else {
        int c = text.codePointAt(i);
        out.writeBytes(EncodeSet.utf8(c));
        i += Character.charCount(c);
      }
    }
    return out.toByteArray();
  }

  /**
   * Draft, 6.8: escapes whatever is over 0x7E or is not a URL code point, so that a fallback URL
   * cannot be sniffed as content. Escapes, an IPv6 host's brackets and the fragment's mark stay.
   */
  public static String harden(String href) {
    int slashes = href.indexOf("://");
    int authorityEnd = slashes < 0 ? 0 : UrlParser.find(href, "/\\?#", slashes + 3, href.length());
    int fragment = href.indexOf('#');
    StringBuilder out = new StringBuilder(href.length());
    int from = 0;
    for (int i = 0; i < href.length(); i++) {
      char c = href.charAt(i);
      if (isEscape(href, i) || i == fragment || (i < authorityEnd && (c == '[' || c == ']'))) {
        EncodeSet.NOT_URL_CODE_POINT.append(out, href, from, i);
        out.append(c);
        from = i + 1;
      }
    }
    EncodeSet.NOT_URL_CODE_POINT.append(out, href, from, href.length());
    return out.toString();
  }

  private static boolean isEscape(String text, int at) {
    return text.charAt(at) == '%'
        && at + 2 < text.length()
        && HexFormat.isHexDigit(text.charAt(at + 1))
        && HexFormat.isHexDigit(text.charAt(at + 2));
  }
}
