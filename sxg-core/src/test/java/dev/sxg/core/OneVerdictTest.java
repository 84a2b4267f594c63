package dev.sxg.core;

import static dev.sxg.core.Fixture.NOW;
import static dev.sxg.core.Fixture.PAGE;
import static dev.sxg.core.Fixture.PUBLISHER;
import static dev.sxg.core.Fixture.URL;
import static dev.sxg.core.Fixture.assertFails;
import static dev.sxg.core.Fixture.assertRefused;
import static dev.sxg.core.Fixture.assertValid;
import static dev.sxg.core.Fixture.in;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.report.Verdict;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.net.SocketException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** What a program needs in order to reach the command's verdict, and to act on it. */
class OneVerdictTest {
  private static final String MIRROR = "https://mirror.example/chain";

  @Test
  void aNewerCopyOfTheChainOverridesTheCarriedOne() throws IOException {
    DevCa ca = DevCa.create(() -> NOW);
    DevCa.Identity publisher = ca.issue("example.org");
    byte[] carrying = Fixture.signer(publisher).build().sign(PAGE);
    byte[] pointing = Fixture.signer(publisher).certUrl(MIRROR).build().sign(PAGE);
    Verifier.Builder builder =
        Verifier.builder(ca.trust()).clock(() -> NOW).chains(ChainSource.of(publisher.chain()));
    Verifier plain = builder.build();
    builder.overrideChains(ChainSource.of(ca.revoke(publisher.chain())));
    assertFails(Fixture.verify(builder, carrying), Reason.OCSP_REVOKED);
    assertFails(Fixture.verify(builder, pointing), Reason.OCSP_REVOKED);
    assertFails(
        builder
            .build()
            .withChains(any -> ChainSource.of(publisher.chain()))
            .verify(pointing, Expect.anyUrl()),
        Reason.OCSP_REVOKED);
    assertValid(plain.verify(carrying, Expect.anyUrl()));
  }

  @Test
  void aConnectionThatResetsInTheBodyLeavesNoValidReport() throws IOException {
    byte[] exchange =
        Fixture.signer()
            .build()
            .sign(Exchange.of(URL, "text/plain", Payload.of(new byte[100_000])));
    InputStream reset =
        new InputStream() {
          @Override
          public int read() throws IOException {
            throw new SocketException("Connection reset");
          }
        };
    try (VerifiedExchange page =
        Fixture.verifier()
            .build()
            .open(
                new SequenceInputStream(in(Arrays.copyOf(exchange, 50_000)), reset),
                Expect.url(URL))) {
      assertValid(page.report());
      assertThrows(SocketException.class, () -> page.body().readAllBytes());
      assertFails(page.report(), Reason.PAYLOAD_UNREADABLE);
      assertEquals(Optional.empty(), page.report().validUntil());
    }
  }

  @Test
  void anExchangeIsValidUntilTheFirstOfItsPartsEnds() throws IOException {
    Instant lapse = PUBLISHER.chain().ocsp().orElseThrow().nextUpdate();
    Instant late = lapse.minus(Duration.ofDays(1));
    byte[] exchange = Fixture.signer().clock(() -> late).build().sign(PAGE);
    Verifier verifier = Fixture.verifier().clock(() -> late).build();
    Report report = verifier.verify(exchange, Expect.url(URL));
    assertEquals(Optional.of(lapse), report.validUntil());
    Instant expires = late.plus(Duration.ofHours(167));
    assertTrue(
        report
            .toJson()
            .endsWith("\"expires\":\"" + expires + "\",\"validUntil\":\"" + lapse + "\"}"));
    try (VerifiedExchange page = verifier.open(in(exchange), Expect.url(URL))) {
      assertEquals(List.of(lapse, expires), List.of(page.validUntil(), page.expires()));
    }
    assertFails(
        Fixture.verify(Fixture.verifier().clock(() -> lapse.plusSeconds(1)), exchange),
        Reason.OCSP_EXPIRED);
  }

  @Test
  void refreshingKeepsAMirrorsChainUrl() throws IOException {
    byte[] original = Fixture.page();
    Verifier verifier = Fixture.verifier().build();
    ValiditySource same = offering(original);
    assertRefused(
        () ->
            verifier.refresh(
                in(mirrored(original)), Expect.url(URL), same, OutputStream.nullOutputStream()),
        Reason.VALIDITY_NO_NEWS);

    byte[] later = Fixture.signer().clock(() -> NOW.plusSeconds(60)).build().sign(PAGE);
    ExchangeHead fresh =
        verifier.refresh(
            in(mirrored(original)),
            Expect.url(URL),
            offering(later),
            OutputStream.nullOutputStream());
    assertEquals(ExchangeHead.read(in(later)).expires(), fresh.expires());
    assertEquals(Optional.of(MIRROR), fresh.signatures().get(0).certUrl());
  }

