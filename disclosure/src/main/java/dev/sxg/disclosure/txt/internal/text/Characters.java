package dev.sxg.disclosure.txt.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import java.util.OptionalInt;

/** Names the characters that may not stand in a line, and reads past them. */
public final class Characters {
  private static final int LAST_ALLOWED = 0xFFFFF;

  private Characters() {}

  public static boolean isUtf8(Line line) {
    return new String(line.decoded().getBytes(UTF_8), ISO_8859_1).equals(line.trimmed());
  }

  /** The line's text, without a byte order mark at its start. */
  public static String decode(Line line, Notes notes) {
    if (!isUtf8(line)) {
      notes.errorOnce(
          Code.ENCODING_NOT_UTF8, line.number(), "the line is not UTF-8", Lines.SAVE_AS_UTF8);
    }
    String text = line.decoded();
    if (text.startsWith("\ufeff")) {
      notes.errorOnce(
          Code.ENCODING_BOM,
          line.number(),
          "the line starts with a byte order mark",
          Lines.SAVE_AS_UTF8);
    }
    return text.replaceFirst("^\ufeff++", "");
  }

  /** Reports a character that not even a comment may hold, and returns whether there is one. */
  public static boolean noteForbidden(String text, int line, Notes notes) {
    return note(
        text.codePoints().filter(Characters::isForbidden).findFirst(),
        Code.ENCODING_CONTROL,
        "is not allowed",
        "remove it",
        line,
        notes);
  }

  /** Reports a character such as a no-break space, which comes with text from a web page. */
  public static boolean noteInvisible(String text, int line, Notes notes) {
    return note(
        text.codePoints().filter(c -> isOddSpace(c) || hasNoWidth(c)).findFirst(),
        Code.ENCODING_INVISIBLE,
        "can't be seen, but is no plain space",
        "type the line again, with plain spaces only",
        line,
        notes);
  }

  /** The text as it looks on a screen, with no blank at either end. */
  public static String apparent(String text) {
    StringBuilder seen = new StringBuilder();
    text.codePoints()
        .filter(c -> !isForbidden(c) && !hasNoWidth(c))
        .forEach(c -> seen.appendCodePoint(isOddSpace(c) ? ' ' : c));
    return seen.toString().strip();
  }

  private static boolean note(
      OptionalInt found, Code code, String fault, String cure, int line, Notes notes) {
    found.ifPresent(
        c -> notes.errorOnce(code, line, "the character U+%04X %s".formatted(c, fault), cure));
    return found.isPresent();
  }

  private static boolean isForbidden(int c) {
    return (Character.isISOControl(c) && c != '\t') || c > LAST_ALLOWED;
  }

  private static boolean isOddSpace(int c) {
    return c != ' ' && Character.isSpaceChar(c);
  }

  private static boolean hasNoWidth(int c) {
    return Character.getType(c) == Character.FORMAT;
  }
}
