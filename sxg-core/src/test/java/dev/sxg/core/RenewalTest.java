package dev.sxg.core;

import static dev.sxg.core.Fixture.NOW;
import static dev.sxg.core.Fixture.PAGE;
import static dev.sxg.core.Fixture.PUBLISHER;
import static dev.sxg.core.Fixture.assertRefused;
import static dev.sxg.core.Fixture.assertValid;
import static dev.sxg.core.Fixture.in;
import static dev.sxg.core.Fixture.page;
import static dev.sxg.core.Fixture.signer;
import static dev.sxg.core.Fixture.verifier;
import static dev.sxg.core.Fixture.verify;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.cert.DevCa;
import dev.sxg.report.Reason;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.PublicKey;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class RenewalTest {
  static byte[] renew(Signer.Builder signer, byte[] exchange, PublicKey... earlier)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    signer.build().renew(in(exchange), out, earlier);
    return out.toByteArray();
  }

  @Test
  void anExpiredExchangeKeepsItsVersionAndValidityUrl() throws IOException {
    byte[] old =
        signer()
            .validityUrl("https://example.org/v")
            .lifetime(Duration.ofSeconds(1))
            .build()
            .sign(PAGE);
    byte[] renewed = renew(signer().clock(() -> NOW.plusSeconds(60)), old);
    assertValid(verify(verifier().clock(() -> NOW.plusSeconds(60)), renewed));
    ExchangeHead head = ExchangeHead.read(in(renewed));
    assertEquals(ExchangeHead.read(in(old)).headerIntegrity(), head.headerIntegrity());
    assertEquals(
        List.of("https://example.org/v"),
        head.signatures().stream().map(SignatureInfo::validityUrl).toList());
  }

  @Test
  void aNewKeyRenewsOnlyWhatANamedKeySigned() throws IOException {
    DevCa other = DevCa.create(() -> NOW);
    Signer.Builder next = signer(other.issue("example.org"));
    assertRefused(() -> renew(next, page()), Reason.EXCHANGE_NOT_OWN);
    assertValid(
        verify(
            Verifier.builder(other.trust()).clock(() -> NOW),
            renew(next, page(), PUBLISHER.key().publicKey())));
  }

  @Test
  void aChangedOrForbiddenExchangeIsNotRenewed() throws IOException {
    byte[] body = page();
    body[body.length - 1] ^= 1;
    assertRefused(() -> renew(signer(), body), Reason.PAYLOAD_MISMATCH);
    byte[] url = page();
    url[32] ^= 1;
    assertRefused(() -> renew(signer(), url), Reason.EXCHANGE_NOT_OWN);
    assertRefused(
        () -> renew(signer(), Fixture.forge(headers -> headers.put("set-cookie", "a"))),
        Reason.HEADERS_STATEFUL);
  }

  @Test
  void othersSignaturesStay() throws IOException {
    byte[] audited =
        SeveralSignaturesTest.cosign(page(), signer(SeveralSignaturesTest.AUDITOR).build());
    assertValid(
        verify(verifier().requireSignatureFrom("auditor.example"), renew(signer(), audited)));
  }
}
