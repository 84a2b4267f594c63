package dev.sxg.cert.internal.support;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time in their usual spellings: 7d, 1h30m, 1.5h, 7 days, 3600, PT1H. */
public final class Durations {
  private static final String NUMBER = "(\\d+(?:\\.\\d+)?|\\.\\d+)";
  private static final Pattern TERM =
      Pattern.compile(NUMBER + "\\s*([a-z]*)(?:,?\\s+and\\s+|,\\s+|\\s*)");
  private static final int LONGEST_TEXT = 100;
  private static final long MINUTE = 60;
  private static final long HOUR = 60 * MINUTE;
  private static final long DAY = 24 * HOUR;
  private static final long WEEK = 7 * DAY;
  private static final long MOST_DAYS = 100 * 365;

  private Durations() {}

  /**
   * Reads a duration from zero to 100 years.
   *
   * @throws IllegalArgumentException with the cause and the cure
   */
  public static Duration parse(String text) {
    if (text.length() > LONGEST_TEXT) {
      throw refusal(text.substring(0, LONGEST_TEXT) + "...", "is not a duration");
    }
    String plain = text.replace('\u00a0', ' ').strip().toLowerCase(Locale.ROOT);
    Duration duration = plain.startsWith("p") ? iso(text, plain) : terms(text, plain);
    if (duration.isNegative()) {
      throw refusal(text, "is negative");
    }
    if (duration.compareTo(Duration.ofDays(MOST_DAYS)) > 0) {
      throw refusal(text, "is more than 100 years");
    }
    return duration;
  }

  private static Duration iso(String text, String plain) {
    if (plain.endsWith("w")) {
      return terms(text, plain.substring(1));
    }
    try {
      return Duration.parse(plain);
    } catch (DateTimeParseException e) {
      throw refusal(text, "is not a duration in weeks, days, hours, minutes or seconds");
    }
  }

  private static Duration terms(String text, String plain) {
    if (plain.startsWith("-")) {
      throw refusal(text, "is negative");
    }
    Matcher term = TERM.matcher(plain);
    Duration sum = Duration.ZERO;
    int at = 0;
    do {
      if (!term.region(at, plain.length()).lookingAt()) {
        throw refusal(text, "is not a duration");
      }
      // Only a number that stands alone means seconds: 1h30 would be read as minutes by its writer.
      if (term.group(2).isEmpty() && (at > 0 || term.end() < plain.length())) {
        throw refusal(text, "has a number with no unit");
      }
      BigDecimal millis = new BigDecimal(term.group(1)).multiply(millis(text, term.group(2)));
      sum = sum.plusMillis(millis.min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue());
      at = term.end();
    } while (at < plain.length());
    return sum;
  }

  private static BigDecimal millis(String text, String unit) {
    return BigDecimal.valueOf(
        switch (unit) {
          case "ms", "millisecond", "milliseconds" -> 1;
          case "", "s", "sec", "secs", "second", "seconds" -> 1000;
          case "m", "min", "mins", "minute", "minutes" -> 1000 * MINUTE;
          case "h", "hr", "hrs", "hour", "hours" -> 1000 * HOUR;
          case "d", "day", "days" -> 1000 * DAY;
          case "w", "wk", "wks", "week", "weeks" -> 1000 * WEEK;
          default -> throw refusal(text, "has a unit other than w, d, h, m, s or ms");
        });
  }

  private static IllegalArgumentException refusal(String text, String cause) {
    return new IllegalArgumentException(
        "'" + text + "' " + cause + "; write it like 7d, 36h, 1h30m or 90s");
  }
}
