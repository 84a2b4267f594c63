package dev.sxg.cli;

import dev.sxg.cert.internal.support.Durations;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Points in time as people and other programs write them. No zone means UTC. */
public final class Times {
  private static final String CURE = "write it like 2026-03-04T12:00:00Z, 2026-03-04, now or +8d";
  private static final int LONGEST_TEXT = 100;
  private static final long LAST_SECOND_OF_9999 = 253_402_300_799L;

  private static final String YEAR = "(?<year>\\d{4})";
  private static final String DAY = "(?<day>\\d{1,2})";
  private static final String MONTH_NAME = "(?<month>[a-z]{3,9})";
  private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?";
  private static final String CLOCK =
      "(?<time>\\d{1,2}:\\d\\d(?::\\d\\d(?:[.,]\\d{1,9})?)?)(?: ?(?<half>am|pm))?";
  private static final String ZONE =
      "(?: ?(?<zone>[a-z]{1,5}|(?:utc|gmt)?[+-]\\d\\d?(?::?\\d\\d)?(?: \\(?[a-z]{1,5}\\)?)?))?";
  private static final String THEN_CLOCK = "(?:(?:t|,? )" + CLOCK + ")?" + ZONE;

  // Compiled one at a time, as a run reads few times and most are in the first form.
  private static final List<String> FORMS =
      List.of(
          // RFC 3339 and its looser relatives
          YEAR + "[-/](?<month>\\d{1,2})[-/]" + DAY + THEN_CLOCK,
          // HTTP and mail: Wed, 04 Mar 2026 12:00:00 GMT
          WEEKDAY + DAY + "[ -]" + MONTH_NAME + ",?[ -](?<year>\\d{4}|\\d\\d)" + THEN_CLOCK,
          // March 4, 2026 12:00
          WEEKDAY + MONTH_NAME + " " + DAY + ",? " + YEAR + THEN_CLOCK,
          // openssl: Mar 4 12:00:00 2026 GMT
          "(?:[a-z ]+[=:] ?)?" + WEEKDAY + MONTH_NAME + " " + DAY + " " + CLOCK + " " + YEAR + ZONE,
          // date(1): Wed Mar 4 12:00:00 UTC 2026, and the same with the day first
          WEEKDAY + MONTH_NAME + " " + DAY + " " + CLOCK + ZONE + " " + YEAR,
          WEEKDAY + DAY + " " + MONTH_NAME + " " + CLOCK + ZONE + " " + YEAR,
          // ISO 8601 basic, and ASN.1: 20260304T120000Z
          YEAR + "(?<month>\\d\\d)(?<day>\\d\\d)t?(?<time>\\d{6})(?<half>am|pm)?" + ZONE);

  private Times() {}

  /** Reads a time, or throws {@link IllegalArgumentException} with the cause and the cure. */
  public static Instant parse(String text, InstantSource clock) {
    if (text.length() > LONGEST_TEXT) {
      throw refusal(text.substring(0, LONGEST_TEXT) + "...", "is not a time");
    }
    String plain = text.replaceAll("[\\s\u00a0\u202f]+", " ").strip().toLowerCase(Locale.ROOT);
    if (plain.equals("now")) {
      return clock.instant();
    }
    String offset = plain.startsWith("now") ? plain.substring("now".length()).strip() : plain;
    if (offset.startsWith("+")) {
      return clock.instant().plus(Durations.parse(offset.substring(1)));
    }
    if (offset.startsWith("-")) {
      return clock.instant().minus(Durations.parse(offset.substring(1)));
    }
    if (plain.matches("(?!\\d{14}$)@?\\d{1,18}(\\.\\d{1,9})?")) {
      return unixTime(text, plain);
    }
    for (String form : FORMS) {
      Matcher fields = Pattern.compile(form).matcher(plain);
      if (fields.matches()) {
        return calendarTime(text, fields);
      }
    }
    if (plain.matches("\\d{1,2}[-/.]\\d{1,2}[-/.]\\d{2,4}\\b.*")) {
      throw refusal(text, "does not start with the year, so day and month could be mixed up");
    }
    throw refusal(text, "is not a time");
  }

