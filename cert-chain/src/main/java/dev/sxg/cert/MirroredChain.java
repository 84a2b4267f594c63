package dev.sxg.cert;

import dev.sxg.report.Check;
import dev.sxg.report.SxgException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;

/**
 * A distributor's copy of someone else's chain. It keeps the OCSP answer fresh, which needs no key,
 * and never goes back on a revocation. It judges answers, not trust. Thread-safe.
 */
public final class MirroredChain {
  /** A revocation is noticed this late at most, while the responder can be reached. */
  private static final Duration RECHECK = Duration.ofHours(1);

  private final OcspRefresher refresher;
  private final InstantSource clock;

  private MirroredChain(OcspRefresher refresher, InstantSource clock) {
    this.refresher = refresher;
    this.clock = clock;
  }

  /** Starts from a chain whose certificates the caller trusts. */
  public static MirroredChain of(CertChain chain, OcspTransport responder, InstantSource clock) {
    return new MirroredChain(new OcspRefresher(chain, responder, clock, RECHECK), clock);
  }

  /** Returns the chain with the best answer so far. It is the same object until that changes. */
  public CertChain current() {
    return refresher.kept().chain();
  }

  /** Returns when the answer stops being good, which is in the past if it is not good. */
  public Instant holdsUntil() {
    return refresher.kept().until();
  }

  /** Returns whether the CA has said that the leaf is revoked. */
  public boolean isRevoked() {
    return refresher.kept().revoked();
  }

  /** Takes the answer from anyone's copy, if it is the CA's own on this leaf, and is better. */
  public void offerAnswer(CertChain copy) {
    CertChain held = current();
    OcspAnswer answer = copy.ocsp().orElse(null);
    if (answer != null && !copy.equals(held) && copy.leaf().equals(held.leaf())) {
      try {
        // It is judged under our issuer, as the copy's may be forged.
        refresher.offerAnswer(held.withOcsp(answer.encoded()));
      } catch (SxgException junk) {
        // The answer in hand stays.
      }
    }
  }

  /**
   * Takes the certificates and SCTs of a copy that the caller trusts, with the better answer.
   *
   * @throws IllegalArgumentException if its leaf is another
   */
  public void replace(CertChain trusted) {
    if (!trusted.leaf().equals(current().leaf())) {
      throw new IllegalArgumentException("that chain is for another certificate");
    } else if (!trusted.equals(current())) {
      refresher.replaceCertificates(trusted);
    }
  }

  /** Returns whether {@link #refreshIfDue} would ask the responder. */
  public boolean isDue() {
    return refresher.isDue();
  }

  /** Asks the responder every hour, and more often once the answer is half spent. It blocks. */
  public void refreshIfDue() throws InterruptedException {
    refresher.refreshIfDue();
  }

  /** Returns why the answer is not good, or else why there is no successor to a half-spent one. */
  public Optional<Check> problem() {
    KeptChain kept = refresher.kept();
    Instant now = clock.instant();
    if (!kept.holdsAt(now)) {
      return Optional.of(kept.fault(now));
    }
    return Optional.ofNullable(now.isBefore(kept.due(now)) ? null : refresher.failure());
  }
}
