package dev.sxg.cli.cert;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.CertificateKeeper;
import dev.sxg.cert.Certificates;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.cli.Cli;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Expect;
import dev.sxg.core.VerifiedExchange;
import dev.sxg.core.Verifier;
import dev.sxg.jetty.gateway.Gateway;
import dev.sxg.jetty.gateway.GatewayServer;
import dev.sxg.jetty.site.SiteServer;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.testing.ClickThrough;
import dev.sxg.testing.Eventually;
import dev.sxg.testing.Pebble;
import dev.sxg.testing.Run;
import dev.sxg.testing.ScriptedServer;
import dev.sxg.testing.Wire;
import java.io.ByteArrayInputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AcmeCommandTest {
  private static final String PAIR = " --key key.pem --cert chain.pem";

  @TempDir Path folder;
  private Pebble pebble;

  @BeforeEach
  void start() throws Exception {
    pebble = new Pebble(folder, false);
    Files.writeString(folder.resolve("eab"), Pebble.BINDING_KEY + "\n");
    Files.createDirectory(folder.resolve("www"));
  }

  @AfterEach
  void stop() {
    if (pebble != null) {
      pebble.close();
    }
  }

  @Test
  void aSiteAndAGatewayGoThroughTwoRenewalsAndAKill() throws Exception {
    run(acme("--dns-hook", pebble.dnsHook().toString())).succeeded();
    Files.writeString(
        Files.createDirectory(folder.resolve("site")).resolve("index.html"),
        "<title>signed</title>");
    run(("sign site --url https://example.org/ -o out" + PAIR).split(" ")).succeeded();
    TrustPolicy trust = TrustPolicy.roots(Certificates.read(pebble.root())).skipTransparency();
    ExecutorService reader = Executors.newSingleThreadExecutor();
    try (ScriptedServer backend = new ScriptedServer();
        CertificateKeeper keeper =
            CertificateKeeper.builder(folder.resolve("key.pem"), folder.resolve("chain.pem"))
                .responder(Fetcher.builder().allowPrivateAddresses(true).build().ocsp())
                .start();
        GatewayServer gateway =
            GatewayServer.start(
                Gateway.builder("https://example.org", backend.url())
                    .sign("/**")
                    .webroot(folder.resolve("www"))
                    .build(keeper),
                new InetSocketAddress("127.0.0.1", pebble.httpPort),
                null)) {
      backend.always(ScriptedServer.page("live"));
      Set<String> chains = ConcurrentHashMap.newKeySet();
      Future<?> load = reader.submit(() -> read(gateway.port(), trust, chains));
      for (int renewal = 1; renewal <= 2; renewal++) {
        pebble.suggestRenewal(Instant.now().minusSeconds(60));
        if (renewal == 2) {
          killAsTheCertificateComes();
          verifySite();
        }
        assertTrue(run(acme("--webroot", "www")).succeeded().out().contains("installed"));
        verifySite();
        run(("renew out" + PAIR).split(" ")).succeeded();
        verifySite();
        String name = CertChain.read(folder.resolve("chain.pem")).name();
        assertTrue(
            ExchangeHead.read(folder.resolve("out/index.html.sxg"))
                .signatures()
                .get(0)
                .certUrl()
                .orElseThrow()
                .contains(name));
        Eventually.await("the gateway", () -> chains.contains(name) || load.isDone());
      }
      assertFalse(
          load.isDone(), () -> assertThrows(ExecutionException.class, load::get).toString());
      assertEquals("live", Wire.get(gateway.port(), "/.well-known/acme-challenge/other").text());
    } finally {
      reader.shutdownNow();
    }
    assertEquals(3, pebble.orders());
    try (SiteServer site =
            SiteServer.builder(folder.resolve("out"))
                .listen(new InetSocketAddress("127.0.0.1", 0))
                .start();
        ClickThrough browser =
            new ClickThrough(
                Files.createDirectory(folder.resolve("home")),
                Certificates.read(pebble.root()).get(0).getEncoded())) {
      assertEquals(
          new ClickThrough.Visit("https://example.org/", "signed", List.of()),
          browser.visit(URI.create(site.url()).getPort(), "/index.html.sxg", "document.title"));
    }
  }

  @Test
  void exitsByWhatWentWrong() {
    pebble.reissueDays = 0;
    String listen = "127.0.0.1:" + pebble.httpPort;
    assertTrue(
        run(acme("--http-listen", listen)).exitedWith(1).err().contains("cert.no-extension"));
    assertFalse(Files.exists(folder.resolve("key.pem")));
    run(acme("--http-listen", listen, "--webroot", "www")).exitedWith(2);
    pebble.filter = (path, real) -> Pebble.reply(502, "");
    assertTrue(run(acme("--webroot", "www")).exitedWith(3).err().contains("acme.unavailable"));
  }

  private void killAsTheCertificateComes() throws Exception {
    Pebble.Filter usual = pebble.filter;
    Process process =
        Cli.in(folder).child(List.of("-XX:TieredStopAtLevel=1"), acme("--webroot", "www")).start();
    pebble.filter =
        (path, real) -> {
          if (path.startsWith("/certZ")) {
            process.destroyForcibly().waitFor();
          }
          return usual.answer(path, real);
        };
    assertEquals(137, process.waitFor());
    pebble.filter = usual;
  }

  private static Object read(int port, TrustPolicy trust, Set<String> chains) throws Exception {
    Verifier verifier =
        Verifier.builder(trust)
            .chains(
                (url, force) -> CertChain.parse(Wire.get(port, URI.create(url).getPath()).body()))
            .build();
    while (true) {
      byte[] exchange = Wire.get(port, "/", Wire.WANTS_EXCHANGE).body();
      try (VerifiedExchange page =
          verifier.open(new ByteArrayInputStream(exchange), Expect.url("https://example.org/"))) {
        chains.add(page.chain().name());
      }
      Thread.sleep(20);
    }
  }

  private void verifySite() {
    run("verify", "out", "--offline", "--trust", pebble.root().toString()).succeeded();
  }

  private String[] acme(String... more) {
    String fixed =
        "acme example.org --agree-tos --state acme --eab-key-file eab --eab-kid %s --directory %s --resolver 127.0.0.1:%d"
            .formatted(Pebble.BINDING_ID, pebble.directory(), pebble.dns.address().getPort());
    return Stream.of(
            (fixed + PAIR).split(" "), new String[] {"--trust", pebble.tlsRoot().toString()}, more)
        .flatMap(Stream::of)
        .toArray(String[]::new);
  }

  private Run run(String... arguments) {
    return Cli.in(folder).run(arguments);
  }
}
