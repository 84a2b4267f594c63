package dev.sxg.junit;

import static dev.sxg.junit.SxgAssertions.assertFails;
import static dev.sxg.junit.SxgAssertions.assertRefuses;
import static dev.sxg.junit.SxgAssertions.assertValid;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.core.Exchange;
import dev.sxg.core.Expect;
import dev.sxg.core.Payload;
import dev.sxg.core.Signer;
import dev.sxg.core.VerifiedExchange;
import dev.sxg.core.Verifier;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SxgExtension.class)
class SxgKitTest {
  private static final String URL = "https://shop.example/";

  @Test
  void aPageLapsesAfterAWeek(SxgKit kit) throws IOException {
    byte[] page = kit.sign("https://example.org/", "<p>Hello");
    assertValid(kit.verify(page, "https://example.org/"));
    kit.clock().advance(Duration.ofDays(8));
    assertFails(Reason.SIGNATURE_EXPIRED, kit.verify(page, "https://example.org/"));
  }

  @Test
  void thePartsComeFromOneKit(
      SxgKit kit, DevCa ca, Signer signer, Verifier verifier, MovableClock clock)
      throws IOException {
    assertSame(kit.ca(), ca);
    assertSame(kit.clock(), clock);
    assertValid(
        verifier.verify(
            signer.sign(Exchange.of("https://www.example.com/", "text/plain", Payload.of("a"))),
            Expect.anyUrl()));
    clock.set(clock.instant().plus(Duration.ofDays(400)));
    assertValid(kit.verify(kit.sign(URL, "later"), URL));
  }

  @Test
  void eachBrokenExchangeHasOneFault(SxgKit kit) throws IOException {
    assertEquals(List.of(Reason.SIGNATURE_EXPIRED), reasons(kit.verify(kit.expired(URL), URL)));
    assertEquals(List.of(Reason.OCSP_REVOKED), reasons(kit.verify(kit.revoked(URL), URL)));
    assertEquals(List.of(Reason.PAYLOAD_MISMATCH), reasons(kit.verify(kit.tampered(URL), URL)));
    assertEquals(List.of(Reason.CERT_HOST), reasons(kit.verify(kit.wrongHost(URL), URL)));
    assertRefuses(
        Reason.OCSP_REVOKED,
        () -> kit.verifier().open(new ByteArrayInputStream(kit.revoked(URL)), Expect.url(URL)));
  }

  @Test
  void aFailedAssertionPrintsTheReport(SxgKit kit) throws IOException {
    Report revoked = kit.verify(kit.revoked(URL), URL);
    assertTrue(
        assertThrows(AssertionError.class, () -> assertValid(revoked))
            .getMessage()
            .contains(revoked.toString()));
    assertTrue(
        assertThrows(AssertionError.class, () -> assertFails(Reason.CERT_HOST, revoked))
            .getMessage()
            .contains("ocsp.revoked"));
    assertThrows(AssertionError.class, () -> assertRefuses(Reason.CERT_HOST, () -> {}));
  }

  private static List<Reason> reasons(Report report) {
    return report.failures().stream().map(Check::reason).toList();
  }

  @Test
  void anAssertionOnAnOpenExchangeReadsItThrough(SxgKit kit) throws IOException {
    String url = "https://example.org/";
    try (VerifiedExchange page =
        kit.verifier().open(new ByteArrayInputStream(kit.tampered(url)), Expect.url(url))) {
      assertThrows(AssertionError.class, () -> SxgAssertions.assertValid(page));
      SxgAssertions.assertFails(Reason.PAYLOAD_MISMATCH, page);
    }
    try (VerifiedExchange page =
        kit.verifier().open(new ByteArrayInputStream(kit.sign(url, "<p>")), Expect.url(url))) {
      SxgAssertions.assertValid(page);
    }
  }
}
