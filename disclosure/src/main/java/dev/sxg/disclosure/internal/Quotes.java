package dev.sxg.disclosure.internal;

/** Puts a document's own text into messages. */
public final class Quotes {
  private static final int MAX_CHARACTERS = 120;

  private Quotes() {}

  /** Quotes a text, cutting a long one short between two characters. */
  public static String quote(String text) {
    if (text.length() <= MAX_CHARACTERS) {
      return '"' + text + '"';
    }
    return '"' + text.substring(0, text.offsetByCodePoints(MAX_CHARACTERS, -1)) + "...\"";
  }
}
