package dev.sxg.site.internal.lint;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Ocsp;
import dev.sxg.cert.OcspTransport;
import dev.sxg.cert.internal.path.ChainOrder;
import dev.sxg.cert.internal.path.Hosts;
import dev.sxg.cert.internal.path.LeafRules;
import dev.sxg.cert.internal.path.Moment;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.core.internal.rules.KeyRules;
import dev.sxg.report.Check;
import dev.sxg.report.Diagnosis;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects what makes a certificate and key fit for signing, or not. Not thread-safe. */
public final class Doctor {
  /** A week of signatures, and a day to act. */
  private static final Duration RENEW_BEFORE = Duration.ofDays(8);

  private final List<Check> checks = new ArrayList<>();
  private final List<Check> advice = new ArrayList<>();
  private final X509Certificate leaf;
  private final Instant now;
  private @Nullable CertChain chain;

  /** Examines certificates that may not even form a chain. */
  public Doctor(List<X509Certificate> certificates, @Nullable String host, Instant now) {
    this.leaf = ChainOrder.leafOf(certificates);
    this.now = now;
    checks.addAll(LeafRules.check(leaf, host, new Moment(now)));
    try {
      chain = CertChain.of(certificates);
      checks.add(Check.passed(Reason.CHAIN_MISSING_ISSUER));
    } catch (SxgException e) {
      checks.addAll(e.report().failures());
    }
    Instant end = X509.notAfter(leaf);
    if (!end.isBefore(now)) {
      advice.add(
          Rules.require(
              end.isAfter(now.plus(RENEW_BEFORE)),
              Rules.CERT_NEAR_EXPIRY,
              "the certificate expires at " + end,
              "get the next one, and move to it with sxg renew"));
    }
  }

  public void checkKey(PublicKey key) {
    checks.add(KeyRules.check(key, leaf));
  }

  /** Notes what stopped a rule from being applied. */
  public void add(Check check) {
    checks.add(check);
  }

  /**
   * Checks the stapled answer, or else asks for one. Only a revocation makes the certificate unfit:
   * signing fetches a new answer when it needs one.
   */
  public void checkOcsp(@Nullable CertChain stapled, @Nullable OcspTransport responder)
      throws IOException {
    List<Check> found;
    if (stapled != null && stapled.ocsp().isPresent()) {
      found = stapled.checkOcsp(now);
    } else if (chain == null || responder == null) {
      found =
          List.of(
              Check.skipped(
                  Reason.OCSP_REVOKED, "no answer is stapled, and the responder was not asked"));
    } else {
      try {
        found = Ocsp.staple(chain, responder, () -> now).checkOcsp(now);
      } catch (SxgException e) {
        found = e.report().failures();
      }
    }
    found.forEach(
        check -> (check.reason().equals(Reason.OCSP_REVOKED) ? checks : advice).add(check));
  }

  /** CAA binds only the CA, at the next issuance, so it is advice. */
  public void checkCaa(@Nullable Caa caa) {
    advice.addAll(
        caa == null
            ? List.of(Check.skipped(Rules.CAA, "DNS was not asked"))
            : caa.check(Hosts.of(leaf)));
  }

  public Diagnosis diagnosis() {
    return Diagnosis.of(null, checks, advice);
  }
}
