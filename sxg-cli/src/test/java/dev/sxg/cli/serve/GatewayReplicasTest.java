package dev.sxg.cli.serve;

import static dev.sxg.testing.Eventually.await;
import static dev.sxg.testing.ScriptedServer.page;
import static dev.sxg.testing.Wire.WANTS_EXCHANGE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Certificates;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.cli.Cli;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Expect;
import dev.sxg.core.Verifier;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Nginx;
import dev.sxg.testing.OpensslCa;
import dev.sxg.testing.Run;
import dev.sxg.testing.ScriptedServer;
import dev.sxg.testing.Wire;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two gateway processes that share nothing, behind real nginx with the shipped configuration. */
class GatewayReplicasTest {
  private static final String FROM_EXCHANGE = "<p>made for nobody";
  private static final String FROM_ORIGIN = "<p>made for you";

  /** What a cache does: it asks at full weight, whatever its own client said. */
  private static final String FRONT =
      """
      server {
        listen 127.0.0.1:%d;
        server_name localhost;
        location / {
          proxy_pass http://sxg_gateways;
          proxy_set_header Accept "application/signed-exchange;v=b3";
        }
      }
      """;

  @TempDir Path folder;
  private final List<AutoCloseable> open = new ArrayList<>();
  private final List<ServerProcess> replicas = new ArrayList<>();
  private OpensslCa ca;
  private Nginx nginx;
  private int tlsPort;

