package dev.sxg.cert.internal.path;

import java.security.cert.X509Certificate;
import java.time.Instant;

/**
 * The time of one validation, in whole seconds. Every rule compares times through it, so it learns
 * the span in which each comparison, and so the verdict, comes out the same. Not thread-safe.
 */
public final class ValidationTime {
  private final long now;
  private long from = Long.MIN_VALUE;
  private long until = Long.MAX_VALUE;

  public ValidationTime(Instant now) {
    this.now = now.getEpochSecond();
  }

  /** Returns whether it is this time or later. */
  public boolean hasReached(Instant time) {
    long second = time.getEpochSecond();
    if (now >= second) {
      from = Math.max(from, second);
      return true;
    }
    until = Math.min(until, second);
    return false;
  }

  public boolean isBefore(X509Certificate certificate) {
    return !hasReached(X509.notBefore(certificate));
  }

  /** The second of notAfter is still inside the validity. */
  public boolean isAfter(X509Certificate certificate) {
    return hasReached(X509.notAfter(certificate).plusSeconds(1));
  }

  public boolean isWithin(X509Certificate certificate) {
    return !isBefore(certificate) && !isAfter(certificate);
  }

  /** Returns the time for a message. A rule that compared with it would escape the span. */
  public Instant instant() {
    return Instant.ofEpochSecond(now);
  }

  /** Returns the first second of the span. */
  public long from() {
    return from;
  }

  /** Returns the first second after the span. */
  public long until() {
    return until;
  }
}
