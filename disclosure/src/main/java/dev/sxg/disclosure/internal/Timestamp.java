package dev.sxg.disclosure.internal;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An RFC 3339 time. An {@code Instant} would lose leap seconds and digits past the ninth, and both
 * decide the order of revisions.
 *
 * @param minute minutes since 1970 in UTC
 * @param second two digits, then those of the fraction without zeros at the end
 */
public record Timestamp(long minute, String second) implements Comparable<Timestamp> {
  private static final int MINUTES_A_DAY = 24 * 60;
  private static final Pattern SYNTAX =
      Pattern.compile(
          "(\\d{4})-(\\d\\d)-(\\d\\d)[Tt](\\d\\d):(\\d\\d):([0-5]\\d|60)(?:\\.(\\d++))?"
              + "(?:[Zz]|([+-])([01]\\d|2[0-3]):([0-5]\\d))");

  public static Optional<Timestamp> parse(String text) {
    Matcher parts = SYNTAX.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    long minute;
    try {
      minute =
          LocalDateTime.of(
                      number(parts, 1),
                      number(parts, 2),
                      number(parts, 3),
                      number(parts, 4),
                      number(parts, 5))
                  .toEpochSecond(ZoneOffset.UTC)
              / 60;
    } catch (DateTimeException e) {
      return Optional.empty();
    }
    if (parts.group(8) != null) {
      int offset = number(parts, 9) * 60 + number(parts, 10);
      minute += parts.group(8).equals("+") ? -offset : offset;
    }
    if (number(parts, 6) == 60 && Math.floorMod(minute + 1, MINUTES_A_DAY) != 0) {
      return Optional.empty();
    }
    String fraction = Objects.requireNonNullElse(parts.group(7), "");
    int end = fraction.length();
    while (end > 0 && fraction.charAt(end - 1) == '0') {
      end--;
    }
    return Optional.of(new Timestamp(minute, parts.group(6) + fraction.substring(0, end)));
  }

  private static int number(Matcher parts, int group) {
    return Integer.parseInt(parts.group(group));
  }

  /** The nearest earlier time that has no leap second and nothing finer than a nanosecond. */
  public Instant toInstant() {
    String digits = second + "000000000";
    int whole = Math.min(59, Integer.parseInt(digits.substring(0, 2)));
    return Instant.ofEpochSecond(minute * 60 + whole, Integer.parseInt(digits.substring(2, 11)));
  }

  @Override
  public int compareTo(Timestamp other) {
    return minute == other.minute
        ? second.compareTo(other.second)
        : Long.compare(minute, other.minute);
  }
}
