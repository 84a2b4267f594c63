package dev.sxg.disclosure.csaf.internal.structure;

import dev.sxg.disclosure.csaf.internal.catalogue.CweCatalogue;
import dev.sxg.disclosure.csaf.internal.value.DocumentVersion;
import dev.sxg.disclosure.csaf.internal.value.LanguageTag;
import dev.sxg.disclosure.internal.Timestamp;
import dev.sxg.disclosure.internal.Uri;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * The shapes of strings. Each accepts what the schema's pattern or format does, but in linear time
 * and constant stack space: every unbounded loop is possessive.
 */
final class StringShapes {
  private static final String LINE_BREAK = "\\n\\r\\u2028\\u2029";

  /** What {@code \s} means in a schema. */
  private static final String BLANK = "\\s\\p{Z}\\uFEFF";

  static final Shape TEXT = Shape.text("a string that is not empty", text -> !text.isEmpty());
  static final Shape LINK =
      Shape.text("an absolute URI in ASCII, such as https://example.com/a%20b", Uri::isValid);
  static final Shape TIME =
      Shape.text(
          "a date and time such as 2026-01-31T12:00:00Z",
          text -> Timestamp.parse(text).isPresent());
  static final Shape VERSION =
      Shape.text(
          "a string with an integer or a semantic version, such as 2 or 1.4.0",
          text -> DocumentVersion.parse(text).isPresent());
  static final Shape DRAFT_VERSION =
      Shape.text("a string of one to four numbers, such as 1.4", DocumentVersion::isDraftVersion);
  static final Shape CVE = Shape.matching("an ID such as CVE-2026-0001", "CVE-\\d{4}-\\d{4,}+");
  static final Shape CWE = Shape.text("an ID such as CWE-79", CweCatalogue::isId);
  static final Shape HASH = Shape.matching("32 or more hexadecimal digits", "\\p{XDigit}{32,}+");
  static final Shape TRACKING_ID = line("one line with no blank at either end", BLANK);
  static final Shape CATEGORY =
      line("one line with no blank, dash, underscore or dot at either end", BLANK + "_.\\-");
  static final Shape LANGUAGE =
      Shape.text("a language tag such as en or en-US", LanguageTag::isWellFormed);
  static final Shape DRAFT_LANGUAGE =
      Shape.matching(
          "a language tag such as en or en-US", "[a-zA-Z]{2,3}(?:-[^" + LINE_BREAK + "]++)?");
  static final Shape PURL =
      Shape.text(
          "a package URL such as pkg:npm/example@1.0.0",
          Pattern.compile("pkg:[A-Za-z.+-][A-Za-z0-9.+-]*+/.++")
              .asMatchPredicate()
              .and(Uri::isValid));
  static final Shape CPE = Shape.text("a CPE such as cpe:/a:example:product:1.0", cpe());
  static final Shape DRAFT_CPE =
      Shape.matching(
          "a CPE of at most seven parts, such as cpe:/a:example:product:1.0",
          "(?i)cpe:(?:/|\\d++\\.\\d)[^:]*+(?::[^:]*+){0,6}");

  private StringShapes() {}

  private static Shape line(String wanted, String notAtEnds) {
    return Shape.matching(
        wanted, "(?![" + notAtEnds + "])[^" + LINE_BREAK + "]++(?<![" + notAtEnds + "])");
  }

  // The schema anchors the 2.3 form only at its start, and the older form only at its end.
  private static Predicate<String> cpe() {
    String wildcard = "(?:\\*|\\?*+)";
    String part = ":(?:" + wildcard + "(?:[\\w.-]|\\\\[\\p{Punct}&&[^._-]])++" + wildcard + "|\\*)";
    String language = ":(?:[a-zA-Z]{2,3}(?:-(?:[a-zA-Z]{2}|\\d{3}))?|[*-])";
    Pattern formatted =
        Pattern.compile("cpe:2\\.3:[aho*-](?:" + part + "){5}" + language + "(?:" + part + "){4}");
    Pattern uri = Pattern.compile("c[pP][eE]:/[AHOaho]?(?::[\\w.~%-]*+){0,6}\\z");
    return text -> formatted.matcher(text).lookingAt() || uri.matcher(text).find();
  }
}
