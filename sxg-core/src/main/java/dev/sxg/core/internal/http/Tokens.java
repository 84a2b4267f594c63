package dev.sxg.core.internal.http;

import java.util.ArrayList;
import java.util.List;

/** The small words of RFC 7230: tokens, lists, white space and letter case, in ASCII only. */
public final class Tokens {
  private static final AsciiSet TOKEN = AsciiSet.alphanumericAnd("!#$%&'*+-.^_`|~");

  private Tokens() {}

  /** Returns whether the text is a token, as header names and methods must be. */
  public static boolean isToken(String text) {
    return !text.isEmpty() && TOKEN.skip(text, 0) == text.length();
  }

  /** Returns a list's elements, trimmed and in lower case, without the empty ones. */
  public static List<String> split(String commaList) {
    return split(lowerCase(commaList), ',');
  }

  /**
   * Splits outside quoted strings. A quote that is never closed is an ordinary character, so that
   * it cannot hide a later element, such as no-store.
   */
  static List<String> split(String text, char separator) {
    List<String> elements = new ArrayList<>();
    boolean quotesClose = true;
    int start = 0;
    int i = 0;
    while (i <= text.length()) {
      if (i == text.length() || text.charAt(i) == separator) {
        String element = trim(text.substring(start, i));
        if (!element.isEmpty()) {
          elements.add(element);
        }
        start = i + 1;
      } else if (quotesClose && text.charAt(i) == '"') {
        int close = closingQuote(text, i);
        quotesClose = close >= 0;
        i = Math.max(i, close);
      }
      i++;
    }
    return elements;
  }

  /**
   * Splits as browsers do: empty elements stay, and a quote that is never closed takes the rest.
   */
  public static List<String> splitAsBrowsers(String text, char separator) {
    List<String> elements = new ArrayList<>();
    int start = 0;
    int i = 0;
    while (i < text.length()) {
      if (text.charAt(i) == separator) {
        elements.add(trim(text.substring(start, i)));
        start = i + 1;
      } else if (text.charAt(i) == '"') {
        int close = closingQuote(text, i);
        i = close < 0 ? text.length() : close;
      }
      i++;
    }
    elements.add(trim(text.substring(start)));
    return elements;
  }

  /** Lowers A to Z alone: Unicode's rules would turn the Kelvin sign into a k. */
  public static String lowerCase(String text) {
    for (int first = 0; first < text.length(); first++) {
      if (isUpper(text.charAt(first))) {
        char[] lower = text.toCharArray();
        for (int i = first; i < lower.length; i++) {
          lower[i] = isUpper(lower[i]) ? (char) (lower[i] + ('a' - 'A')) : lower[i];
        }
        return new String(lower);
      }
    }
    return text;
  }

  /** Returns whether the character is an ASCII letter. */
  public static boolean isLetter(int c) {
    return (c >= 'a' && c <= 'z') || isUpper(c);
  }

  /** Returns whether the character is an ASCII digit. */
  public static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  /** Returns whether the text is one or more ASCII digits. */
  public static boolean isDigits(String text) {
    return !text.isEmpty() && AsciiSet.DIGITS.skip(text, 0) == text.length();
  }

  /** Returns whether the character is white space to HTML and the other WHATWG standards. */
  public static boolean isAsciiWhitespace(int c) {
    return c == ' ' || c == '\t' || c == '\n' || c == '\f' || c == '\r';
  }

  /** Drops spaces and tabs at both ends. */
  static String trim(String text) {
    return AsciiSet.BLANKS.trim(text);
  }

  static int tokenEnd(String text, int from) {
    return TOKEN.skip(text, from);
  }

  /** Returns where the quoted string that opens at {@code open} closes, or -1. */
  static int closingQuote(String text, int open) {
    int i = open + 1;
    while (i < text.length() && text.charAt(i) != '"') {
      i += text.charAt(i) == '\\' ? 2 : 1;
    }
    return i < text.length() ? i : -1;
  }

  /** Returns what a quoted string says, closed or not. Other text is returned as it is. */
  static String unquote(String text) {
    if (!text.startsWith("\"")) {
      return text;
    }
    StringBuilder out = new StringBuilder(text.length());
    int i = 1;
    while (i < text.length() && text.charAt(i) != '"') {
      if (text.charAt(i) == '\\' && i + 1 < text.length()) {
        i++;
      }
      out.append(text.charAt(i++));
    }
    return out.toString();
  }

  static String quote(String text) {
    boolean plain = text.indexOf('"') < 0 && text.indexOf('\\') < 0;
    return '"' + (plain ? text : text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
  }

  /** Returns whether a quoted string can hold every character of the text. */
  static boolean isQuotable(String text) {
    return text.chars().allMatch(c -> c == '\t' || (c >= ' ' && c != 0x7F && c <= 0xFF));
  }

  private static boolean isUpper(int c) {
    return c >= 'A' && c <= 'Z';
  }
}
