package dev.sxg.cli.verify;

import static dev.sxg.cli.verify.Loopback.exchange;
import static dev.sxg.cli.verify.Loopback.typed;
import static dev.sxg.cli.verify.Publisher.SITE;
import static dev.sxg.cli.verify.Publisher.failures;
import static dev.sxg.cli.verify.Publisher.page;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Signer;
import dev.sxg.core.internal.http.Accept;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import okhttp3.Headers;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerifyUrlTest {
  private Publisher publisher;
  private Loopback web;
  private Signer signer;
  private byte[] bytes;

  @BeforeEach
  void serve(@TempDir Path folder) throws IOException {
    publisher = new Publisher(folder);
    web = new Loopback(publisher);
    String chain = web.serve("/chain", typed(CertChain.MEDIA_TYPE, publisher.chain().encoded()));
    signer = publisher.signer().certUrl(chain).build();
    bytes = signer.sign(page(SITE + "a", "Hello"));
    publisher.write("a.sxg", bytes);
  }

  @AfterEach
  void stop() {
    web.close();
  }

  @Test
  void fetchesTheExchangeAndAChainOnTheSameHost() throws Exception {
    String url = web.serve("/a", exchange(bytes));
    assertEquals("Hello", verify(url + " --payload-out - -H Accept-Language:fr").succeeded().out());

    Headers asked = web.server.takeRequest().getHeaders();
    assertTrue(Accept.wantsExchange(asked.get("Accept")));
    assertEquals("fr", asked.get("Accept-Language"));
    assertEquals(CertChain.MEDIA_TYPE, web.server.takeRequest().getHeaders().get("Accept"));
    refuses(1, url + " --url " + SITE + "b", "url.unexpected");
  }

  @Test
  void refusesAPrivateHostThatWasNotTyped() {
    refuses(3, "a.sxg", "fetch.refused");
    assertEquals(0, web.server.getRequestCount());
    verify("a.sxg --allow-private").succeeded();
    String literal = web.serve("/a", exchange(bytes)).replace("localhost", "127.0.0.1");
    refuses(3, literal, "fetch.refused");
  }

  @Test
  void fetchesNoChainWhenToldNotTo() {
    refuses(3, "a.sxg --allow-private --offline", "chain.unavailable");
    verify("a.sxg --allow-private --chain .sxg-dev/cert.cbor").succeeded();
    refuses(
        3,
        "a.sxg --allow-private --chain .sxg-dev/cert.cbor --check-withdrawn",
        "validity.unavailable");
    assertEquals(0, web.server.getRequestCount());
  }

  @Test
  void saysWhatIsWrongWithTheAnswer() {
    refuses(3, web.url("/missing"), "fetch.failed");
    refuses(1, web.serve("/a", typed(ExchangeHead.MEDIA_TYPE, bytes)), "outer.nosniff");
    refuses(
        1,
        web.serve("/a", typed("text/html", new byte[20])),
        "outer.content-type",
        "outer.nosniff",
        "exchange.magic");
    Run untrusted = publisher.sxg("verify --dev --json " + web.serve("/a", exchange(bytes)));
    assertEquals(List.of("fetch.failed"), failures(untrusted.exitedWith(3).out()));
  }

  @Test
  void givesUpOnAServerThatDrips() throws IOException {
    byte[] large = publisher.signer().build().sign(page(SITE, "x".repeat(400_000)));
    String url = web.serve("/a", exchange(large).throttleBody(100, 50, TimeUnit.MILLISECONDS));
    Run run = verify(url + " --timeout 1s --json --payload-out p").exitedWith(3);
    assertEquals(List.of("fetch.failed"), failures(run.out()));
    assertTrue(run.out().contains("did not finish within 1 s"), run.out());
    assertFalse(Files.exists(publisher.folder.resolve("p")));
  }

  @Test
  void asksOnceForAChainThatAWholeFolderNames() throws IOException {
    for (int i = 0; i < 10; i++) {
      publisher.write("out/" + i + ".sxg", signer.sign(page(SITE + i, "page")));
    }
    verify("out --allow-private").succeeded();
    assertEquals(1, web.server.getRequestCount());
    web.serve("/chain", typed("text/plain", new byte[0]).code(500));
    verify("out --allow-private").exitedWith(3);
    assertEquals(2, web.server.getRequestCount());
  }

  @Test
  void fetchesALogListOnlyForAChainWithATrustedPath() throws IOException {
    byte[] list = Files.readAllBytes(publisher.folder.resolve(".sxg-dev/ct-logs.json"));
    String logs = " --ct-logs " + web.serve("/logs", typed("application/json", list));
    publisher.write("inline.sxg", publisher.signer().build().sign(page(SITE, "page")));

    refuses(1, "tls.pem" + logs, "exchange.magic");
    Run untrusted = publisher.sxg("verify inline.sxg --json --trust tls.pem" + logs).exitedWith(1);
    assertEquals(List.of("cert.untrusted"), failures(untrusted.out()));
    assertEquals(0, web.server.getRequestCount());

    assertFalse(verify("inline.sxg" + logs).succeeded().out().contains("skipped"));
    assertEquals(1, web.server.getRequestCount());
    refuses(3, "inline.sxg --ct-logs " + web.url("/missing"), "sct.logs-unavailable");
  }

  private Run verify(String arguments) {
    return publisher.sxg("verify --dev --trust tls.pem " + arguments);
  }

  private void refuses(int exitCode, String arguments, String... codes) {
    assertEquals(
        List.of(codes), failures(verify("--json " + arguments).exitedWith(exitCode).out()));
  }
}
