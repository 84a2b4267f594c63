package dev.sxg.core.internal.http;

/** A place in a header value, for the parsers that say where the value goes wrong. */
final class Cursor {
  private static final int END = -1;

  final String text;
  int at;

  Cursor(String text) {
    this.text = text;
  }

  boolean atEnd() {
    return at == text.length();
  }

  /** Returns the next character, or a negative number at the end. */
  int peek() {
    return atEnd() ? END : text.charAt(at);
  }

  boolean take(char c) {
    if (peek() != c) {
      return false;
    }
    at++;
    return true;
  }

  /** Takes a character along with the spaces and tabs around it, or else stays in place. */
  boolean takeSeparator(char c) {
    int next = AsciiSet.BLANKS.skip(text, at);
    if (next == text.length() || text.charAt(next) != c) {
      return false;
    }
    at = AsciiSet.BLANKS.skip(text, next + 1);
    return true;
  }

  String takeUpTo(int end) {
    String taken = text.substring(at, end);
    at = end;
    return taken;
  }

  /** Takes an RFC 7230 token. */
  String token(String what) throws SyntaxException {
    int end = Tokens.tokenEnd(text, at);
    if (end == at) {
      throw expected(what);
    }
    return takeUpTo(end);
  }

  /** Takes an RFC 7230 quoted string, and returns what it says. */
  String quotedString() throws SyntaxException {
    int start = at;
    int close = Tokens.closingQuote(text, at);
    if (close < 0) {
      throw new SyntaxException("no closing quote for the string", start);
    }
    String value = Tokens.unquote(takeUpTo(close + 1));
    if (!Tokens.isQuotable(value)) {
      throw new SyntaxException("a character that no header may hold is in the string", start);
    }
    return value;
  }

  void skipBlanks() {
    at = AsciiSet.BLANKS.skip(text, at);
  }

  SyntaxException expected(String what) {
    int c = peek();
    String found =
        c == END ? "the end" : c >= ' ' && c <= '~' ? "'" + (char) c + "'" : "U+%04X".formatted(c);
    return new SyntaxException("expected " + what + " but found " + found, at);
  }
}
