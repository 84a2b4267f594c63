package dev.sxg.core.internal.http;

/** A class of ASCII characters, as a table. */
final class AsciiSet {
  static final AsciiSet DIGITS = new AsciiSet("0123456789");
  static final AsciiSet BLANKS = new AsciiSet(" \t");

  private final boolean[] members = new boolean[128];

  AsciiSet(String characters) {
    for (int i = 0; i < characters.length(); i++) {
      members[characters.charAt(i)] = true;
    }
  }

  static AsciiSet alphanumericAnd(String more) {
    return new AsciiSet("0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ" + more);
  }

  /** Returns the first offset, at or after {@code from}, that holds no member. */
  int skip(String text, int from) {
    for (int i = from; i < text.length(); i++) {
      if (!contains(text.charAt(i))) {
        return i;
      }
    }
    return text.length();
  }

  String trim(String text) {
    return trimEnd(text.substring(skip(text, 0)));
  }

  String trimEnd(String text) {
    int end = text.length();
    while (end > 0 && contains(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(0, end);
  }

  private boolean contains(char c) {
    return c < members.length && members[c];
  }
}
