package dev.sxg.site.internal.publisher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.OcspTransport;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ChainStaplerTest {
  private static final OcspTransport DOWN =
      (url, request) -> {
        throw new IOException("connection refused");
      };

  private final List<String> warnings = new ArrayList<>();
  private Instant now = Instant.parse("2030-03-01T00:00:00Z");
  private final DevCa ca = DevCa.create(() -> now);
  private DevCa.Identity identity;
  private CertChain chain;

  @BeforeEach
  void issue() throws IOException {
    identity = ca.issue("example.org");
    chain = identity.chain();
  }

  @Test
  void asksFromTheMidpointOn() throws IOException {
    now = chain.ocsp().orElseThrow().midpoint().minusSeconds(1);
    assertEquals(chain, with(ca.responder()).freshest(chain, null));
    now = now.plusSeconds(1);
    assertTrue(lapses(with(ca.responder()).freshest(chain, null)).isAfter(lapses(chain)));
    assertEquals(List.of(), warnings);
  }

  @Test
  void theNewerOfTheGivenAndThePublishedAnswerWins() throws IOException {
    now = now.plus(Duration.ofDays(1));
    CertChain newer = ca.refresh(chain);
    assertEquals(newer, with(DOWN).freshest(chain, newer));
    assertEquals(newer, with(DOWN).freshest(newer, chain));
    assertEquals(
        lapses(newer), lapses(with(DOWN).freshest(CertChain.of(chain.certificates()), newer)));
    assertEquals(List.of(), warnings);
  }

  @Test
  void aFailedOrJunkResponderKeepsAnAnswerThatHolds() throws IOException {
    now = now.plus(Duration.ofDays(5));
    byte[] unauthorized = {0x30, 3, 0x0a, 1, 6};
    List<OcspTransport> broken =
        List.of(DOWN, (url, request) -> "<html>".getBytes(UTF_8), (url, request) -> unauthorized);
    for (OcspTransport responder : broken) {
      assertEquals(chain, with(responder).freshest(chain, null));
    }
    assertEquals(3, warnings.size());
  }

  @Test
  void aLapsedAnswerIsNeverKept() {
    now = now.plus(Duration.ofDays(8));
    Report report =
        assertThrows(SxgException.class, () -> with(DOWN).freshest(chain, chain)).report();
    assertTrue(report.failed(Reason.OCSP_EXPIRED) && report.failed(Reason.OCSP_UNAVAILABLE));
  }

  @Test
  void anAnswerLeftFromAnotherCertificateIsReplacedQuietly() throws IOException {
    CertChain bare = CertChain.of(chain.certificates());
    CertChain stapled = with(ca.responder()).freshest(bare, ca.issue("example.org").chain());
    assertEquals(chain.leaf(), stapled.leaf());
    assertTrue(stapled.checkOcsp(now).stream().noneMatch(Check::isFailed));
    assertEquals(List.of(), warnings);
  }

  @Test
  void aRevocationFromAnySourceStopsSigning() throws IOException {
    now = now.plus(Duration.ofDays(5));
    CertChain revoked = ca.revoke(chain);
    byte[] answer = revoked.ocsp().orElseThrow().encoded();
    Publisher elsewhere = new Publisher(identity.key(), revoked, DOWN, () -> now, Duration.ZERO);
    for (SxgException refusal :
        List.of(
            assertThrows(
                SxgException.class, () -> with((url, request) -> answer).freshest(chain, null)),
            assertThrows(SxgException.class, () -> with(ca.responder()).freshest(revoked, chain)),
            assertThrows(SxgException.class, () -> with(ca.responder()).freshest(chain, revoked)),
            assertThrows(
                SxgException.class,
                () -> elsewhere.builder("https://cdn.example/c", warnings::add)))) {
      assertEquals(Reason.OCSP_REVOKED, refusal.reason());
    }
  }

  @Test
  void warnsInTheCertificatesLastWeek() {
    now = chain.leaf().getNotAfter().toInstant().minus(Duration.ofDays(7));
    with(DOWN).publisher().warnOfEnd(warnings::add);
    assertEquals(0, warnings.size());
    now = now.plusSeconds(1);
    with(DOWN).publisher().warnOfEnd(warnings::add);
    assertEquals(1, warnings.size());
  }

  private ChainStapler with(OcspTransport responder) {
    return new ChainStapler(
        new Publisher(identity.key(), chain, responder, () -> now, Duration.ZERO), warnings::add);
  }

  private static Instant lapses(CertChain chain) {
    return chain.ocsp().orElseThrow().nextUpdate();
  }
}
