package dev.sxg.core;

import static dev.sxg.core.Fixture.PUBLISHER;
import static dev.sxg.core.Fixture.assertRefused;
import static dev.sxg.core.Fixture.assertValid;
import static dev.sxg.core.Fixture.in;
import static dev.sxg.core.Fixture.page;
import static dev.sxg.core.Fixture.verifier;
import static dev.sxg.core.Fixture.verify;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.report.Reason;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ExchangeHeadTest {
  @Test
  void theUrlAndExpiryNeedNoPayload() throws IOException {
    byte[] page = page();
    ExchangeHead head = ExchangeHead.read(in(Arrays.copyOf(page, page.length - 13)));
    assertEquals(Fixture.URL, head.url());
    assertEquals(Fixture.after(Duration.ofHours(167)), head.expires());
  }

  @Test
  void aDistributorMovesTheChainWithNoKey() throws IOException {
    InputStream in =
        in(
            SeveralSignaturesTest.cosign(
                page(), Fixture.signer(SeveralSignaturesTest.AUDITOR).build()));
    ByteArrayOutputStream out = new ByteArrayOutputStream();

    ExchangeHead head = ExchangeHead.read(in);
    out.write(head.withCertUrl("https://cache.example/chains/1").encoded());
    in.transferTo(out);

    ChainSource cache =
        (url, force) -> {
          assertEquals("https://cache.example/chains/1", url);
          return PUBLISHER.chain();
        };
    assertValid(
        verify(
            verifier().chains(cache).requireSignatureFrom("auditor.example"), out.toByteArray()));
    assertRefused(() -> head.withCertUrl("http://cache.example/"), Reason.SIGNATURE_CERT_URL);
  }

  @Test
  void theChainCanBeWrittenIntoTheExchange() throws IOException {
    InputStream in = in(page());
    ExchangeHead head = ExchangeHead.read(in);
    assertValid(
        verify(
            verifier().chains(ChainSource.offline()),
            Fixture.join(head.withInlineChain(PUBLISHER.chain()).encoded(), in)));
    assertRefused(
        () -> head.withInlineChain(SeveralSignaturesTest.AUDITOR.chain()),
        Reason.SIGNATURE_CERT_SHA256);
  }
}