  @BeforeEach
  void startAll() throws Exception {
    ScriptedServer backend = closing(new ScriptedServer());
    backend.answers(
        request ->
            page(request.has("x-forwarded-for") ? FROM_ORIGIN : FROM_EXCHANGE)
                .replace(
                    "text/html", request.target().endsWith(".png") ? "image/png" : "text/html"));
    ca = closing(new OpensslCa(folder));
    for (String name : List.of("a", "b")) {
      // As in the middle of a renewal, each has a certificate that the other has never seen.
      String[] options = {
        "--cert", ca.issue(name).toString(), "--key", ca.key(name).toString(), "--state", name
      };
      replicas.add(closing(ServerProcess.start(Cli.in(folder), folder, backend.url(), options)));
    }
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      tlsPort = free.getLocalPort();
    }
    Map<String, String> addresses =
        Map.of(
            ":8081",
            ":" + replicas.get(0).port(),
            ":8082",
            ":" + replicas.get(1).port(),
            "/var/cache/nginx/sxg",
            "cache",
            "/etc/ssl/example.org/fullchain.pem",
            ca.issueForTls("tls").toString(),
            "/etc/ssl/example.org/key.pem",
            ca.key("tls").toString());
    String text = Files.readString(Needs.project().resolve("docs/nginx/gateway.conf"));
    for (Map.Entry<String, String> address : addresses.entrySet()) {
      text = text.replace(address.getKey(), address.getValue());
    }
    String shipped = text;
    String listen = "listen 127.0.0.1:" + tlsPort + " ssl; listen 127.0.0.1:";
    nginx =
        closing(
            Nginx.start(
                folder,
                port -> shipped.replace("listen 443 ssl", listen + port) + FRONT.formatted(port)));
  }

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable each : open) {
      each.close();
    }
  }

  @Test
  void keepsSignedAndPlainApartAndLosesNoRequestWithAReplica() throws Exception {
    for (String cache : List.of("MISS", "HIT")) {
      Wire signed = Wire.get(nginx.port(), "/a", WANTS_EXCHANGE);
      Wire lower = Wire.get(nginx.port(), "/a", WANTS_EXCHANGE + ";q=0.7");
      Wire plain = Wire.get(nginx.port(), "/a");
      assertTrue(signed.isExchange());
      assertEquals(List.of(FROM_ORIGIN, FROM_ORIGIN), List.of(lower.text(), plain.text()));
      Stream.of(signed, lower, plain)
          .forEach(reply -> assertEquals(cache, reply.header("x-cache")));
    }
    // Each chain is found whichever replica is asked first, and then stays in the cache.
    Verifier verifier =
        Verifier.builder(TrustPolicy.roots(Certificates.read(ca.root())).skipTransparency())
            .chains((url, force) -> CertChain.parse(chain(url).body()))
            .build();
    for (ServerProcess replica : replicas) {
      assertTrue(verifier.verify(replica.ask("/b").body(), Expect.anyUrl()).isValid());
    }

    AtomicInteger sent = new AtomicInteger();
    AtomicInteger last = new AtomicInteger(Integer.MAX_VALUE);
    Callable<Void> client =
        () -> {
          for (int n = sent.incrementAndGet(); n < last.get(); n = sent.incrementAndGet()) {
            String path = "/uncached/" + n;
            Wire reply = Wire.get(nginx.port(), path, n % 3 == 0 ? "Accept: */*" : WANTS_EXCHANGE);
            assertEquals(200, reply.status(), path);
            assertTrue(
                n % 3 == 0
                    ? reply.text().equals(FROM_ORIGIN)
                    : verifier
                        .verify(reply.body(), Expect.url("https://example.org" + path))
                        .isValid());
          }
          return null;
        };
    ExecutorService threads = Executors.newFixedThreadPool(8);
    open.add(threads::shutdownNow);
    List<Future<Void>> clients =
        IntStream.range(0, 8).mapToObj(i -> threads.submit(client)).toList();
    await("the load", () -> sent.get() > 100 || clients.stream().anyMatch(Future::isDone));
    replicas.get(0).close();
    last.set(sent.get() + 200);
    for (Future<Void> each : clients) {
      each.get();
    }
    assertTrue(nginx.log().contains(":" + replicas.get(0).port()), "nginx met the dead replica");
  }

  @Test
  void exchangesArriveCompressed() throws Exception {
    // The gateway leaves an image as it is, so there it is nginx that compresses.
    for (String path : List.of("/a", "/a.png")) {
      Wire reply =
          Wire.get(nginx.port(), path, WANTS_EXCHANGE, "Accept-Encoding: gzip", "Via: 1.1 cdn");
      assertEquals("gzip", reply.header("content-encoding"));
      InputStream exchange = new GZIPInputStream(new ByteArrayInputStream(reply.body()));
      assertEquals("https://example.org" + path, ExchangeHead.read(exchange).url());
    }
  }

  @Test
  void chromiumLoadsAnExchangeThroughAFrontServerAndThePlainPageByItself() throws Exception {
    Path database = Files.createDirectories(folder.resolve("home/.pki/nssdb"));
    String certutil = Needs.program("certutil");
    Run.in(folder, certutil, "-d", "sql:" + database, "-N", "--empty-password").succeeded();
    String root = ca.root().toString();
    Run.in(folder, certutil, "-d", "sql:" + database, "-A", "-n", "root", "-t", "C,,", "-i", root)
        .succeeded();

    // On a refusal Chromium would go to the origin, and show the other text.
    String signed = browse("http://localhost:" + nginx.port() + "/page[1]?tag[]=a|b");
    assertTrue(signed.contains(FROM_EXCHANGE), signed);
    String plain = browse("https://example.org/page");
    assertTrue(plain.contains(FROM_ORIGIN), plain);
  }

  private String browse(String url) throws IOException {
    String home = folder.resolve("home").toString();
    List<String> command = new ArrayList<>(List.of(Needs.program("chromium"), "--headless"));
    command.addAll(
        List.of("--disable-gpu", "--disable-background-networking", "--no-proxy-server"));
    command.add("--user-data-dir=" + Files.createTempDirectory(folder, "profile"));
    command.add(
        "--host-resolver-rules=MAP example.org 127.0.0.1:%d,MAP localhost 127.0.0.1,MAP * ~NOTFOUND"
            .formatted(tlsPort));
    if ("root".equals(System.getProperty("user.name"))) {
      command.add("--no-sandbox");
    }
    command.addAll(List.of("--dump-dom", url));
    return Run.in(folder, Map.of("HOME", home, "XDG_DATA_HOME", home), command).succeeded().out();
  }

  private Wire chain(String url) throws IOException {
    return Wire.get(nginx.port(), url.replace("https://example.org", ""));
  }

  private <T extends AutoCloseable> T closing(T resource) {
    open.add(resource);
    return resource;
  }
}
