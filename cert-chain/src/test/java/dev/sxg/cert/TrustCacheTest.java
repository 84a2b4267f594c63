package dev.sxg.cert;

import static dev.sxg.cert.Chains.assertFails;
import static dev.sxg.cert.Chains.assertPasses;
import static dev.sxg.cert.Chains.chain;
import static dev.sxg.cert.Chains.stapled;
import static dev.sxg.cert.Chains.trusting;
import static dev.sxg.cert.Party.HOST;
import static dev.sxg.cert.Party.ISSUER;
import static dev.sxg.cert.Party.LEAF;
import static dev.sxg.cert.Party.NOW;
import static dev.sxg.cert.Party.ROOT;
import static dev.sxg.cert.Party.ca;
import static dev.sxg.cert.Party.day;
import static dev.sxg.cert.Party.leaf;
import static dev.sxg.cert.Party.responder;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.path.ValidationTime;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrustCacheTest {
  private final TrustPolicy policy = trusting(ROOT);
  private final CertChain good = stapled(LEAF, ISSUER);

  @Test
  void aCachedChainIsRefusedTheSecondItsAnswerLapses() throws IOException {
    List<Check> first = policy.check(good, HOST, NOW);
    assertPasses(first);
    assertSame(first, policy.check(CertChain.parse(good.encoded()), HOST, day(3).minusNanos(1)));
    assertFails(policy.check(good, HOST, day(3)), Reason.OCSP_EXPIRED);
    assertSame(first, policy.check(good, HOST, day(-1)));
    assertFails(policy.check(good, HOST, day(-1).minusNanos(1)), Reason.OCSP_NOT_YET_VALID);
  }

  @Test
  void whatAChainRemembersForSignersEndsOnTimeAndStaysWithItsHost() {
    List<Check> answer = good.checkOcsp(NOW);
    assertPasses(answer);
    assertSame(answer, good.checkOcsp(day(3).minusNanos(1)));
    assertFails(good.checkOcsp(day(3)), Reason.OCSP_EXPIRED);

    Instant end = good.leaf().getNotAfter().toInstant();
    List<Check> leaf = good.checkForSigning(HOST, NOW);
    assertPasses(leaf);
    assertSame(leaf, good.checkForSigning(HOST, end));
    assertFails(good.checkForSigning(HOST, end.plusSeconds(1)), Reason.CERT_EXPIRED);
    assertFails(good.checkForSigning("other.test", NOW), Reason.CERT_HOST);
  }

  @Test
  void anEntryEndsWithWhicheverCertificateEndsFirst() {
    Instant start = NOW.minusSeconds(60);
    Instant end = NOW.plusSeconds(60);
    Party leaf = leaf().valid(start, end).by(ISSUER);
    Answer answer = new Answer(leaf, ISSUER);
    answer.producedAt = NOW;
    assertHoldsForTwoMinutes(
        policy,
        chain(answer.encoded(), leaf, ISSUER),
        Reason.CERT_NOT_YET_VALID,
        Reason.CERT_EXPIRED);
    Party issuer = ca("Issuer").keys(ISSUER.keys()).valid(start, end).by(ROOT);
    assertHoldsForTwoMinutes(
        policy, stapled(LEAF, issuer), Reason.CERT_ISSUER_EXPIRED, Reason.CERT_ISSUER_EXPIRED);
    Party root = ca("Root").keys(ROOT.keys()).valid(start, end).selfSigned();
    assertHoldsForTwoMinutes(
        trusting(root), good, Reason.CERT_ISSUER_EXPIRED, Reason.CERT_ISSUER_EXPIRED);
    Answer delegated = new Answer(LEAF, ISSUER);
    delegated.delegateTo(responder().valid(start, end).by(ISSUER));
    assertHoldsForTwoMinutes(
        policy,
        chain(delegated.encoded(), LEAF, ISSUER),
        Reason.OCSP_RESPONDER,
        Reason.OCSP_RESPONDER);
  }

  @Test
  void neverCrossesHostsChainsOrPolicies() throws IOException {
    // These two hosts have one hash code.
    CertChain colliding = stapled(leaf().hosts("an.example").by(ISSUER), ISSUER);
    assertPasses(policy.check(colliding, "an.example", NOW));
    assertFails(policy.check(colliding, "c0.example", NOW), Reason.CERT_HOST);
    TrustPolicy.Roots roots = TrustPolicy.roots(List.of(ROOT.certificate()));
    assertPasses(roots.skipTransparency().check(good, HOST, NOW));
    assertFails(
        roots
            .requireTransparency(DevCa.create(InstantSource.fixed(NOW)).logs())
            .check(good, HOST, NOW),
        Reason.SCT_POLICY);
    assertFails(trusting(ca("Other").selfSigned()).check(good, HOST, NOW), Reason.CERT_UNTRUSTED);
    assertPasses(policy.check(good, HOST, NOW));
    assertFails(policy.check(CertChain.of(good.certificates()), HOST, NOW), Reason.OCSP_MISSING);
  }

  @Test
  void aRefusalQuotesItsOwnTime() {
    for (Instant time : List.of(day(4), day(5))) {
      Check lapsed =
          policy.check(good, HOST, time).stream().filter(Check::isFailed).findFirst().orElseThrow();
      assertEquals(time.toString(), lapsed.values().get("now"));
    }
  }

  @Test
  void isBounded() {
    TrustCache cache = new TrustCache();
    var always = new ValidationTime(NOW);
    IntStream.rangeClosed(0, TrustCache.CAPACITY)
        .forEach(i -> cache.put(good, "h" + i, always, List.of()));
    long held =
        IntStream.rangeClosed(0, TrustCache.CAPACITY)
            .filter(i -> cache.get(good, "h" + i, NOW) != null)
            .count();
    assertTrue(held > 0 && held <= TrustCache.CAPACITY);
    cache.put(good, "h".repeat(255), always, List.of());
    assertEquals(null, cache.get(good, "h".repeat(255), NOW));
  }

  private static void assertHoldsForTwoMinutes(
      TrustPolicy policy, CertChain chain, Reason before, Reason after) {
    List<Check> first = policy.check(chain, HOST, NOW);
    assertPasses(first);
    assertSame(first, policy.check(chain, HOST, NOW.plusSeconds(60)));
    assertSame(first, policy.check(chain, HOST, NOW.minusSeconds(60)));
    assertFails(policy.check(chain, HOST, NOW.plusSeconds(61)), after);
    assertFails(policy.check(chain, HOST, NOW.minusSeconds(61)), before);
  }
}
