package dev.sxg.cert;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Keeps one certificate's OCSP answer fresh. Readers never wait for the responder. */
final class OcspRefresher {
  private static final long FIRST_PAUSE_MILLIS = 1_000;
  private static final long LONGEST_PAUSE_MILLIS = 600_000;
  private static final long PATIENCE_SECONDS = 5;

  private final OcspTransport transport;
  private final InstantSource clock;
  private final Duration recheck;
  private final Lock asking = new ReentrantLock();
  private volatile KeptChain kept;
  private volatile Instant due;
  private volatile @Nullable Check failure;
  private long pauseMillis = FIRST_PAUSE_MILLIS;

  OcspRefresher(CertChain chain, OcspTransport transport, InstantSource clock, Duration recheck) {
    this.transport = transport;
    this.clock = clock;
    this.recheck = recheck;
    Instant now = clock.instant();
    this.kept = KeptChain.judge(chain, now);
    this.due = nextTurn(kept, recheck, now);
  }

  KeptChain kept() {
    return kept;
  }

  /** Returns why the last request brought no answer, if it did not. */
  @Nullable Check failure() {
    return failure;
  }

  /** Takes the operator's copy of the same leaf, and keeps whichever answer is better. */
  synchronized void replaceCertificates(CertChain chain) {
    Instant now = clock.instant();
    swap(KeptChain.judge(chain, now).withBetterAnswer(kept, now), now);
  }

  /** Takes the answer of another copy of the same leaf, if it is better. */
  synchronized void offerAnswer(CertChain chain) {
    Instant now = clock.instant();
    swap(kept.withBetterAnswer(KeptChain.judge(chain, now), now), now);
  }

  boolean isDue() {
    return !clock.instant().isBefore(due);
  }

  /** Asks the responder if it is time to. Waits a little for a request that is under way. */
  void refreshIfDue() throws InterruptedException {
    if (!isDue() || !asking.tryLock(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
      return;
    }
    try {
      if (isDue()) {
        ask();
      }
    } finally {
      asking.unlock();
    }
  }

  private void ask() {

    Check fault = null;
    try {
      offerAnswer(Ocsp.askAgain(kept, transport, clock).chain());
    } catch (SxgException e) {
      fault = e.report().failures().get(0);

    } catch (IOException | RuntimeException e) {
      fault =
          Check.failed(
              Reason.OCSP_UNAVAILABLE,
              "the OCSP responder could not be asked: " + e,
              "see that it can be reached");
    }
    schedule(fault);
  }

  /** A responder that repeats a half-spent answer is backed off from like one that fails. */
  private synchronized void schedule(@Nullable Check fault) {
    Instant now = clock.instant();
    Instant turn = nextTurn(kept, recheck, now);
    failure = kept.revoked() ? null : fault;
    if (kept.revoked() || (fault == null && turn.isAfter(now))) {
      due = turn;
      return;
    }
    // The jitter keeps replicas from asking in step.
    due = now.plusMillis(ThreadLocalRandom.current().nextLong(pauseMillis / 2, pauseMillis + 1));
    pauseMillis = Math.min(pauseMillis * 2, LONGEST_PAUSE_MILLIS);
  }

  private void swap(KeptChain next, Instant now) {
    if (!next.chain().equals(kept.chain())) {
      kept = next;
      due = nextTurn(next, recheck, now);
      failure = null;
    }
    if (next.due(now).isAfter(now)) {
      pauseMillis = FIRST_PAUSE_MILLIS;
    }
  }

  private static Instant nextTurn(KeptChain kept, Duration recheck, Instant now) {
    Instant due = kept.due(now);
    return kept.revoked() || due.isBefore(now.plus(recheck)) ? due : now.plus(recheck);
  }
}
