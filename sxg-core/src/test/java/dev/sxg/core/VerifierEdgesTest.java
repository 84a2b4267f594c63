package dev.sxg.core;

import static dev.sxg.core.Fixture.PAGE;
import static dev.sxg.core.Fixture.URL;
import static dev.sxg.core.Fixture.assertFails;
import static dev.sxg.core.Fixture.assertValid;
import static dev.sxg.core.Fixture.editSignature;
import static dev.sxg.core.Fixture.forge;
import static dev.sxg.core.Fixture.in;
import static dev.sxg.core.Fixture.page;
import static dev.sxg.core.Fixture.signer;
import static dev.sxg.core.Fixture.verifier;
import static dev.sxg.core.Fixture.verify;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.rules.PayloadRules;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the verifier does at its limits, and after a first failure. */
class VerifierEdgesTest {
  @ParameterizedTest
  @CsvSource({"-1, true", "0, true", "1, false", "16384, false", "16385, true"})
  void recordsHaveOneTo16384Bytes(long size, boolean refused) {
    assertEquals(refused, PayloadRules.checkRecordSize(size).isFailed());
  }

  @Test
  void anotherCodingStaysOnTheDecodedPayload() {
    assertEquals(
        Map.of("content-encoding", "gzip, br"),
        PayloadRules.decoded(Map.of("content-encoding", "gzip, br, mi-sha256-03")));
  }

  @Test
  void aBodyThatIsLongerThanTheBufferComesBackWhole() throws IOException {
    byte[] payload = new byte[300_000];
    new Random(1).nextBytes(payload);
    payload[0] = -1;
    byte[] signed = signer().build().sign(Exchange.of(URL, "a/b", Payload.of(payload)));
    try (VerifiedExchange exchange = verifier().build().open(in(signed), Expect.url(URL))) {
      assertEquals(255, exchange.body().read());
      assertArrayEquals(
          Arrays.copyOfRange(payload, 1, payload.length), exchange.body().readAllBytes());
      assertEquals(-1, exchange.body().read());
      assertEquals(0, exchange.body().read(new byte[0]));
    }
  }

  @Test
  void anEmptyBodyIsCopiedAsEmpty() throws IOException {
    byte[] empty = signer().build().sign(Exchange.of(URL, "a/b", Payload.of("")));
    assertValid(verify(SeveralSignaturesTest.cosign(empty, signer().build())));
  }

  @Test
  void nobodyIsAskedAboutASignatureThatFailed() throws IOException {
    byte[] changed = editSignature(page(), header -> header.replace("validity/", "validity/x"));
    assertFails(
        verify(verifier().checkWithdrawal(url -> ValidityData.withdrawn()), changed),
        Reason.SIGNATURE_MISMATCH);
  }

  @Test
  void theSignedCertificateHashMustBeTheLeafs() throws IOException {
    String other = "cert-sha256=*" + "A".repeat(43) + "=*";
    byte[] exchange =
        forge(URL, headers -> {}, header -> header.replaceFirst("cert-sha256=[^;]+", other));
    assertFails(verify(exchange), Reason.SIGNATURE_CERT_SHA256);
  }

  @Test
  void withNoUrlNoSignatureIsJudged() throws IOException {
    Report report = verify(forge("http://example.org/", headers -> {}, header -> header));
    assertFails(report, Reason.URL_INVALID);
    assertTrue(report.url().isEmpty());
  }

  @Test
  void aLoneSignatureHasNoNumber() throws IOException {
    assertTrue(verify(page()).checks().stream().allMatch(check -> check.signature().isEmpty()));
  }

  @Test
  void integrityNamesTheOneKnownDigest() throws IOException {
    assertFails(
        verify(editSignature(page(), header -> header.replace("digest/mi", "digest/no"))),
        Reason.SIGNATURE_INTEGRITY);
  }

