package dev.sxg.cert;

import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A chain, with its OCSP answer judged once so that each request only compares times.
 *
 * @param from when it may first be signed with
 * @param until when it may no longer be signed with; not after {@code from} if it never may
 * @param revoked whether the CA itself says that the leaf is revoked
 */
record KeptChain(CertChain chain, Instant from, Instant until, boolean revoked) {
  /** An exchange must still verify when it arrives. */
  private static final Duration TIME_IN_TRANSIT = Duration.ofSeconds(2);

  /** Faults that cast no doubt on who wrote the answer, or on which certificate it is about. */
  private static final Set<Reason> AUTHENTIC_DESPITE =
      Set.of(
          Reason.OCSP_REVOKED,
          Reason.OCSP_LIFETIME,
          Reason.OCSP_EXPIRED,
          Reason.OCSP_NOT_YET_VALID,
          Reason.OCSP_PRODUCED_AT,
          Reason.OCSP_FORM_FOR_BROWSER);

  static KeptChain judge(CertChain chain, Instant now) {
    OcspAnswer answer = chain.ocsp().orElse(null);
    if (answer == null) {
      return new KeptChain(chain, Instant.MIN, Instant.MIN, false);
    }
    Instant from = later(answer.thisUpdate(), X509.notBefore(chain.leaf()));
    Instant first = later(from, now);
    List<Reason> faults = faults(chain, first);
    if (!faults.isEmpty()) {
      boolean revoked =
          faults.contains(Reason.OCSP_REVOKED) && AUTHENTIC_DESPITE.containsAll(faults);
      return new KeptChain(chain, Instant.MIN, Instant.MIN, revoked);
    }
    Instant end = earlier(lapse(chain, first, answer.nextUpdate()), X509.notAfter(chain.leaf()));
    end = earlier(end, X509.issuerOfLeaf(chain.certificates()).map(X509::notAfter).orElse(end));
    return new KeptChain(chain, from, end.minus(TIME_IN_TRANSIT), false);
  }

  boolean holdsAt(Instant now) {
    return !now.isBefore(from) && now.isBefore(until);
  }

  /** Returns when to ask for the next answer. A revocation is final. */
  Instant due(Instant now) {
    if (revoked) {
      return Instant.MAX;
    }
    return holdsAt(now) ? earlier(chain.ocsp().orElseThrow().midpoint(), until) : now;
  }

  /** Returns these certificates and SCTs with the better of this answer and the other's. */
  KeptChain withBetterAnswer(KeptChain other, Instant now) {
    if (!other.beats(this, now)) {
      return this;
    }
    try {
      return judge(chain.withOcsp(other.chain.ocsp().orElseThrow().encoded()), now);
    } catch (SxgException e) {
      return other;
    }
  }

  /** Says why it may not be signed with, given that it may not. */
  Check fault(Instant now) {
    List<Check> failures =
        Stream.concat(chain.checkForSigning(null, now).stream(), chain.checkOcsp(now).stream())
            .filter(Check::isFailed)
            .filter(check -> !revoked || check.reason().equals(Reason.OCSP_REVOKED))
            .toList();
    return failures.isEmpty()
        ? Check.failed(
            Reason.OCSP_EXPIRED,
            "the OCSP answer, or a certificate that it rests on, is at its end",
            "see that the CA's responder can be reached, or renew the certificate")
        : failures.get(0);
  }

  private boolean beats(KeptChain other, Instant now) {
    if (revoked || other.revoked) {
      return !other.revoked;
    }
    if (holdsAt(now) != other.holdsAt(now)) {
      return holdsAt(now);
    }
    return issued().isAfter(other.issued());
  }

  private Instant issued() {
    return chain.ocsp().map(OcspAnswer::thisUpdate).orElse(Instant.MIN);
  }

  /** A delegated responder's certificate may run out before its answer does. */
  private static Instant lapse(CertChain chain, Instant good, Instant nextUpdate) {
    long holds = good.getEpochSecond();
    long fails = nextUpdate.getEpochSecond();
    for (long probe = fails - 1; probe > holds; probe = holds + (fails - holds) / 2) {
      if (faults(chain, Instant.ofEpochSecond(probe)).isEmpty()) {
        holds = probe;
      } else {
        fails = probe;
      }
    }
    return Instant.ofEpochSecond(fails);
  }

  private static List<Reason> faults(CertChain chain, Instant at) {
    return chain.checkOcsp(at).stream().filter(Check::isFailed).map(Check::reason).toList();
  }

  private static Instant earlier(Instant a, Instant b) {
    return a.isBefore(b) ? a : b;
  }

  private static Instant later(Instant a, Instant b) {
    return a.isAfter(b) ? a : b;
  }
}
