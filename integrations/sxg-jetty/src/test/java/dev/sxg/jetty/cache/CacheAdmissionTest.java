package dev.sxg.jetty.cache;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Certificates;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.testing.Eventually;
import dev.sxg.testing.Needs;
import dev.sxg.testing.ScriptedServer;
import dev.sxg.testing.Wire;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class CacheAdmissionTest extends WithCacheRig {

  @Test
  void fetchesOnceForManyReadersWithNothingOfTheirs() throws Exception {
    rig.publish("/a?b=1", "hello");
    CountDownLatch asked = new CountDownLatch(1);
    rig.publisher.script(
        (request, out) -> {
          asked.await();
          ScriptedServer.write(
              out, rig.answers.getOrDefault(request.target(), ScriptedServer.response(404, "")));
        });
    List<Socket> readers = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      readers.add(
          Wire.open(
              rig.server.port(),
              "GET /doc/example.org/a?b=1",
              "Cookie: id=secret",
              "User-Agent: secret"));
    }
    asked.countDown();
    for (Socket reader : readers) {
      try (reader) {
        InputStream in = new BufferedInputStream(reader.getInputStream());
        assertEquals("hello", rig.payload(Wire.readHead(in).withBody(in, true).body(), "/a?b=1"));
      }
    }
    assertEquals(1, rig.fetches("/a?b=1"));
    for (Wire request : rig.publisher.requests()) {
      assertEquals("example.org", request.header("host"));
      assertFalse(request.headers().toString().contains("secret"));
    }
  }

  @Test
  void sendsReadersOnWithTheReasonAndRemembersItBriefly() throws IOException {
    rig.publish("/other", rig.signer().build().sign(CacheRig.page("/a", "hello")));
    byte[] damaged = rig.signer().build().sign(CacheRig.page("/late", "x".repeat(100_000)));
    damaged[damaged.length - 1] ^= 1;
    rig.publish("/late", damaged);
    rig.answers.put("/plain", ScriptedServer.page("hello"));
    rig.answers.put("/away", ScriptedServer.response(302, "", "Location: https://elsewhere.test/"));
    rig.answers.put("/error", ScriptedServer.response(500, ""));
    rig.publish(
        "/chain-away",
        rig.signer()
            .certUrl("https://127.0.0.1/c")
            .build()
            .sign(CacheRig.page("/chain-away", "x")));

    assertEquals("url.unexpected", rig.refusal("/other"));
    assertEquals("payload.mismatch", rig.refusal("/late"));
    assertEquals("outer.content-type", rig.refusal("/plain"));
    assertEquals("fetch.refused", rig.refusal("/away"));
    assertEquals("fetch.failed", rig.refusal("/error"));
    assertEquals("fetch.refused", rig.refusal("/chain-away"));
    assertEquals("cache.gone", rig.refusal("/new"));
    assertEquals(List.of(), rig.files());

    rig.publish("/new", "here");
    assertEquals("cache.gone", rig.refusal("/new"));
    rig.pass(Duration.ofSeconds(11));
    assertEquals("here", rig.read("/new"));
    assertTrue(
        rig.admin("GET /metrics")
            .text()
            .contains("sxg_cache_refusals_total{reason=\"cache.gone\"} 2"));
  }

  @Test
  void sendsOnAReaderWhoWaitsBehindFetchesThatDoNotEnd() throws Exception {
    rig.restart(
        builder ->
            builder.fetcher(
                Fetcher.builder().timeout(Duration.ofHours(1)).allowHosts(host -> false).build()));
    CountDownLatch over = new CountDownLatch(1);
    rig.publisher.script(
        (request, out) -> {
          over.await();
          out.close();
        });
    List<Socket> readers = new ArrayList<>();
    try {
      for (int i = 0; i < 8; i++) {
        readers.add(Wire.open(rig.server.port(), "GET /doc/example.org/" + i));
      }
      Eventually.await("eight fetches", () -> rig.publisher.requests().size() == 8);
      Socket ninth = Wire.open(rig.server.port(), "GET /doc/example.org/ninth");
      readers.add(ninth);
      Eventually.await(
          "its answer",
          () -> {
            rig.pass(Duration.ofSeconds(11));
            return ninth.getInputStream().available() > 0;
          });
      assertEquals("cache.busy", Wire.readHead(ninth.getInputStream()).header("sxg-reason"));
    } finally {
      over.countDown();
      for (Socket reader : readers) {
        reader.close();
      }
    }
  }

  @Test
  void neverRedirectsToAnUnlistedHost() throws IOException {
    for (String place :
        List.of(
            "other.test/",
            "example.org.other.test/",
            "example.org@other.test/",
            "u@example.org/",
            "example.org:8443/",
            "",
            "/other.test/")) {
      for (String route : List.of("/doc/", "/go/")) {
        assertEquals(404, Wire.get(rig.server.port(), route + place).status(), route + place);
      }
    }
    assertEquals(405, Wire.send(rig.server.port(), "POST /doc/example.org/", "").status());
    assertEquals(List.of(), rig.publisher.requests());
  }

  @Test
  void strictAddsTheLintRulesEvenForWhatIsStored() throws IOException {
    rig.publish("/empty", "");
    rig.publish("/a", "hello");
    assertEquals("", rig.read("/empty"));
    rig.restart(builder -> builder.strict(true));
    assertEquals("lint.empty", rig.refusal("/empty"));
    assertEquals("hello", rig.read("/a"));
  }

  @Test
  void servesEachSharedCaseOnlyIfItIsValid() throws Exception {
    Path cases = Needs.shared("cases");
    rig.trust = TrustPolicy.roots(Certificates.read(cases.resolve("root.pem"))).skipTransparency();
    rig.responderDown = true;
    int served = 0;
    for (String line : Files.readAllLines(cases.resolve("cases.tsv")).stream().skip(1).toList()) {
      String[] row = line.split("\t", -1);
      byte[] exchange = Files.readAllBytes(cases.resolve(row[1]));
      rig.publisher.answers(request -> CacheRig.served(exchange));
      WebUrl url = claimedUrl(exchange);
      String target = "/doc/" + url.toString().substring("https://".length());
      rig.now = Instant.parse(row[3]);
      VerifyingCache cache =
          VerifyingCache.builder(rig.publicUrl, folder.resolve(row[0]))
              .publisher(url.origin(), rig.publisher.url())
              .chains((place, force) -> CertChain.parse(Files.readAllBytes(cases.resolve(row[2]))))
              .responder((place, request) -> new byte[0])
              .clock(rig.clock)
              .build(rig.trust);
      try (CacheServer server =
          CacheServer.start(cache, new InetSocketAddress("127.0.0.1", 0), null)) {
        Wire reply = Wire.get(server.port(), target);
        assertEquals(
            row[4].equals("valid") ? 200 : 302,
            reply.status(),
            row[0] + " " + reply.header("sxg-reason"));
        served += reply.isExchange() ? 1 : 0;
        rig.pass(Duration.ofDays(8));
        assertEquals(302, Wire.get(server.port(), target).status(), row[0]);
      }
    }
    assertTrue(served > 20);
  }

  private static WebUrl claimedUrl(byte[] exchange) {
    int length = Math.min(exchange.length - 10, (exchange[8] & 0xff) << 8 | exchange[9] & 0xff);
    return WebUrl.parse(new String(exchange, 10, length, UTF_8))
        .filter(url -> url.scheme().equals("https"))
        .map(WebUrl::withoutFragment)
        .orElse(WebUrl.parse(CacheRig.ORIGIN).orElseThrow());
  }
}
