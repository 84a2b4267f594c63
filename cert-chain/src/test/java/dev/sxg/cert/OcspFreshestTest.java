package dev.sxg.cert;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class OcspFreshestTest {
  private static final OcspTransport DOWN =
      (url, request) -> {
        throw new IOException("down");
      };
  private Instant now = Instant.parse("2027-03-01T00:00:00Z");
  private final DevCa ca = DevCa.create(() -> now);
  private final List<String> warnings = new ArrayList<>();
  private CertChain first;

  @BeforeEach
  void issue() throws IOException {
    first = ca.issue("example.org").chain();
  }

  private CertChain freshest(CertChain given, CertChain held, OcspTransport responder)
      throws IOException {
    return Ocsp.freshest(given, held, responder, () -> now, warnings::add);
  }

  private Report refusal(CertChain given, CertChain held, OcspTransport responder) {
    return assertThrows(SxgException.class, () -> freshest(given, held, responder)).report();
  }

  @Test
  void takesTheNewerAnswerWithoutAsking() throws IOException {
    now = now.plusSeconds(7200);
    CertChain newer = ca.refresh(first);
    assertEquals(newer, freshest(first, newer, DOWN));
    assertEquals(newer, freshest(newer, first, DOWN));
    assertEquals(newer, freshest(CertChain.of(first.certificates()), newer, DOWN));
    assertEquals(first, freshest(first, ca.revoke(ca.issue("example.org").chain()), DOWN));
    assertEquals(List.of(), warnings);
  }

  @Test
  void asksAtTheMidpointAndKeepsWhatHolds() throws IOException {
    now = first.ocsp().orElseThrow().midpoint();
    assertTrue(freshest(first, null, ca.responder()).ocsp().orElseThrow().midpoint().isAfter(now));
    assertEquals(first, freshest(first, null, DOWN));
    assertEquals(1, warnings.size());
    now = first.ocsp().orElseThrow().nextUpdate();
    Report report = refusal(first, null, DOWN);
    assertTrue(report.failed(Reason.OCSP_EXPIRED) && report.failed(Reason.OCSP_UNAVAILABLE));
  }

  @Test
  void aRevocationFromAnywhereIsFinal() throws IOException {
    now = first.ocsp().orElseThrow().midpoint();
    CertChain revoked = ca.revoke(first);
    assertTrue(refusal(revoked, first, ca.responder()).failed(Reason.OCSP_REVOKED));
    assertTrue(refusal(first, revoked, ca.responder()).failed(Reason.OCSP_REVOKED));
    assertTrue(
        refusal(first, null, (url, request) -> revoked.ocsp().orElseThrow().encoded())
            .failed(Reason.OCSP_REVOKED));
  }
}
