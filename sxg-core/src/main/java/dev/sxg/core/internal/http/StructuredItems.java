package dev.sxg.core.internal.http;

import java.util.Base64;

/** Reads the single values of {@link StructuredHeaders}. */
final class StructuredItems {
  private static final AsciiSet IDENTIFIER = AsciiSet.alphanumericAnd("_-.:%*/");
  private static final AsciiSet KEY = new AsciiSet("abcdefghijklmnopqrstuvwxyz0123456789_-");
  private static final int LONGEST_INTEGER = 19;
  private static final int LONGEST_FLOAT = 16;

  /** Chromium's limit; the draft has none of its own. */
  private static final int LONGEST_FRACTION = 6;

  private StructuredItems() {}

  static Object item(Cursor in) throws SyntaxException {
    int first = in.peek();
    if (first == '"') {
      return string(in);
    } else if (first == '*') {
      return bytes(in);
    } else if (first == '-' || Tokens.isDigit(first)) {
      return number(in);
    } else if (Tokens.isLetter(first)) {
      return new StructuredHeaders.Token(identifier(in));
    } else if (in.take('?')) {
      return bool(in);
    }
    throw in.expected(first == ':' ? "a value (bytes stand between asterisks)" : "a value");
  }

  static String identifier(Cursor in) throws SyntaxException {
    if (!Tokens.isLetter(in.peek())) {
      throw in.expected("an identifier, which starts with a letter,");
    }
    return in.takeUpTo(IDENTIFIER.skip(in.text, in.at));
  }

  static String key(Cursor in) throws SyntaxException {
    if (in.peek() < 'a' || in.peek() > 'z') {
      throw in.expected("a parameter name in lower case");
    }
    return in.takeUpTo(KEY.skip(in.text, in.at));
  }

  /**
   * The draft and Chromium both supply missing padding. Stray bits in the last digit are refused,
   * so that no changed digit reads as the same bytes.
   */
  static byte[] bytes(Cursor in) throws SyntaxException {
    int start = in.at;
    int close = in.text.indexOf('*', start + 1);
    if (close < 0) {
      throw new SyntaxException("no closing asterisk for the byte sequence", start);
    }
    String base64 = in.text.substring(start + 1, close);
    in.at = close + 1;
    int missing = -base64.length() & 3;
    String padded = missing == 0 ? base64 : base64 + "=".repeat(missing);
    byte[] bytes;
    try {
      bytes = Base64.getDecoder().decode(padded);
    } catch (IllegalArgumentException notBase64) {
      throw new SyntaxException("bad base64 in the byte sequence", start);
    }
    if (!Base64.getEncoder().encodeToString(bytes).equals(padded)) {
      throw new SyntaxException("stray bits at the end of the byte sequence", start);
    }
    return bytes;
  }

  static boolean isPrintable(int c) {
    return c >= ' ' && c <= '~';
  }

  private static String string(Cursor in) throws SyntaxException {
    String text = in.text;
    int start = in.at;
    boolean escapes = false;
    int i = start + 1;
    while (i < text.length()) {
      char c = text.charAt(i);
      if (c == '"') {
        in.at = i + 1;
        return escapes ? Tokens.unquote(text.substring(start, i)) : text.substring(start + 1, i);
      } else if (c == '\\') {
        escapes = true;
        in.at = ++i;
        if (in.peek() != '"' && in.peek() != '\\') {
          throw in.expected("a quote or a backslash after the backslash");
        }
      } else if (!isPrintable(c)) {
        in.at = i;
        throw in.expected("printable ASCII");
      }
      i++;
    }
    throw new SyntaxException("no closing quote for the string", start);
  }

  private static Object number(Cursor in) throws SyntaxException {
    int start = in.at;
    boolean negative = in.take('-');
    int first = in.at;
    int whole = digits(in);
    if (in.take('.')) {
      if (digits(in) > LONGEST_FRACTION || in.at - first > LONGEST_FLOAT) {
        throw new SyntaxException("too many digits in the number", start);
      }
      return Double.valueOf(in.text.substring(start, in.at));
    }
    // Nineteen digits always fit when unsigned. Like Chromium, this leaves out -2^63.
    long size = whole > LONGEST_INTEGER ? -1 : Long.parseUnsignedLong(in.text, first, in.at, 10);
    if (size < 0) {
      throw new SyntaxException("more than 64 bits or 19 digits in the integer", start);
    }
    return negative ? -size : size;
  }

  private static int digits(Cursor in) throws SyntaxException {
    int count = AsciiSet.DIGITS.skip(in.text, in.at) - in.at;
    if (count == 0) {
      throw in.expected("a digit");
    }
    in.at += count;
    return count;
  }

  private static boolean bool(Cursor in) throws SyntaxException {
    boolean value = in.take('1');
    if (!value && !in.take('0')) {
      throw in.expected("0 or 1");
    }
    return value;
  }
}
