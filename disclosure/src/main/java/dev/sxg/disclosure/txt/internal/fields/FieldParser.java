package dev.sxg.disclosure.txt.internal.fields;

import static dev.sxg.disclosure.internal.Quotes.quote;

import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import dev.sxg.disclosure.txt.internal.text.Characters;
import dev.sxg.disclosure.txt.internal.text.Line;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The grammar of lines (RFC 9116, 4). A field that is nearly right is reported and still read. */
public final class FieldParser {
  static final int MAX_FIELD_CHARACTERS = 2048;

  // U+FF1A is the colon of East Asian keyboards.
  private static final Pattern FIELD =
      Pattern.compile("([!-9;-~]++)([ \t]*+[:\uff1a](?!//)[ \t]*+)(.*)", Pattern.DOTALL);
  private static final Pattern COLON_FORGOTTEN =
      Pattern.compile("([A-Za-z-]++)([ \t=]++)([^:].*)", Pattern.DOTALL);

  private final FieldSyntax kind;
  private final Notes notes;
  private final List<Field> fields = new ArrayList<>();
  private int lastStrayLine = -1;

  private FieldParser(FieldSyntax kind, Notes notes) {
    this.kind = kind;
    this.notes = notes;
  }

  public static List<Field> parse(List<Line> lines, FieldSyntax kind, Notes notes) {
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
    String text = Characters.decode(line, notes);
    String apparent = Characters.apparent(text);
    boolean comment = apparent.startsWith("#");
    // A comment, or the value of an unknown field, may hold any character that is printed.
    String strict = comment ? text.substring(0, text.indexOf('#')) : withoutFreeValue(text);
    boolean odd =
        Characters.noteForbidden(text, number, notes)
            || Characters.noteInvisible(strict, number, notes);
    boolean damaged = odd || !Characters.isUtf8(line);
    String content = odd ? apparent : text.replaceFirst("^[ \t]++", "");
    if (content.isEmpty()) {
      return;
    }
    if (!comment && !readField(number, content, damaged)) {
      if (!damaged) {
        reportStray(number, content);
      }
    } else if (!odd && content.length() < text.length()) {
      notes.errorOnce(
          Code.LINE_INDENTED,
          number,
          "the line is indented",
          "start every field and comment in the first column");
    }
  }

  private String withoutFreeValue(String text) {
    Matcher parts = FIELD.matcher(text);
    boolean free = parts.matches() && !Field.isKnown(parts.group(1), kind);
    return free ? text.substring(0, parts.start(3)) : text;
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
    boolean colon = parts.matches();
    if (!colon) {
      parts = COLON_FORGOTTEN.matcher(content);
      if (!parts.matches() || !Field.isKnown(parts.group(1), kind)) {
        return false;
      }
    } else if (parts.group(2).equals(":") && startsAValue(parts.group(1))) {
      return false;
    }
    // Without its colon, it may as well be a sentence that starts with "Contact".
    Field field = new Field(number, parts.group(1), parts.group(3), damaged || !colon);
    boolean usable =
        damaged || checkShape(field, parts.group(2), content.codePointCount(0, content.length()));
    fields.add(usable ? field : new Field(number, field.name(), field.value(), true));
    return true;
  }

  /** A URI or a time on a line of its own has a colon too. */
  private static boolean startsAValue(String name) {
    return UriRules.isUsualScheme(name) || Character.isDigit(name.charAt(0));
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
      // If the value is on the next line, that is the same mistake.
      lastStrayLine = field.line();
      return false;
    }
    // Values of other fields, and RFC 5322 dates, may start with blanks of their own.
    boolean blanksAllowed =
        !field.isKnown(kind) || (kind == FieldSyntax.CANARY && field.is(Field.EXPIRES));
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
