package dev.sxg.disclosure.txt.internal.fields;

import static dev.sxg.disclosure.internal.Quotes.quote;
import static dev.sxg.disclosure.txt.internal.notes.Notes.NO_LINE;

import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import dev.sxg.disclosure.txt.internal.text.Line;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;

/** Reports a missing {@code Contact} or {@code Expires}, unless another fault hides it. */
public final class RequiredFields {
  private RequiredFields() {}

  /** Runs after the other rules, whose findings it reads. */
  public static void check(
      List<Line> text, List<Field> fields, FieldSyntax kind, Instant at, Notes notes) {
    if (notes.has(Code.SIGNATURE_MALFORMED)) {
      // Where the signed text starts and ends is then a guess.
      return;
    }
    boolean contact = isMissing(Field.CONTACT, text, fields, notes);
    boolean expires = isMissing(Field.EXPIRES, text, fields, notes);

    String example = quote(Dates.line(Dates.defaultExpiry(at), kind));
    if (contact && expires && isOtherText(fields, kind, notes)) {
      notes.withdraw(
          Code.LINE_NOT_A_FIELD,
          Code.LINE_NO_END,
          Code.LINE_INDENTED,
          Code.LIMIT_FIELD,
          Code.FIELD_SEPARATOR,
          Code.FIELD_EMPTY,
          Code.FIELD_UNKNOWN,
          Code.FIELD_NOT_ASCII);
      notes.error(
          Code.FILE_NO_FIELDS,
          1,
          "this is some other text: it has no Contact, no Expires and no other field of "
              + kind.fileName(),
          "publish lines such as " + example + ", and start all prose with #");
      return;
    }
    if (contact) {
      notes.error(
          Code.CONTACT_MISSING,
          NO_LINE,
          "there is no Contact field",
          "add one, such as \"Contact: mailto:security@example.com\"");
    }
    if (expires) {
      notes.error(
          Code.EXPIRES_MISSING,
          NO_LINE,
          "there is no Expires field",
          "add one, such as " + example);
    }
  }

  /** By the grammar, a line of JSON is a field whose name starts with a brace. */
  private static boolean isOtherText(List<Field> fields, FieldSyntax kind, Notes notes) {
    return fields.stream().noneMatch(field -> field.isKnown(kind))
        && (notes.has(Code.LINE_NOT_A_FIELD)
            || fields.stream().anyMatch(field -> !Character.isLetter(field.name().charAt(0))));
  }

  /** A name inside a broken line, as after a bullet or a lost line break, is not missing too. */
  private static boolean isMissing(String name, List<Line> text, List<Field> fields, Notes notes) {
    if (fields.stream().anyMatch(field -> field.is(name))) {
      return false;
    }
    Pattern named = Pattern.compile("(?i)(?<![\\w-])" + name + ": ");
    return !notes.hasError()
        || text.stream()
            .map(Line::decoded)
            .noneMatch(line -> !line.strip().startsWith("#") && named.matcher(line).find());
  }
}
