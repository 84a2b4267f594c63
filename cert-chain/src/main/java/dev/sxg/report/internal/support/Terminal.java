package dev.sxg.report.internal.support;

import java.util.HexFormat;

/** Keeps strangers' text from steering a terminal or forging a line. */
public final class Terminal {
  private Terminal() {}

  /** Returns the text on one line, with control and invisible characters as Java escapes. */
  public static String safe(Object value) {
    String text = value.toString();
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); ) {
      int point = text.codePointAt(i);
      if (isUnsafe(point)) {
        for (char unit : Character.toChars(point)) {
          safe.append("\\u").append(HexFormat.of().toHexDigits(unit));
        }
      } else {
        safe.appendCodePoint(point);
      }
      i += Character.charCount(point);
    }
    return safe.toString();
  }

  private static boolean isUnsafe(int point) {
    int type = Character.getType(point);
    return type == Character.CONTROL
        || type == Character.FORMAT
        || type == Character.SURROGATE
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR;
  }
}
