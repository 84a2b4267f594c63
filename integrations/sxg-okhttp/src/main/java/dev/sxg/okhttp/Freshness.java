package dev.sxg.okhttp;

import dev.sxg.core.internal.http.CacheControl;
import dev.sxg.core.internal.http.Tokens;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.OptionalLong;
import okhttp3.Headers;

/** RFC 7234, section 4.2, for a private cache that uses no heuristics. */
final class Freshness {
  /** No OCSP answer lasts longer, so no chain is of use for longer. */
  private static final long LONGEST = Duration.ofDays(7).toSeconds();

  private Freshness() {}

  /** Returns the first instant at which an answer that was asked for at {@code now} is stale. */
  static Instant staleAt(Headers headers, Instant now) {
    CacheControl control = CacheControl.parse(joined(headers, "Cache-Control"));
    if (!control.isWellFormed()
        || control.has("no-store")
        || control.has("no-cache")
        || Tokens.split(joined(headers, "Vary")).contains("*")) {
      return now;
    }
    Instant date = Objects.requireNonNullElse(headers.getInstant("Date"), now);
    Instant expires = headers.getInstant("Expires");
    long lifetime = expires == null ? 0 : Duration.between(date, expires).toSeconds();
    if (control.has("max-age")) {
      lifetime = control.seconds("max-age").orElse(0);
    }
    // Age has the syntax of a directive's argument.
    OptionalLong stated = CacheControl.parse("age=" + joined(headers, "Age")).seconds("age");
    long age = Math.max(stated.orElse(0), Duration.between(date, now).toSeconds());
    return now.plusSeconds(Math.min(lifetime - age, LONGEST));
  }

  private static String joined(Headers headers, String name) {
    return String.join(", ", headers.values(name));
  }
}
