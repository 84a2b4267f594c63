package dev.sxg.disclosure.txt.internal.fields;

import dev.sxg.disclosure.internal.Timestamp;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The two forms of {@code Expires}. The JDK's parsers are both too lax and too strict for them. */
public final class Dates {
  /**
   * A date that was read.
   *
   * @param obsolete whether it has a form that RFC 5322 lets one read but not write
   */
  record Parsed(Instant instant, boolean obsolete) {}

  private static final Duration DEFAULT_LIFETIME = Duration.ofDays(180);
  private static final Instant END_OF_YEAR_9999 = Instant.parse("9999-12-31T23:59:59Z");
  private static final Pattern RFC_5322 =
      Pattern.compile(
          "(?:([a-z]{3}) ?, ?)?(\\d\\d?) ([a-z]{3}) (\\d{2,8}) (\\d\\d):(\\d\\d)(?::(\\d\\d))?"
              + "(?: ([+-])(\\d\\d)([0-5]\\d)| ?([a-z]{1,3}))");
  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
  private static final Map<String, Integer> ZONE_HOURS =
      Map.of(
          "ut", 0, "gmt", 0, "est", -5, "edt", -4, "cst", -6, "cdt", -5, "mst", -7, "mdt", -6,
          "pst", -8, "pdt", -7);
  private static final DateTimeFormatter RFC_5322_OUT =
      DateTimeFormatter.ofPattern("EEE, dd MMM uuuu HH:mm:ss Z", Locale.US);

  private Dates() {}

  static Optional<Parsed> parse(String text, FieldSyntax kind) {
    try {
      return kind == FieldSyntax.SECURITY ? rfc3339(text) : rfc5322(text);
    } catch (DateTimeException noSuchDayOrTime) {
      return Optional.empty();
    }
  }

  /** The {@code Expires} field for a time. */
  public static String line(Instant instant, FieldSyntax kind) {
    Instant whole = instant.truncatedTo(ChronoUnit.SECONDS);
    return Field.EXPIRES
        + ": "
        + (kind == FieldSyntax.SECURITY
            ? whole.toString()
            : RFC_5322_OUT.format(whole.atOffset(ZoneOffset.UTC)));
  }

  public static boolean isWritable(Instant time) {
    return !time.isBefore(Instant.EPOCH) && !time.isAfter(END_OF_YEAR_9999);
  }

  public static Instant defaultExpiry(Instant now) {
    // Bounded so that an absurd time can't overflow the calendar.
    Instant start = now.isAfter(END_OF_YEAR_9999) ? END_OF_YEAR_9999 : now;
    return (start.isBefore(Instant.EPOCH) ? Instant.EPOCH : start)
        .plus(DEFAULT_LIFETIME)
        .truncatedTo(ChronoUnit.DAYS);
  }

  private static Optional<Parsed> rfc3339(String text) {
    return Timestamp.parse(text).map(time -> new Parsed(time.toInstant(), false));
  }

  private static Optional<Parsed> rfc5322(String text) {
    String plain = withoutComments(text).replaceAll("[ \t]+", " ").trim();
    Matcher m = RFC_5322.matcher(plain.toLowerCase(Locale.ROOT));
    if (!m.matches()) {
      return Optional.empty();
    }
    int year = number(m, 4);
    boolean shortYear = m.group(4).length() < 4;
    if (shortYear) {
      year += m.group(4).length() == 2 && year < 50 ? 2000 : 1900;
    }
    LocalDate date = LocalDate.of(year, MONTHS.indexOf(m.group(3)) + 1, number(m, 2));
    String weekday = date.getDayOfWeek().name().toLowerCase(Locale.ROOT);
    String zone = m.group(11);
    // Military zones were defined wrongly, so RFC 5322 (4.3) has them all read as UTC.
    boolean knownZone = zone == null || ZONE_HOURS.containsKey(zone) || zone.matches("[a-ik-z]");
    if (year < 1900 || !knownZone || (m.group(1) != null && !weekday.startsWith(m.group(1)))) {
      return Optional.empty();
    }
    int offset = zone == null ? offsetSeconds(m) : ZONE_HOURS.getOrDefault(zone, 0) * 3600;
    int second = number(m, 7) == 60 ? 59 : number(m, 7);
    Instant local = date.atTime(number(m, 5), number(m, 6), second).toInstant(ZoneOffset.UTC);
    return Optional.of(new Parsed(local.minusSeconds(offset), shortYear || zone != null));
  }

  /** Leaves unbalanced text as it is, which then fails to match. */
  private static String withoutComments(String text) {
    StringBuilder plain = new StringBuilder();
    int depth = 0;
    boolean escaped = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (escaped) {
        escaped = false;
      } else if (c == '(') {
        depth++;
        plain.append(' ');
      } else if (depth == 0) {
        plain.append(c);
      } else if (c == ')') {
        depth--;
      } else {
        escaped = c == '\\';
      }
    }
    return depth == 0 ? plain.toString() : text;
  }

  private static int offsetSeconds(Matcher m) {
    int seconds = number(m, 9) * 3600 + number(m, 10) * 60;
    return "-".equals(m.group(8)) ? -seconds : seconds;
  }

  private static int number(Matcher m, int group) {
    return m.group(group) == null ? 0 : Integer.parseInt(m.group(group));
  }
}
