package dev.sxg.jetty.cache.internal.store;

import dev.sxg.cert.CertChain;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What has been found out about a stored exchange since the start, and when to look again. */
public final class Schedule {
  private volatile @Nullable Proof proof;
  private volatile boolean used;
  private volatile long checkAt = Long.MAX_VALUE;
  private volatile long sweepAt = Long.MAX_VALUE;

  /** That the exchange verified with this very chain, at this time, and for how long it will. */
  public record Proof(CertChain chain, long from, long until) {}

  Schedule() {}

  public @Nullable Proof proof() {
    return proof;
  }

  public void prove(Proof found) {
    proof = found;
  }

  /** Sets when a reader's request has the publisher asked, and when it is asked without one. */
  public synchronized void plan(Instant onRequest, Instant unasked) {
    checkAt = onRequest.getEpochSecond();
    sweepAt = unasked.getEpochSecond();
  }

  /** Puts both times off until then, if they are sooner. */
  public synchronized void postpone(Instant until) {
    checkAt = Math.max(checkAt, until.getEpochSecond());
    sweepAt = Math.max(sweepAt, until.getEpochSecond());
  }

  public boolean isPlanned() {
    return checkAt != Long.MAX_VALUE;
  }

  public boolean isDue(Instant now) {
    return now.getEpochSecond() >= checkAt;
  }

  /** Returns whether it is in use, and has to be fetched again lest it lapse. */
  public boolean isDueUnasked(Instant now) {
    return used && now.getEpochSecond() >= sweepAt;
  }

  public void markUsed() {
    if (!used) {
      used = true;
    }
  }

  /** Returns when it is due or lapses, whichever is first. */
  public Instant nextEvent() {
    Proof known = proof;
    return Instant.ofEpochSecond(known == null ? 0 : Math.min(checkAt, known.until()));
  }
}
