package dev.sxg.disclosure.txt.internal.fields;

import static dev.sxg.disclosure.internal.Quotes.quote;
import static dev.sxg.disclosure.txt.internal.notes.Notes.NO_LINE;

import dev.sxg.disclosure.internal.IsoCodes;
import dev.sxg.disclosure.internal.Uri;
import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.IllformedLocaleException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What the fields must hold (RFC 9116, 2.5; canary.txt, 3.5). */
public final class FieldRules {

  private final List<Field> fields;
  private final FieldSyntax kind;
  private final Notes notes;

  public FieldRules(List<Field> fields, FieldSyntax kind, Notes notes) {
    this.fields = fields;
    this.kind = kind;
    this.notes = notes;
  }

  /** Checks every field, and returns the earliest {@code Expires} that could be read. */
  public Optional<Instant> check(Instant at) {
    for (Field field : fields) {
      if (field.damaged()) {
        continue;
      }
      if (field.holdsUri(kind)) {
        UriRules.check(field, kind, notes);
      } else if (field.is(Field.LANGUAGES)) {
        checkLanguages(field);
      } else if (!field.isKnown(kind)) {
        noteUnknown(field);
      }
    }
    checkSingle(Field.LANGUAGES, Code.LANGUAGES_REPEATED, "list all languages in one field");
    checkSingle(Field.EXPIRES, Code.EXPIRES_REPEATED, "keep one");
    return checkExpires(at);
  }

  /** The recommendations, which would only distract while there are errors. */
  public void advise(boolean signed) {
    if (!signed) {
      notes.info(
          Code.SIGNATURE_MISSING,
          NO_LINE,
          "the file is not signed",
          "an OpenPGP cleartext signature is recommended");
    } else if (named(Field.CANONICAL).isEmpty()) {
      notes.warning(
          Code.CANONICAL_MISSING,
          NO_LINE,
          "without Canonical, the signature does not say where the file belongs",
          "add a Canonical field and sign again");
    }
    if (named(Field.ENCRYPTION).isEmpty()
        && named(Field.CONTACT).stream().anyMatch(f -> Uri.hasScheme(f.value(), "mailto"))) {
      notes.info(
          Code.ENCRYPTION_MISSING,
          NO_LINE,
          "reports come by e-mail, and no key is offered for them",
          "an Encryption field is recommended");
    }
  }

  private List<Field> named(String name) {
    return fields.stream().filter(field -> field.is(name)).toList();
  }

  private void checkSingle(String name, Code code, String cure) {
    List<Field> found = named(name);
    if (found.size() > 1) {
      String message = name + " may appear only once, and is also on line " + found.get(0).line();
      notes.error(code, found.get(1).line(), message, cure);
    }
  }

  private Optional<Instant> checkExpires(Instant at) {
    List<Field> found = named(Field.EXPIRES);
    if (!found.isEmpty() && !found.get(0).damaged()) {
      checkDate(found.get(0), at);
    }
    return found.stream()
        .flatMap(field -> inEitherForm(field).stream())
        .min(Comparator.naturalOrder());
  }

  private void checkDate(Field field, Instant at) {
    Optional<Dates.Parsed> parsed = Dates.parse(field.value(), kind);
    if (parsed.isEmpty()) {
      String form = kind == FieldSyntax.SECURITY ? "RFC 3339" : "RFC 5322";
      notes.error(
          Code.EXPIRES_FORMAT,
          field.line(),
          "Expires %s is not a real date and time in the %s form of %s"
              .formatted(quote(field.value()), form, kind.fileName()),
          inEitherForm(field)
              .map(meant -> "write " + example(meant))
              .orElseGet(() -> "write it like " + example(Dates.defaultExpiry(at))));
      return;
    }
    Instant expires = parsed.get().instant();
    if (parsed.get().obsolete()) {
      notes.warning(
          Code.EXPIRES_OBSOLETE_FORM,
          field.line(),
          "zone names and short years are obsolete in RFC 5322",
          "write " + example(expires));
    }
    if (at.isAfter(expires)) {
      notes.error(
          Code.EXPIRES_PAST,
          field.line(),
          "the file expired at " + expires + ", and is checked at " + at,
          "review the file and set a later Expires");
    } else if (!expires.atOffset(ZoneOffset.UTC).minusYears(1).toInstant().isBefore(at)) {
      notes.warning(
          Code.EXPIRES_FAR,
          field.line(),
          "Expires lies a year or more ahead, at " + expires,
          "less than a year is recommended, so that the file gets reviewed");
    }
  }

  private static Optional<Instant> inEitherForm(Field field) {
    return Dates.parse(field.value(), FieldSyntax.SECURITY)
        .or(() -> Dates.parse(field.value(), FieldSyntax.CANARY))
        .map(Dates.Parsed::instant);
  }

  private String example(Instant expires) {
    return quote(Dates.line(expires, kind));
  }

  private void checkLanguages(Field field) {
    for (String tag : field.value().split("[ \t]*+,[ \t]*+", -1)) {
      if (!isWellFormed(tag)) {
        notes.error(
            Code.LANGUAGES_INVALID,
            field.line(),
            quote(tag) + " is not a language tag",
            "list tags with commas between them, like \"en, pt-BR\"");
        return;
      }
      if (!isKnown(tag)) {
        notes.warning(
            Code.LANGUAGES_UNKNOWN,
            field.line(),
            quote(tag) + " names no known language or region",
            "use ISO codes, like \"ja\" or \"en-GB\"");
      }
    }
  }

  /** Only codes of two letters are looked up. */
  private static boolean isKnown(String tag) {
    String language = tag.split("-", -1)[0];
    String region = Locale.forLanguageTag(tag).getCountry();
    return language.length() <= 3
        && (language.length() != 2 || IsoCodes.isLanguage(language))
        && (region.length() != 2 || IsoCodes.isRegion(region));
  }

  private static boolean isWellFormed(String tag) {
    try {
      new Locale.Builder().setLanguageTag(tag);
      return tag.matches("[A-Za-z0-9-]++");
    } catch (IllformedLocaleException e) {
      return false;
    }
  }

  private void noteUnknown(Field field) {
    if (field.value().chars().anyMatch(c -> c > '~')) {
      notes.warning(
          Code.FIELD_NOT_ASCII,
          field.line(),
          "the unknown field " + quote(field.name()) + " holds characters outside ASCII",
          "move the text into a comment");
      return;
    }
    String name = field.name().toLowerCase(Locale.ROOT);
    String cure = "check its spelling, unless it is an extension";
    if (name.startsWith("acknowledg")) {
      cure = "the field is spelled " + Field.ACKNOWLEDGMENTS;
    } else if (name.contains("language")) {
      cure = "the field is spelled " + Field.LANGUAGES;
    }
    notes.info(
        Code.FIELD_UNKNOWN, field.line(), "readers ignore the field " + quote(field.name()), cure);
  }
}