  private static Instant unixTime(String text, String plain) {
    String[] parts = plain.replace("@", "").split("\\.", -1);
    long seconds = Long.parseLong(parts[0]);
    // Read as Unix seconds, 2026 and 20260304 would quietly mean 1970.
    if (!plain.startsWith("@") && seconds != 0 && parts[0].length() < 9) {
      throw refusal(text, "could be a date or Unix seconds, which take a leading @");
    }
    if (seconds > LAST_SECOND_OF_9999) {
      throw refusal(text, "is too large for Unix seconds, and may be milliseconds");
    }
    String nanos = parts.length == 1 ? "0" : (parts[1] + "00000000").substring(0, 9);
    return Instant.ofEpochSecond(seconds, Long.parseLong(nanos));
  }

  private static Instant calendarTime(String text, Matcher fields) {
    try {
      int year = Integer.parseInt(fields.group("year"));
      if (fields.group("year").length() == 2) {
        year += year < 70 ? 2000 : 1900;
      }
      int day = Integer.parseInt(fields.group("day"));
      return LocalDate.of(year, month(text, fields.group("month")), day)
          .atTime(timeOfDay(text, fields.group("time"), fields.group("half")))
          .toInstant(zone(text, fields.group("zone")));
    } catch (DateTimeException e) {
      throw refusal(text, "names a day, time or offset that does not exist");
    }
  }

  private static Month month(String text, String month) {
    if (Character.isDigit(month.charAt(0))) {
      return Month.of(Integer.parseInt(month));
    }
    for (Month candidate : Month.values()) {
      if (candidate.name().startsWith(month.toUpperCase(Locale.ROOT))) {
        return candidate;
      }
    }
    throw refusal(text, "has no English month name");
  }

  private static LocalTime timeOfDay(String text, @Nullable String time, @Nullable String half) {
    if (time == null) {
      return LocalTime.MIDNIGHT;
    }
    String iso =
        switch (time.indexOf(':')) {
          case -1 -> time.substring(0, 2) + ":" + time.substring(2, 4) + ":" + time.substring(4);
          case 1 -> "0" + time;
          default -> time;
        };
    LocalTime parsed = LocalTime.parse(iso.replace(',', '.'));
    if (half == null) {
      return parsed;
    }
    if (parsed.getHour() < 1 || parsed.getHour() > 12) {
      throw refusal(text, "mixes the 24-hour clock with AM or PM");
    }
    return parsed.withHour(parsed.getHour() % 12 + (half.equals("pm") ? 12 : 0));
  }

  private static ZoneOffset zone(String text, @Nullable String zone) {
    if (zone == null) {
      return ZoneOffset.UTC;
    }
    Matcher offset = Pattern.compile("([+-])(\\d\\d?):?(\\d\\d)?(?!\\d)").matcher(zone);
    if (offset.find()) {
      int sign = offset.group(1).equals("-") ? -1 : 1;
      int minutes = offset.group(3) == null ? 0 : Integer.parseInt(offset.group(3));
      return ZoneOffset.ofHoursMinutes(sign * Integer.parseInt(offset.group(2)), sign * minutes);
    }
    // Only names with one meaning: CST, IST and BST each stand for several zones.
    return ZoneOffset.ofHours(
        switch (zone) {
          case "z", "ut", "utc", "gmt", "wet" -> 0;
          case "cet", "west" -> 1;
          case "cest", "eet" -> 2;
          case "eest", "msk" -> 3;
          case "hkt" -> 8;
          case "jst", "kst" -> 9;
          case "aest" -> 10;
          case "aedt" -> 11;
          case "nzst" -> 12;
          case "nzdt" -> 13;
          case "edt" -> -4;
          case "est" -> -5;
          case "mdt" -> -6;
          case "mst", "pdt" -> -7;
          case "pst" -> -8;
          default -> throw refusal(text, "has an unknown or ambiguous zone in place of an offset");
        });
  }

  private static IllegalArgumentException refusal(String text, String cause) {
    return new IllegalArgumentException("'" + text + "' " + cause + "; " + CURE);
  }
}
