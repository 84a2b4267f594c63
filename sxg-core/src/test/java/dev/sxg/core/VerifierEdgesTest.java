package dev.sxg.core;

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

import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.rules.PayloadRules;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.util.Arrays;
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
}
