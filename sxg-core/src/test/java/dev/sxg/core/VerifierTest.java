package dev.sxg.core;

import static dev.sxg.core.Fixture.CA;
import static dev.sxg.core.Fixture.CERT_URL;
import static dev.sxg.core.Fixture.NOW;
import static dev.sxg.core.Fixture.PAGE;
import static dev.sxg.core.Fixture.PUBLISHER;
import static dev.sxg.core.Fixture.URL;
import static dev.sxg.core.Fixture.assertFails;
import static dev.sxg.core.Fixture.assertRefused;
import static dev.sxg.core.Fixture.assertValid;
import static dev.sxg.core.Fixture.editSignature;
import static dev.sxg.core.Fixture.forge;
import static dev.sxg.core.Fixture.in;
import static dev.sxg.core.Fixture.page;
import static dev.sxg.core.Fixture.signer;
import static dev.sxg.core.Fixture.verifier;
import static dev.sxg.core.Fixture.verify;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.report.Verdict;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerifierTest {
  private final List<Boolean> fetches = new ArrayList<>();

  private ChainSource source(CertChain cached, CertChain fresh) {
    return (url, force) -> {
      assertEquals(CERT_URL, url);
      fetches.add(force);
      if (force && fresh == null) {
        throw new IOException("down");
      }
      return force ? fresh : cached;
    };
  }

  @Test
  void aValidReportSkipsNothingUnderTheDevelopmentCa() throws IOException {
    Report report = verify(page());
    assertValid(report);
    assertEquals(URL, report.url().orElseThrow());
    assertEquals(
        List.of(),
        report.checks().stream().filter(check -> check.status() != Check.Status.PASSED).toList());
    assertTrue(
        report.checks().stream()
            .map(Check::reason)
            .toList()
            .containsAll(
                List.of(
                    Reason.SCT_POLICY,
                    Reason.OCSP_REVOKED,
                    Reason.CERT_UNTRUSTED,
                    Reason.SIGNATURE_MISMATCH,
                    Reason.PAYLOAD_MISMATCH)));
  }

  @Test
  void anOpenExchangeDescribesItsBody() throws IOException {
    byte[] signed = signer().build().sign(PAGE.withHeader("content-length", "5"));
    try (VerifiedExchange exchange = verifier().build().open(in(signed), Expect.url(URL))) {
      assertEquals(
          Map.of("content-type", "text/plain", "x-content-type-options", "nosniff"),
          exchange.headers());
      assertEquals(PUBLISHER.chain(), exchange.chain());
      assertEquals(exchange.head().expires(), exchange.expires());
      assertFalse(exchange.report().checks().contains(Check.passed(Reason.PAYLOAD_MISMATCH)));
      assertEquals(5, exchange.body().readAllBytes().length);
      assertTrue(exchange.report().checks().contains(Check.passed(Reason.PAYLOAD_MISMATCH)));
    }
  }

  @Test
  void independentFailuresAreAllReported() throws IOException {
    byte[] bad = forge(headers -> headers.put("set-cookie", "a=b"));
    bad[bad.length - 1] ^= 1;
    Verifier verifier =
        Verifier.builder(DevCa.create(() -> NOW).trust())
            .chains(ChainSource.of(PUBLISHER.chain()))
            .clock(() -> NOW.plusSeconds(700_000))
            .build();
    Report report = verifier.verify(bad, Expect.url(URL + "2"));
    for (Reason reason :
        List.of(
            Reason.URL_UNEXPECTED,
            Reason.HEADERS_STATEFUL,
            Reason.SIGNATURE_EXPIRED,
            Reason.CERT_UNTRUSTED,
            Reason.OCSP_EXPIRED,
            Reason.PAYLOAD_MISMATCH)) {
      assertTrue(report.failed(reason), reason + " in " + report);
    }
    assertTrue(report.failures().stream().noneMatch(check -> check.cure().isEmpty()));
  }

  @Test
  void theExpectedUrlIsComparedAsTheUrlStandardDoes() throws IOException {
    Verifier verifier = verifier().build();
    assertValid(verifier.verify(page(), Expect.url("https://EXAMPLE.org:443/x/../page#top")));
    assertFails(verifier.verify(page(), Expect.url(URL + "?")), Reason.URL_UNEXPECTED);
    assertThrows(IllegalArgumentException.class, () -> Expect.url("example.org"));
  }

  @Test
  void theSignatureCoversTheUrlAsItArrived() throws IOException {
    Report report =
        verify(forge("https://EXAMPLE.org:443/é", headers -> {}, signature -> signature));
    assertValid(report);
    assertEquals("https://example.org/%C3%A9", report.url().orElseThrow());
    assertFails(
        verify(forge("https://example.org:8443/", headers -> {}, signature -> signature)),
        Reason.SIGNATURE_VALIDITY_ORIGIN);
  }

  @Test
  void bothEndsOfASignaturesLifeAreInside() throws IOException {
    byte[] signed =
        signer().backdate(Duration.ZERO).lifetime(Duration.ofSeconds(60)).build().sign(PAGE);
    assertFails(
        verify(verifier().clock(() -> NOW.minusMillis(1)), signed), Reason.SIGNATURE_NOT_YET_VALID);
    assertValid(verify(signed));
    assertValid(verify(verifier().clock(() -> NOW.plusSeconds(60)), signed));
    Report late = verify(verifier().clock(() -> NOW.plusSeconds(61)), signed);
    assertFails(late, Reason.SIGNATURE_EXPIRED);
    assertEquals(
        Map.of("expires", "2026-06-01T12:01:00Z", "now", "2026-06-01T12:01:01Z"),
        late.failures().get(0).values());
  }

  @Test
  void theClockIsReadOnce() throws IOException {
    AtomicInteger readings = new AtomicInteger();
    assertValid(
        verify(verifier().clock(() -> NOW.plusSeconds(readings.getAndIncrement())), page()));
    assertEquals(1, readings.get());
  }

  @Test
  void aCachedChainIsRefusedTheSecondItsOcspLapses() throws IOException {
    Instant lapse = PUBLISHER.chain().ocsp().orElseThrow().nextUpdate();
    byte[] signed = signer().clock(() -> lapse).build().sign(PAGE);
    Instant[] now = {lapse.minusSeconds(1)};
    Verifier verifier = verifier().clock(() -> now[0]).build();
    assertValid(verifier.verify(signed, Expect.url(URL)));
    now[0] = lapse.plusSeconds(1);
    assertFails(verifier.verify(signed, Expect.url(URL)), Reason.OCSP_EXPIRED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ";date=\\d+ | ;date=-1 | signature.parameter",
        ";expires=\\d+ | '' | signature.parameter",
        ";sig=[^;]+ | ;sig=\"x\" | signature.parameter",
        ";cert-sha256=[^;]+ | ;cert-sha256=*AAAA* | signature.parameter",
        ";validity-url=.+ | '' | signature.parameter",
        ";cert-url=[^;]+ | ;ed25519key=*AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=* | signature.parameter",
        ";cert-sha256=[^;]+ | ;ed25519key=*AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=* | signature.parameter",
        "$ | , sig2 | signature.parameter",
        "^.*$ | '' | signature.malformed",
        "https://cdn[^\"]+ | data:,a#b | signature.cert-url",
        "https://cdn[^\"]+ | data:text/plain | chain.malformed",
        "https://cdn[^\"]+ | data:text/plain,a | chain.content-type",
        "https://example | http://example | signature.validity-url"
      })
  void aBadParameterSpoilsTheHeader(String pattern, String replacement, String code)
      throws IOException {
    Report report =
        verify(
            verifier().profile(Profile.DRAFT),
            editSignature(page(), header -> header.replaceFirst(pattern, replacement)));
    assertEquals(Verdict.INVALID, report.verdict());
    assertEquals(List.of(code), List.copyOf(Fixture.failures(report)));
  }

  @Test
  void timesAtTheEndsOfTheRangeDoNotOverflow() throws IOException {
    byte[] forever =
        forge(
            URL,
            headers -> {},
            header ->
                header
                    .replaceFirst("date=\\d+", "date=0")
                    .replaceFirst("expires=\\d+", "expires=" + Long.MAX_VALUE));
    assertFails(verify(forever), Reason.SIGNATURE_LIFETIME);
    assertFails(
        verify(
            forge(
                URL,
                headers -> {},
                header -> header.replaceFirst("date=\\d+", "date=" + Long.MAX_VALUE))),
        Reason.SIGNATURE_NOT_YET_VALID);
  }

  @Test
  void aChainThatCannotBeHadIsUndetermined() throws IOException {
    Verifier.Builder offline = verifier().chains(ChainSource.offline());
    Report report = verify(offline, page());
    assertEquals(Verdict.UNDETERMINED, report.verdict());
    assertFails(report, Reason.CHAIN_UNAVAILABLE);
    assertRefused(
        () -> offline.build().open(in(page()), Expect.url(URL)), Reason.CHAIN_UNAVAILABLE);
    assertEquals(
        Verdict.INVALID,
        verify(offline, forge(headers -> headers.put("set-cookie", "a"))).verdict());
    assertValid(verify(offline, signer(PUBLISHER).build().sign(PAGE)));
  }

  @Test
  void anUntrustedChainIsFetchedAgainOnce() throws IOException {
    CertChain good = PUBLISHER.chain();
    CertChain bare = CertChain.of(good.certificates());
    assertValid(verify(verifier().chains(source(bare, good)), page()));
    assertFails(
        verify(verifier().chains(source(bare, CA.revoke(good))), page()), Reason.OCSP_REVOKED);
    assertFails(verify(verifier().chains(source(bare, null)), page()), Reason.OCSP_MISSING);
    assertEquals(List.of(false, true, false, true, false, true), fetches);
  }

  @Test
  void nothingElseCausesASecondFetch() throws IOException {
    CertChain good = PUBLISHER.chain();
    CertChain bare = CertChain.of(good.certificates());
    assertValid(verify(verifier().chains(source(good, null)), page()));
    byte[] changed = editSignature(page(), header -> header.replace("validity/", "validity/x"));
    assertFails(
        verify(verifier().chains(source(bare, good)), changed),
        Reason.SIGNATURE_MISMATCH,
        Reason.OCSP_MISSING);
    assertFails(
        verify(verifier().chains(source(bare, good)).clock(() -> NOW.plusSeconds(700_000)), page()),
        Reason.SIGNATURE_EXPIRED,
        Reason.OCSP_MISSING);
    assertEquals(List.of(false, false, false), fetches);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "application/signed-exchange;v=b3 | nosniff | ''",
            "Application/Signed-Exchange; V=\"b3\" | NoSniff | ''",
        "application/signed-exchange;v=b2 | nosniff | outer.content-type",
            "application/signed-exchange | nosniff | outer.content-type",
        "text/plain;v=b3 | nosniff | outer.content-type",
            "application/signed-exchange;v=b3 | '' | outer.nosniff",
        "application/signed-exchange;v=b3 | x, nosniff | outer.nosniff"
      })
  void aServedExchangeNeedsItsOuterHeaders(String type, String options, String code)
      throws IOException {
    Map<String, List<String>> outer =
        Map.of("Content-Type", List.of(type), "X-Content-Type-Options", List.of(options));
    Report report = verifier().build().verify(Delivery.served(outer, in(page())), Expect.url(URL));
    assertEquals(code, String.join("", Fixture.failures(report)));
    assertEquals(code.isEmpty(), report.isValid());
  }

  @Test
  void variantsMustSuitTheRequest() throws IOException {
    byte[] french =
        signer()
            .build()
            .sign(
                PAGE.withHeader("variants-04", "accept-language;en;fr")
                    .withHeader("variant-key-04", "fr"));
    Verifier verifier = verifier().build();
    assertValid(
        verifier.verify(
            french, Expect.url(URL).withRequestHeaders(Map.of("Accept-Language", List.of("fr")))));
    assertFails(
        verifier.verify(
            french, Expect.url(URL).withRequestHeaders(Map.of("Accept-Language", List.of("en")))),
        Reason.VARIANTS_MISMATCH);
  }

  @Test
  void theInputIsClosedByARefusalAndByTheExchange() throws IOException {
    AtomicInteger closed = new AtomicInteger();
    ByteArrayInputStream in =
        new ByteArrayInputStream(page()) {
          @Override
          public void close() {
            closed.incrementAndGet();
          }
        };
    verifier().build().open(in, Expect.url(URL)).close();
    in.reset();
    assertRefused(() -> verifier().build().open(in, Expect.url(URL + "2")), Reason.URL_UNEXPECTED);
    assertEquals(2, closed.get());
  }

  @ParameterizedTest
  @CsvSource({"1", "9"})
  void aRefusalByTheInputItselfIsNeverAnEndOfStream(int missing) throws IOException {
    byte[] page = page();
    InputStream refusing =
        new InputStream() {
          @Override
          public int read() throws IOException {
            throw new SxgException(Reason.FETCH_FAILED, "too slow", "try again");
          }
        };
    InputStream in =
        new SequenceInputStream(new ByteArrayInputStream(page, 0, page.length - missing), refusing);
    assertRefused(() -> verifier().build().verify(in, Expect.url(URL)), Reason.FETCH_FAILED);
  }
}
