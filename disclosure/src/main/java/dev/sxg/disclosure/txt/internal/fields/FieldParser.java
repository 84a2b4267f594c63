package dev.sxg.disclosure.txt.internal.fields;

import static dev.sxg.disclosure.internal.Quotes.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.disclosure.txt.TxtKind;
import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import dev.sxg.disclosure.txt.internal.text.Line;
import dev.sxg.disclosure.txt.internal.text.Lines;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The grammar of lines (RFC 9116, 4). A field that is nearly right is reported and still read. */
public final class FieldParser {
  static final int MAX_FIELD_CHARACTERS = 2048;

  private static final Pattern FIELD =
      Pattern.compile("([!-9;-~]++)([ \t]*+:(?!//)[ \t]*+)(.*)", Pattern.DOTALL);
  private static final Pattern COLON_FORGOTTEN =
      Pattern.compile("([A-Za-z-]++)([ \t=]++)([^:].*)", Pattern.DOTALL);
  private static final int LAST_ALLOWED_CODE_POINT = 0xFFFFF;

  private final TxtKind kind;
  private final Notes notes;
  private final List<Field> fields = new ArrayList<>();
  private int lastStrayLine = -1;

  private FieldParser(TxtKind kind, Notes notes) {
    this.kind = kind;
    this.notes = notes;
  }

  public static List<Field> parse(List<Line> lines, TxtKind kind, Notes notes) {
    FieldParser parser = new FieldParser(kind, notes);
    int next = 0;
    while (next < lines.size()) {
      parser.read(lines.get(next));
      next = endOfPastedBlock(lines, next) + 1;
    }
    return List.copyOf(parser.fields);
  }

  /** A pasted key or a detached signature is one mistake, however many lines it has. */
  private static int endOfPastedBlock(List<Line> lines, int start) {
    String first = lines.get(start).octets();
    if (first.matches("(?s)(?i:Encryption: *)?-----BEGIN PGP .*")) {
      for (int i = start; i < lines.size(); i++) {
        if (lines.get(i).octets().contains("-----END PGP ")) {
          return i;
        }
      }
    }
    return start;
  }

  private void read(Line line) {
    int number = line.number();
    byte[] bytes = line.trimmed().getBytes(ISO_8859_1);
    String text = new String(bytes, UTF_8);
    boolean damaged = !Arrays.equals(bytes, text.getBytes(UTF_8));
    if (damaged) {
      notes.errorOnce(Code.ENCODING_NOT_UTF8, number, "the line is not UTF-8", Lines.SAVE_AS_UTF8);
    }
    if (text.startsWith("\ufeff")) {
      notes.errorOnce(
          Code.ENCODING_BOM, number, "the line starts with a byte order mark", Lines.SAVE_AS_UTF8);
      text = text.substring(1);
    }
    OptionalInt forbidden = text.codePoints().filter(FieldParser::isForbidden).findFirst();
    if (forbidden.isPresent()) {
      String message = "the character U+%04X is not allowed".formatted(forbidden.getAsInt());
      notes.errorOnce(Code.ENCODING_CONTROL, number, message, "remove it");
      damaged = true;
    }
    String content = text.replaceFirst("^[ \t]++", "");
    if (content.isEmpty()) {
      return;
    }
    if (!content.startsWith("#") && !readField(number, content, damaged)) {
      if (!damaged) {
        reportStray(number, content);
      }
    } else if (content.length() < text.length()) {
      notes.errorOnce(
          Code.LINE_INDENTED,
          number,
          "the line is indented",
          "start every field and comment in the first column");
    }
  }

  private static boolean isForbidden(int c) {
    return (Character.isISOControl(c) && c != '\t') || c > LAST_ALLOWED_CODE_POINT;
  }

  private void reportStray(int number, String content) {
    if (number != lastStrayLine + 1) {
      notes.error(
          Code.LINE_NOT_A_FIELD,
          number,
          quote(content) + " is neither a field nor a comment",
          "write \"Name: value\" on one line, or start the line with #");
    }
    lastStrayLine = number;
  }

  private boolean readField(int number, String content, boolean damaged) {
    Matcher parts = FIELD.matcher(content);
    if (!parts.matches()) {
      parts = COLON_FORGOTTEN.matcher(content);
      if (!parts.matches() || !new Field(number, parts.group(1), "", true).isKnown(kind)) {
        return false;
      }
      // It may as well be a sentence that starts with "Contact".
      damaged = true;
    }
    Field field = new Field(number, parts.group(1), parts.group(3), damaged);
    boolean usable = checkShape(field, parts.group(2), content.codePointCount(0, content.length()));
    fields.add(usable ? field : new Field(number, field.name(), field.value(), true));
    return true;
  }

  private boolean checkShape(Field field, String separator, int length) {
    if (length > MAX_FIELD_CHARACTERS) {
      notes.error(
          Code.LIMIT_FIELD,
          field.line(),
          "the field has %s characters; readers may refuse more than %s"
              .formatted(length, MAX_FIELD_CHARACTERS),
          "shorten it");
      return false;
    }
    if (field.value().isEmpty()) {
      notes.error(
          Code.FIELD_EMPTY,
          field.line(),
          quote(field.name()) + " has no value",
          "put the value on the same line, or remove the field");
      return false;
    }
    // Values of other fields, and RFC 5322 dates, may start with blanks of their own.
    boolean blanksAllowed =
        !field.isKnown(kind) || (kind == TxtKind.CANARY && field.is(Field.EXPIRES));
    if (!(blanksAllowed ? separator.startsWith(": ") : separator.equals(": "))) {
      notes.error(
          Code.FIELD_SEPARATOR,
          field.line(),
          "a colon and one space must follow the name " + quote(field.name()),
          "write " + quote(field.name() + ": " + field.value()));
    }
    return true;
  }
}
