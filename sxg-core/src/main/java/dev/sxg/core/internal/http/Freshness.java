package dev.sxg.core.internal.http;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** RFC 9111, section 4.2, for a cache that makes no guesses. Header names are in lower case. */
public final class Freshness {
  /** The three forms of RFC 9110, section 5.6.7, and that of cookies, after the day's name. */
  private static final List<DateTimeFormatter> DATES =
      List.of(
          DateTimeFormatter.RFC_1123_DATE_TIME,
          format("d MMM uuuu HH:mm:ss 'UTC'"),
          format("d-MMM-[uuuu][uu] HH:mm:ss 'GMT'"),
          format("MMM ppd HH:mm:ss uuuu"));

  /**
   * A "+" adds time for stale use. A ";" aims the directive at another device, so it is not ours.
   */
  private static final Pattern SURROGATE_AGE =
      Pattern.compile(
          "(?:^|,)\\s*+(max-age=\\d++)(?:\\+\\d++)?\\s*+(?:,|$)", Pattern.CASE_INSENSITIVE);

  private Freshness() {}

  /** Returns for how many seconds from its making a response is fresh in a shared cache. */
  public static long sharedLifetime(Map<String, String> headers, Instant now) {
    CacheControl cache = CacheControl.parse(headers.getOrDefault("cache-control", ""));
    return cache.has("private")
        ? 0
        : lifetime(cache, cache.has("s-maxage") ? "s-maxage" : "max-age", headers, now);
  }

  /**
   * Returns until when a CDN may use the response to a request made at {@code asked}. A header
   * meant for CDNs goes before Cache-Control (RFC 9213), and the age is the greater of what Age and
   * Date give (RFC 9111, 4.2.3).
   */
  public static Instant atEdgeUntil(Map<String, String> headers, Instant asked) {
    long second = asked.getEpochSecond();
    long age = Math.max(statedAge(headers), second - second(headers, "date", second));
    return asked.plusSeconds(Math.max(0, edgeLifetime(headers, asked) - age));
  }

  private static long edgeLifetime(Map<String, String> headers, Instant now) {
    String targeted = headers.getOrDefault("cdn-cache-control", "");
    if (!targeted.isBlank()) {
      return sharedLifetime(Map.of("cache-control", targeted), now);
    }
    Matcher surrogate = SURROGATE_AGE.matcher(headers.getOrDefault("surrogate-control", ""));
    return surrogate.find()
        ? sharedLifetime(Map.of("cache-control", surrogate.group(1)), now)
        : sharedLifetime(headers, now);
  }

  /** Returns for how many more seconds a private cache may use a response that it has just got. */
  public static long privateRemainder(Map<String, String> headers, Instant now) {
    CacheControl cache = CacheControl.parse(headers.getOrDefault("cache-control", ""));
    if (!cache.isWellFormed() || Tokens.split(headers.getOrDefault("vary", "")).contains("*")) {
      return 0;
    }
    long sinceDate = now.getEpochSecond() - second(headers, "date", now.getEpochSecond());
    return Math.max(
        0, lifetime(cache, "max-age", headers, now) - Math.max(statedAge(headers), sinceDate));
  }

  /** Returns the seconds that Age gives, or 0. */
  private static long statedAge(Map<String, String> headers) {
    // Age has the syntax of a directive's argument.
    return CacheControl.parse("age=" + headers.getOrDefault("age", "")).seconds("age").orElse(0);
  }

  private static long lifetime(
      CacheControl cache, String directive, Map<String, String> headers, Instant now) {
    if (cache.has("no-store")
        || (cache.has("no-cache") && cache.fieldNames("no-cache").isEmpty())) {
      return 0;
    }
    return cache.has(directive)
        ? cache.seconds(directive).orElse(0)
        : Math.max(
            0, second(headers, "expires", 0) - second(headers, "date", now.getEpochSecond()));
  }

  private static long second(Map<String, String> headers, String name, long otherwise) {
    String date = headers.get(name);
    if (date == null) {
      return otherwise;
    }
    String afterDay = date.substring(date.indexOf(' ') + 1);
    for (DateTimeFormatter form : DATES) {
      try {
        return form.parse(afterDay, Instant::from).getEpochSecond();
      } catch (DateTimeParseException e) {
        // The next form may fit.
      }
    }
    return otherwise;
  }

  private static DateTimeFormatter format(String pattern) {
    return new DateTimeFormatterBuilder()
        .parseCaseInsensitive()
        .appendPattern(pattern)
        .toFormatter(Locale.US)
        .withZone(ZoneOffset.UTC);
  }
}
