package dev.sxg.core;

import static dev.sxg.core.Fixture.NOW;
import static dev.sxg.core.Fixture.PAGE;
import static dev.sxg.core.Fixture.URL;
import static dev.sxg.core.Fixture.assertFails;
import static dev.sxg.core.Fixture.assertRefused;
import static dev.sxg.core.Fixture.assertValid;
import static dev.sxg.core.Fixture.in;
import static dev.sxg.core.Fixture.page;
import static dev.sxg.core.Fixture.signer;
import static dev.sxg.core.Fixture.verifier;
import static dev.sxg.core.Fixture.verify;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import dev.sxg.cert.DevCa;
import dev.sxg.report.Reason;
import dev.sxg.report.Verdict;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValidityTest {
  private static final ValiditySource DOWN =
      url -> {
        throw new IOException("down");
      };

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  private static List<SignatureInfo> signatures(byte[] exchange) throws IOException {
    return ExchangeHead.read(in(exchange)).signatures();
  }

  private static byte[] lasting(int seconds, Exchange exchange) throws IOException {
    return signer().lifetime(Duration.ofSeconds(seconds)).build().sign(exchange);
  }

  private void refresh(byte[] exchange, ValidityData data) throws IOException {
    verifier()
        .clock(() -> NOW.plusSeconds(10))
        .build()
        .refresh(in(exchange), Expect.url(URL), url -> ValidityData.parse(data.encoded()), out);
  }

  /** Two publisher's signatures have expired, a third party's has not, and one replaces the two. */
  @Test
  void theDraftsExample() throws IOException {
    Instant[] now = {Instant.ofEpochSecond(1511128380)};
    DevCa ca = DevCa.create(() -> now[0]);
    Verifier verifier =
        Verifier.builder(ca.trust()).profile(Profile.DRAFT).clock(() -> now[0]).build();
    byte[] exchange = signerOf(ca, "example.org", now, 7).sign(PAGE);
    signerOf(ca, "example.org", now, 7)
        .addSignature(verifier.open(in(exchange), Expect.url(URL)), out);
    exchange = takeOutput();
    now[0] = Instant.ofEpochSecond(1511478660);
    signerOf(ca, "thirdparty.example", now, 4)
        .addSignature(verifier.open(in(exchange), Expect.url(URL)), out);
    exchange = takeOutput();
    now[0] = Instant.ofEpochSecond(1511733180);
    byte[] offered =
        ValidityData.of(signatures(signerOf(ca, "example.org", now, 7).sign(PAGE)))
            .withUpdate(5557452)
            .encoded();

    now[0] = Instant.parse("2017-11-27T11:02:00Z");
    assertTrue(verifier.verify(exchange, Expect.url(URL)).failed(Reason.SIGNATURE_EXPIRED));
    ExchangeHead head =
        verifier.refresh(
            in(exchange),
            Expect.url(URL),
            url ->
                url.startsWith("https://example.org/")
                    ? ValidityData.parse(offered)
                    : ValidityData.noNews(),
            out);
    assertEquals(
        List.of("1511733180-1512337980", "1511478660-1511824260"),
        head.signatures().stream()
            .map(s -> s.date().getEpochSecond() + "-" + s.expires().getEpochSecond())
            .toList());
    assertValid(verifier.verify(out.toByteArray(), Expect.url(URL)));
    JsonNode asJacksonReadsIt = new CBORMapper().readTree(offered);
    assertEquals(5557452, asJacksonReadsIt.at("/update/size").asLong());
    assertEquals(
        head.signatures().get(0).toString(),
        new String(asJacksonReadsIt.at("/signatures/0").binaryValue(), US_ASCII));
  }

  private byte[] takeOutput() {
    byte[] bytes = out.toByteArray();
    out.reset();
    return bytes;
  }

  private static Signer signerOf(DevCa ca, String host, Instant[] now, int days)
      throws IOException {
    return signer(ca.issue(host))
        .clock(() -> now[0])
        .backdate(Duration.ZERO)
        .lifetime(Duration.ofDays(days))
        .build();
  }

  @Test
  void nothingIsWrittenUnlessTheNewSignaturesAreBetter() throws IOException {
    byte[] held = lasting(100, PAGE);
    assertRefused(() -> refresh(held, ValidityData.noNews()), Reason.VALIDITY_NO_NEWS);
    assertRefused(() -> refresh(held, ValidityData.of(signatures(held))), Reason.VALIDITY_NO_NEWS);
    assertRefused(
        () -> refresh(held, ValidityData.of(signatures(lasting(99, PAGE)))),
        Reason.VALIDITY_NO_NEWS);
    assertRefused(
        () -> refresh(held, ValidityData.withdrawn().withUpdate(7)), Reason.VALIDITY_WITHDRAWN);
    assertRefused(
        () -> refresh(held, ValidityData.of(signatures(lasting(200, PAGE.withHeader("x", "1"))))),
        Reason.SIGNATURE_MISMATCH);
    assertRefused(
        () -> verifier().build().refresh(in(held), Expect.url(URL), DOWN, out),
        Reason.VALIDITY_UNAVAILABLE);
    ValidityData good = ValidityData.of(signatures(lasting(100, PAGE)));
    assertRefused(
        () -> verifier().build().refresh(in(held), Expect.url(URL + "2"), url -> good, out),
        Reason.URL_UNEXPECTED);
    assertEquals(0, out.size());
    held[held.length - 1] ^= 1;
    assertRefused(() -> refresh(held, good), Reason.PAYLOAD_MISMATCH);
  }

  @Test
  void aThirdPartyCanRenewItsOwnSignatureButNotWithdrawThePublishers() throws IOException {
    Signer auditor = signer(SeveralSignaturesTest.AUDITOR).build();
    byte[] held =
        SeveralSignaturesTest.cosign(
            lasting(100, PAGE), auditor.withLifetime(Duration.ofSeconds(1)));
    List<SignatureInfo> newer = signatures(SeveralSignaturesTest.cosign(page(), auditor));
    Verifier.Builder later = verifier().clock(() -> NOW.plusSeconds(10));
    later
        .build()
        .refresh(
            in(held),
            Expect.url(URL),
            url ->
                url.contains("auditor")
                    ? ValidityData.withdrawn()
                    : ValidityData.of(newer.subList(0, 1)),
            out);
    assertValid(verify(later, takeOutput()));
    later
        .build()
        .refresh(
            in(held),
            Expect.url(URL),
            url -> ValidityData.of(url.contains("auditor") ? newer.subList(1, 2) : List.of()),
            out);
    assertValid(verify(later.requireSignatureFrom("auditor.example"), takeOutput()));
  }

  @Test
  void offersThatLeaveTheSignaturesAsTheyWereAreNoNews() throws IOException {
    Signer auditor = signer(SeveralSignaturesTest.AUDITOR).build();
    byte[] page = page();
    byte[] held = SeveralSignaturesTest.cosign(page, auditor);
    List<SignatureInfo> both = signatures(held);
    List<SignatureInfo> stale =
        signatures(SeveralSignaturesTest.cosign(page, auditor.withLifetime(Duration.ofDays(1))));
    ValiditySource echo = url -> ValidityData.of(both);
    ValiditySource undone =
        url -> ValidityData.of(url.contains("auditor") ? both.subList(1, 2) : stale);
    for (ValiditySource source : List.of(echo, undone)) {
      assertRefused(
          () -> verifier().build().refresh(in(held), Expect.url(URL), source, out),
          Reason.VALIDITY_NO_NEWS);
    }
  }

  @Test
  void aVerifierCanAskWhetherAVersionWasWithdrawn() throws IOException {
    byte[] page = page();
    assertFails(
        verify(verifier().checkWithdrawal(url -> ValidityData.withdrawn()), page),
        Reason.VALIDITY_WITHDRAWN);
    assertValid(verify(verifier().checkWithdrawal(url -> ValidityData.noNews()), page));
    assertValid(
        verify(
            verifier().checkWithdrawal(url -> ValidityData.of(signatures(page)).withUpdate(9)),
            page));
    assertEquals(Verdict.UNDETERMINED, verify(verifier().checkWithdrawal(DOWN), page).verdict());
  }

  @Test
  void encodesCanonicallyAndPassesOverUnknownKeys() throws IOException {
    assertEquals("a0", HexFormat.of().formatHex(ValidityData.noNews().encoded()));
    assertEquals(
        "a166757064617465a0", HexFormat.of().formatHex(ValidityData.withdrawn().encoded()));
    assertFalse(ValidityData.parse(ValidityData.noNews().encoded()).hasUpdate());
    ValidityData data =
        ValidityData.parse(
            HexFormat.of().parseHex("a2617880" + "66757064617465a26178f66473697a6500"));
    assertTrue(data.isWithdrawn());
    assertEquals(0, data.updateSize().orElseThrow());
    assertEquals(
        1L << 40,
        ValidityData.parse(data.withUpdate(1L << 40).encoded()).updateSize().orElseThrow());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "80",
        "a10000",
        "a16a7369676e61747572657380",
        "a16a7369676e6174757265738160",
        "a16675706461746500",
        "a166757064617465a16473697a6520"
      })
  void refusesOtherShapes(String hex) {
    assertRefused(
        () -> ValidityData.parse(HexFormat.of().parseHex(hex)), Reason.VALIDITY_MALFORMED);
  }

  @Test
  void refusesTooManyBytes() {
    assertRefused(
        () -> ValidityData.parse(new byte[ValidityData.MAX_BYTES + 1]), Reason.VALIDITY_MALFORMED);
  }
}
