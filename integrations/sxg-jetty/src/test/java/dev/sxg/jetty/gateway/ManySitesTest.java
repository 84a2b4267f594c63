package dev.sxg.jetty.gateway;

import static dev.sxg.testing.Eventually.await;
import static dev.sxg.testing.ScriptedServer.page;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.CertificateKeeper;
import dev.sxg.cert.DevCa;
import dev.sxg.core.Expect;
import dev.sxg.core.Verifier;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.testing.ScriptedServer;
import dev.sxg.testing.Wire;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class ManySitesTest extends Rig {
  private Gateway gateway;

  private String site(String host, String... lines) {
    return "[[site]]\nurl = 'https://%s'\nbackend = '%s'\nsign = ['/**']\n%s\n"
        .formatted(host, backend.url(), String.join("\n", lines));
  }

  private Path write(String text) throws IOException {
    return Files.move(
        Files.writeString(folder.resolve("next"), text),
        folder.resolve("sites.toml"),
        StandardCopyOption.ATOMIC_MOVE);
  }

  private GatewayConfig config(String text) throws IOException {
    return Gateway.config(write(text))
        .development(ca)
        .clock(clock)
        .responder(cert -> ca.responder());
  }

  private void serve(Gateway built) throws IOException {
    gateway = built;
    server = closing(GatewayServer.start(built, ANY_PORT, ANY_PORT));
  }

  private Wire askOf(String host) throws IOException {
    return ask("/a", "Host: " + host);
  }

  private void assertSignedFor(String host, Wire reply) {
    Report report =
        Verifier.builder(trust)
            .clock(clock)
            .chains(
                (url, force) ->
                    CertChain.parse(get(URI.create(url).getPath(), "Host: " + host).body()))
            .build()
            .verify(reply.body(), Expect.url("https://" + host + "/a"));
    assertTrue(report.isValid(), report::toString);
  }

  private void assertMetric(String line) throws IOException {
    String metrics = admin("/metrics").text();
    assertTrue(metrics.contains("sxg_gateway_" + line), metrics);
  }

  @Test
  void hostChoosesTheSiteAndIsNeverSigned() throws IOException {
    String blog = backend.url();
    String shop = blog;
    CertificateKeeper blogKeeper = keeper;
    CertificateKeeper shopKeeper =
        CertificateKeeper.builder(ca, "example.com").clock(clock).build();
    Gateway gateway =
        Gateway.sites()
            .add(Gateway.builder("https://example.org", blog).sign("/**"), blogKeeper)
            .add(Gateway.builder("https://example.com", shop).sign("/items/**"), shopKeeper)
            .build();
    serve(gateway);
    for (String host : List.of("example.org.evil.test", "www.example.org", "127.0.0.1")) {
      assertEquals(421, askOf(host).status());
    }
    assertEquals(List.of(), backend.requests());
    for (String host : List.of("example.org", "EXAMPLE.Org:8080", "example.org.")) {
      assertEquals("https://example.org/a", head(askOf(host)).url());
    }
    assertPlain("hello", askOf("example.com"));
    assertEquals("https://example.com/items/1", head(ask("/items/1", "Host: example.com")).url());
    assertMetric("responses_total{outcome=\"hit\",site=\"example.org\"} 2.0");
    assertMetric("responses_total{outcome=\"hit\",site=\"example.com\"} 0.0");
  }

  @Test
  void fiftySitesAddFewThreads() throws IOException {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    StringBuilder text = new StringBuilder("\uFEFFversion = 1\n");
    for (int i = 0; i < 50; i++) {
      text.append(site("s" + i + ".example"));
    }
    serve(
        config(text.toString().replace("\n", "\r\n")).stateFolder(folder.resolve("state")).build());
    for (int i = 0; i < 50; i++) {
      assertSignedFor("s" + i + ".example", askOf("s" + i + ".example"));
      assertTrue(Files.exists(folder.resolve("state/s" + i + ".example/chains.version")));
    }
    long added =
        Thread.getAllStackTraces().keySet().stream().filter(each -> !before.contains(each)).count();
    assertTrue(added < 90, added + " threads");
  }

  @Test
  void aChangeKeepsWhatDidNotChangeAndDropsNoRequest() throws Exception {
    serve(
        config("version = 1\n" + site("a.example") + site("b.example") + site("c.example"))
            .build());
    askOf("a.example");
    askOf("b.example");
    backend.always(page("new"));
    AtomicBoolean done = new AtomicBoolean();
    List<Future<Wire>> load =
        together(
            2,
            () -> {
              Wire reply;
              do {
                reply = get("/a", "Host: b.example");
              } while (reply.status() == 200 && !done.get());
              return reply;
            });
    write(
        "version = 1\n"
            + site("d.example")
            + site("b.example", "lifetime = '1h'")
            + site("a.example"));
    await("the new site", () -> askOf("d.example").isExchange());
    await("the changed site", () -> askOf("b.example").text().contains("new"));
    done.set(true);
    for (Future<Wire> each : load) {
      assertEquals(200, each.get().status());
    }
    assertTrue(askOf("a.example").text().contains("hello"));
    assertEquals(421, askOf("c.example").status());
    assertMetric("responses_total{outcome=\"signed\",site=\"a.example\"} 1.0");
    assertMetric("healthy{site=\"d.example\"} 1.0");
    assertFalse(admin("/metrics").text().contains("c.example"));
  }

  @Test
  void aBrokenFileLeavesTheOldInForce() throws Exception {
    String good = "version = 1\n" + site("a.example");
    serve(config(good).build());
    write("version = 1\n" + site("b.example") + site("c.example", "lifetim = '1h'"));
    await("the problem", () -> !gateway.problems().isEmpty());
    assertEquals("gateway.config", gateway.problems().get(0).reason().code());
    assertTrue(admin("/health").text().contains("unknown key 'lifetim'"));
    assertMetric("config_stale{site=\"*\"} 1.0");
    assertSignedFor("a.example", askOf("a.example"));
    assertEquals(421, askOf("b.example").status());
    write(good);
    await("the mended file", () -> gateway.problems().isEmpty());
  }

  @Test
  void aNewCacheSizeNeedsARestartUnlessItIsOverridden() throws Exception {
    GatewayConfig config = config("version = 1\n" + site("a.example"));
    Gateway plain = config.build();
    closing(GatewayServer.start(plain, ANY_PORT, null));
    serve(config.cacheSize(1 << 20).build());
    write("version = 1\ncache-size = '3MB'\n" + site("b.example"));
    await("the problem", () -> !plain.problems().isEmpty());
    assertEquals("gateway.config", plain.problems().get(0).reason().code());
    await("the new site", () -> askOf("b.example").isExchange());
    assertEquals(List.of(), gateway.problems());
  }

  @Test
  void namesWhatIsWrongWithAFile() throws IOException {
    String start = "version = 1\n" + site("a.example");
    for (var wrong :
        Map.of(
                start + site("A.example:8443"),
                "two sites are for a.example",
                start + "timeout = 'soon'",
                "site 1: timeout: 'soon'",
                start + "no-preload = 'yes'",
                "no-preload: must be true or false",
                start + "cert = 'cert.pem'",
                "site 1 (a.example): key is missing",
                start.replace("[[site]]", "[site]"),
                "in double brackets",
                start.replace("= 1", "= 2"),
                "upgrade sxg",
                start + "url",
                "not TOML")
            .entrySet()) {
      String message =
          assertThrows(IllegalArgumentException.class, config(wrong.getKey())::build).getMessage();
      assertTrue(message.contains("sites.toml: ") && message.contains(wrong.getValue()), message);
    }
  }

  @Test
  void oneSitesTroubleHoldsUpNeitherTheOthersNorAChange() throws Exception {
    DevCa.open(folder.resolve("old"), InstantSource.fixed(now.minus(Duration.ofDays(200))))
        .issue("lapsed.example");
    DevCa.open(folder.resolve("mute"), clock).issue("mute.example");
    CountDownLatch end = new CountDownLatch(1);
    ScriptedServer dead = closing(new ScriptedServer());
    dead.script((request, out) -> end.await());
    String text =
        "version = 1\n"
            + site("a.example")
            + site("lapsed.example", "key = 'old/key.pem'", "cert = 'old/cert.pem'")
            + site("dead.example").replace(backend.url(), dead.url());
    try {
      serve(
          config(text)
              .responder(
                  cert ->
                      (url, request) -> {
                        try {
                          end.await();
                        } catch (InterruptedException e) {
                          Thread.currentThread().interrupt();
                        }
                        throw new IOException("no answer");
                      })
              .build());
      List<Future<Wire>> waiting = together(40, () -> get("/a", "Host: dead.example"));
      await("the stalled requests", () -> dead.requests().size() == 40);
      assertPlain("hello", askOf("lapsed.example"));
      Check lapsed = gateway.problems().get(0);
      assertEquals(Reason.CERT_EXPIRED, lapsed.reason());
      assertEquals("lapsed.example", lapsed.values().get("site"));
      Wire health = admin("/health");
      assertEquals(200, health.status());
      assertTrue(health.text().contains("\"lapsed.example\":{\"status\":\"unsigned\""));
      assertTrue(health.text().contains("\"a.example\":{\"status\":\"ok\""));

      write(
          text
              + site("b.example")
              + site("mute.example", "key = 'mute/key.pem'", "cert = 'mute/cert.pem'"));
      await("the new site", () -> askOf("b.example").isExchange());
      assertPlain("hello", askOf("mute.example"));
      assertSignedFor("a.example", askOf("a.example"));
      assertTrue(waiting.stream().noneMatch(Future::isDone));
    } finally {
      dead.always(page("late"));
      end.countDown();
    }
  }
}
