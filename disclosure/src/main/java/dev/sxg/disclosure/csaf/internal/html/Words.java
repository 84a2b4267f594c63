package dev.sxg.disclosure.csaf.internal.html;

import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.internal.Timestamp;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns the values of an advisory into words for its readers. */
final class Words {
  private static final DateTimeFormatter MINUTE =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm 'UTC'", Locale.ROOT);

  /** Bounds the search for an ID in a title. */
  private static final int MAX_ID = 100;

  private Words() {}

  /** {@code vendor_fix} becomes "Vendor fix". */
  static String label(String word) {
    String words = word.replace('_', ' ');
    return words.isEmpty() || words.charAt(0) > 'z'
        ? words
        : Character.toUpperCase(words.charAt(0)) + words.substring(1);
  }

  static String label(Value word) {
    return word.is("faq") ? "FAQ" : label(word.text());
  }

  static String time(Value time) {
    return Timestamp.parse(time.text())
        .map(
            parsed ->
                LocalDateTime.ofEpochSecond(parsed.minute() * 60, 0, ZoneOffset.UTC).format(MINUTE))
        .orElse(time.text());
  }

  /** Joins the parts that are not empty. */
  static String join(String separator, String... parts) {
    return Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(separator));
  }

  /** An ID and a title, or the title alone if it has the ID in it. */
  static String titled(String id, String title) {
    boolean named =
        !id.isEmpty()
            && id.length() <= MAX_ID
            && Pattern.compile("(?i)(?<![\\w-])" + Pattern.quote(id) + "(?![-.]?\\w)")
                .matcher(title)
                .find();
    return named ? title : join(": ", id, title);
  }

  /** The word if it is one of the given ones, which are safe as a class of the style sheet. */
  static String styleOf(String word, String... known) {
    return Stream.of(known).filter(word::equalsIgnoreCase).findFirst().orElse("");
  }

  static String severityBadge(String severity) {
    return "span class='badge "
        + styleOf(severity, "critical", "high", "important", "medium", "moderate", "low")
        + "'";
  }
}
