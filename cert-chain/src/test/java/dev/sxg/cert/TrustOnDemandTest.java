package dev.sxg.cert;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.Verdict;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class TrustOnDemandTest {
  private static final Instant NOW = Instant.parse("2027-03-01T00:00:00Z");
  private final DevCa ca = DevCa.create(() -> NOW);
  private int loads;
  private boolean down;
  private final TrustPolicy policy =
      TrustPolicy.roots(List.of(ca.root()))
          .requireTransparencyFrom(
              () -> {
                loads++;
                if (down) {
                  throw new IOException("timed out");
                }
                return ca.logs();
              });

  private Report check(TrustPolicy trust, CertChain chain, int seconds) {
    return Report.of(null, trust.check(chain, "example.org", NOW.plusSeconds(seconds)));
  }

  @Test
  void anUntrustedChainNeedsNoLogs() throws IOException {
    CertChain stranger = DevCa.create(() -> NOW).issue("example.org").chain();

    for (TrustPolicy trust :
        List.of(policy, TrustPolicy.roots(List.of(ca.root())).transparencyUnavailable("offline"))) {
      Report report = check(trust, stranger, 0);
      assertEquals(
          List.of(Reason.CERT_UNTRUSTED), report.failures().stream().map(Check::reason).toList());
      assertTrue(DevCa.isUntrustedIn(report.failures().get(0)));
    }
    assertEquals(0, loads);
    assertFalse(
        DevCa.isUntrustedIn(
            Check.failed(Reason.CERT_UNTRUSTED, "", "").with("issuer", "CN=Other")));
  }

  @Test
  void aFailureIsRememberedForAMinuteAndAListForGood() throws IOException {
    CertChain chain = ca.issue("example.org").chain();
    down = true;
    Report report = check(policy, chain, 0);
    assertEquals(Verdict.UNDETERMINED, report.verdict());
    assertEquals("timed out", report.failures().get(0).message());
    down = false;
    assertTrue(check(policy, chain, 59).failed(Reason.SCT_LOGS_UNAVAILABLE));
    assertEquals(1, loads);
    assertTrue(check(policy, chain, 60).isValid());
    assertTrue(check(policy, ca.issue("example.org").chain(), 3600).isValid());
    assertEquals(2, loads);
  }
}