  @Test
  void aForgedOfferDoesNotCostAThirdPartysGoodSignature() throws IOException {
    Signer auditor = signer(SeveralSignaturesTest.AUDITOR).build();
    byte[] shortLived = signer().lifetime(Duration.ofSeconds(100)).build().sign(PAGE);
    byte[] held = SeveralSignaturesTest.cosign(shortLived, auditor);
    byte[] other = signer().build().sign(PAGE.withHeader("x", "1"));
    var forged = ExchangeHead.read(in(SeveralSignaturesTest.cosign(other, auditor))).signatures();
    var renewed = ExchangeHead.read(in(page())).signatures();
    ValiditySource source =
        url -> ValidityData.of(url.contains("auditor") ? forged.subList(1, 2) : renewed);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    verifier().build().refresh(in(held), Expect.url(URL), source, out);
    assertValid(verify(verifier().requireSignatureFrom("auditor.example"), out.toByteArray()));
  }

  @Test
  void aPayloadInAnUnknownCodingIsNotJudged() throws IOException {
    byte[] exchange = forge(headers -> headers.put("content-encoding", "gzip"));
    exchange[exchange.length - 1] ^= 1;
    assertFails(verify(exchange), Reason.PAYLOAD_ENCODING);
  }

  @Test
  void aThirdPartyIsSoughtAmongTheFirstEightSignatures() throws IOException {
    byte[] cosigned =
        SeveralSignaturesTest.cosign(page(), signer(SeveralSignaturesTest.AUDITOR).build());
    Verifier.Builder strict = verifier().requireSignatureFrom("auditor.example");
    String own = Frame.read(in(page())).signature() + ", ";
    assertValid(verify(strict, editSignature(cosigned, both -> own.repeat(6) + both)));
    assertFails(
        verify(strict, editSignature(cosigned, both -> own.repeat(7) + both)),
        Reason.SIGNATURE_THIRD_PARTY);
  }

  @Test
  void aChainThatOnlyBrowsersRefuseOpensUnderTheDraft() throws IOException {
    byte[] plain = Fixture.PUBLISHER.chain().encoded();
    byte[] issuer = X509.encoded(Fixture.PUBLISHER.chain().certificates().get(1));
    plain[0]++;
    // One more entry: {"x": 0 with tag 1, "cert": ...}
    byte[] entry = HexFormat.of().parseHex("a26178c100646365727459%04x".formatted(issuer.length));
    CertChain tagged = CertChain.parse(Fixture.join(Fixture.join(plain, in(entry)), in(issuer)));
    assertFails(
        verify(verifier().chains((url, force) -> tagged), page()), Reason.CHAIN_CBOR_FOR_BROWSER);
    Verifier draft = verifier().chains((url, force) -> tagged).profile(Profile.DRAFT).build();
    try (VerifiedExchange exchange = draft.open(in(page()), Expect.url(URL))) {
      assertEquals(5, exchange.body().readAllBytes().length);
    }
  }

  @Test
  void aBodyThatIsOnlyItsRecordSizeHasThatJudgedFirst() throws IOException {
    byte[] whole = page();
    byte[] cut = Arrays.copyOf(whole, whole.length - "hello".length());
    assertFails(verify(cut), Reason.PAYLOAD_TRUNCATED);
    assertEquals("1", verify(cut).failures().get(0).values().get("record"));
    cut[cut.length - 2] = 0;
    assertFails(verify(cut), Reason.PAYLOAD_RECORD_SIZE);
  }

  @Test
  void aReadOfNoBytesIsNotTheEnd() throws IOException {
    InputStream hesitant =
        new FilterInputStream(in(page())) {
          private boolean pause;

          @Override
          public int read(byte[] target, int offset, int length) throws IOException {
            pause = !pause;
            return pause ? 0 : super.read(target, offset, Math.min(length, 1));
          }
        };
    assertValid(verifier().build().verify(hesitant, Expect.url(URL)));
  }
}