  @Test
  void refreshingLeavesAMirrorThatHasNotTheChain() throws IOException {
    byte[] later = Fixture.signer().clock(() -> NOW.plusSeconds(60)).build().sign(PAGE);
    Verifier verifier =
        Fixture.verifier()
            .chains(
                (url, force) ->
                    url.equals(MIRROR) ? ChainSource.offline().load(url, force) : PUBLISHER.chain())
            .build();
    ExchangeHead fresh =
        verifier.refresh(
            in(mirrored(Fixture.page())),
            Expect.url(URL),
            offering(later),
            OutputStream.nullOutputStream());
    assertEquals(Optional.of(Fixture.CERT_URL), fresh.signatures().get(0).certUrl());
  }

  @Test
  void aBackendsHeadersGiveOneContentTypeAndNoWrongLength() throws IOException {
    Exchange page = Exchange.of(URL, "text/html", Payload.of("hello"));
    Map<String, String> signed =
        headers(
            page.withHeaders(
                Map.of("Content-Type", "text/html; charset=utf-8", "Content-Length", "999")));
    assertEquals("text/html; charset=utf-8", signed.get("content-type"));
    assertFalse(signed.containsKey("content-length"));
    assertEquals("5", headers(page.withHeader("Content-Length", "5")).get("content-length"));
  }

  @Test
  void aContentRuleIsPartOfEveryVerdict() throws IOException {
    Reason greeting = Reason.of("test.greeting", "test", "The payload greets");
    Expect expect =
        Expect.url(URL)
            .withContentRule(
                new ContentRule() {
                  @Override
                  public int bytesNeeded(String url) {
                    return 4;
                  }

                  @Override
                  public List<Check> check(String url, byte[] start) {
                    return List.of(
                        new String(start, UTF_8).equals("hell")
                            ? Check.passed(greeting)
                            : Check.failed(greeting, "no", ""));
                  }
                });
    Verifier verifier = Fixture.verifier().build();
    try (VerifiedExchange page = verifier.open(in(Fixture.page()), expect)) {
      assertEquals("hello", new String(page.body().readAllBytes(), UTF_8));
    }
    byte[] rude =
        Fixture.signer().build().sign(Exchange.of(URL, "text/plain", Payload.of("go away")));
    ByteArrayOutputStream copy = new ByteArrayOutputStream();
    assertFails(verifier.verify(Delivery.file(in(rude)), expect, copy), greeting);
    assertFails(
        verifier.refreshOrKeep(Delivery.file(in(rude)), expect, url -> ValidityData.noNews(), copy),
        greeting);
    assertEquals(0, copy.size());
    assertRefused(() -> verifier.open(in(rude), expect), greeting);
    byte[] damaged = Fixture.page();
    damaged[damaged.length - 1] ^= 1;
    assertFails(verifier.verify(damaged, expect), Reason.PAYLOAD_MISMATCH);
  }

  @Test
  void aHeadNamesItsPreloadsAndItsOwnSignature() throws IOException {
    String link =
        "<https://example.org/a.css>;rel=preload;as=style,<https://example.org/a.css>;rel=allowed-alt-sxg;header-integrity=\"sha256-x\"";
    ExchangeHead head =
        ExchangeHead.read(in(Fixture.signer().build().sign(PAGE.withHeader("link", link))));
    assertEquals(List.of(new Preload("https://example.org/a.css", "sha256-x")), head.preloads());
    assertTrue(head.signatureBy(List.of(PUBLISHER.key().publicKey())).isPresent());
    assertEquals(Optional.empty(), head.signatureBy(List.of(Keys.generateP256().getPublic())));
  }

  private static Map<String, String> headers(Exchange exchange) throws IOException {
    return ExchangeHead.read(in(Fixture.signer().build().sign(exchange))).headers();
  }

  private static byte[] mirrored(byte[] exchange) throws IOException {
    InputStream in = in(exchange);
    return Fixture.join(ExchangeHead.read(in).withCertUrl(MIRROR).encoded(), in);
  }

  private static ValiditySource offering(byte[] exchange) throws IOException {
    ValidityData data = ValidityData.of(ExchangeHead.read(in(exchange)).signatures());
    return url -> data;
  }

  @Test
  void aSourceThatRefusesForABrowsersReasonLeavesNothingValidUnderTheDraft() throws IOException {
    byte[] pointing = Fixture.signer().certUrl(MIRROR).build().sign(PAGE);
    SxgException refusal =
        new SxgException(Reason.STATUS_NOT_200, "the status is 404", "publish it");
    Verifier.Builder noChain =
        Fixture.verifier()
            .profile(Profile.DRAFT)
            .chains(
                (url, forceFetch) -> {
                  throw refusal;
                });
    Report report = Fixture.verify(noChain, pointing);
    assertEquals(Verdict.UNDETERMINED, report.verdict());
    assertTrue(report.failed(Reason.CHAIN_UNAVAILABLE));

    Verifier.Builder noValidity =
        Fixture.verifier()
            .profile(Profile.DRAFT)
            .checkWithdrawal(
                url -> {
                  throw refusal;
                });
    assertTrue(Fixture.verify(noValidity, Fixture.page()).failed(Reason.VALIDITY_UNAVAILABLE));
  }
}
