package dev.sxg.cli.serve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sxg.cert.Certificates;
import dev.sxg.cli.Cli;
import dev.sxg.core.ExchangeHead;
import dev.sxg.jetty.site.SiteServer;
import dev.sxg.testing.ClickThrough;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Nginx;
import dev.sxg.testing.OpensslCa;
import dev.sxg.testing.Run;
import dev.sxg.testing.Wire;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A signed site, its server, and caches in processes of their own. */
class CacheCommandTest {
  @TempDir Path folder;
  private SiteServer publisher;

  @BeforeEach
  void signAndServe() throws IOException {
    Path site = Files.createDirectory(folder.resolve("site"));
    Files.writeString(
        site.resolve("index.html"),
        "<!doctype html><link rel=icon href=data:,><link rel=stylesheet href=s.css><script src=a.js></script><p>Hi");
    Files.writeString(site.resolve("s.css"), "p { color: rgb(1, 2, 3) }");
    Files.writeString(site.resolve("a.js"), "document.title = 'scripted'");
    for (int i = 0; i < 20; i++) {
      Files.writeString(site.resolve(i + ".txt"), "file " + i);
    }
    Cli.in(folder).run("sign site --url https://example.org/ --dev -o out".split(" ")).succeeded();
    publisher =
        SiteServer.builder(folder.resolve("out"))
            .listen(new InetSocketAddress("127.0.0.1", 0))
            .start();
  }

  @AfterEach
  void stop() throws IOException {
    publisher.close();
  }

  @Test
  void chromiumOpensAWholePageAfterAKillWithThePublisherStopped() throws Exception {
    try (ServerProcess first = cache("cache")) {
      assertEquals(200, first.get("/go/example.org/").status());
    }
    publisher.close();
    byte[] root = Certificates.read(folder.resolve(".sxg-dev/root.pem")).get(0).getEncoded();
    try (ServerProcess second = cache("cache");
        ClickThrough reader =
            new ClickThrough(Files.createDirectory(folder.resolve("home")), root)) {
      assertEquals(
          new ClickThrough.Visit("https://example.org/", "scripted rgb(1, 2, 3)", List.of()),
          reader.follow(
              second.port(),
              "/go/example.org/",
              "document.title + ' ' + getComputedStyle(document.querySelector('p')).color"));
    }
  }

  @Test
  void losesNoRequestWithAReplicaBehindNginx() throws Exception {
    ExecutorService readers = Executors.newFixedThreadPool(4);
    try (ServerProcess one = cache("one");
        ServerProcess two = cache("two");
        OpensslCa ca = new OpensslCa(folder);
        Nginx nginx = nginx(one, two, ca)) {
      for (int i = 0; i < 40; i++) {
        assertTrue(Wire.get(nginx.port(), "/doc/example.org/" + i % 20 + ".txt").isExchange());
      }
      // Each URL has one home.
      assertEquals(20, entries(one) + entries(two));
      ServerProcess victim = entries(one) > entries(two) ? one : two;
      AtomicInteger done = new AtomicInteger();
      List<Future<?>> load = new ArrayList<>();
      for (int reader = 0; reader < 4; reader++) {
        load.add(
            readers.submit(
                () -> {
                  for (int i = 0; i < 100; i++) {
                    Wire reply = Wire.get(nginx.port(), "/doc/example.org/" + i % 20 + ".txt");
                    ExchangeHead head = ExchangeHead.read(new ByteArrayInputStream(reply.body()));
                    String chain =
                        URI.create(head.signatures().get(0).certUrl().orElseThrow()).getPath();
                    assertEquals(200, Wire.get(nginx.port(), chain).status());
                    if (done.incrementAndGet() == 100) {
                      victim.close();
                    }
                  }
                  return null;
                }));
      }
      for (Future<?> reader : load) {
        reader.get();
      }
      assertEquals(20, entries(victim == one ? two : one));
    } finally {
      readers.shutdownNow();
    }
  }

  @Test
  void namesWhatIsWrongWithItsOptions() {
    String start = "cache --dev --dir c --public-url https://cdn.test --publisher ";
    Map.of(
            "http://example.org", "must be https",
            "https://example.org/blog", "no path",
            "https://example.org=ftp://x", "the upstream",
            "example.org --at signing", "what browsers load now",
            "example.org --disk-size 1k", "256 KiB")
        .forEach(
            (options, cause) -> {
              Run run = Cli.in(folder).run((start + options).split(" "));
              assertEquals(2, run.exitCode(), run.err());
              assertTrue(run.err().contains(cause), run.err());
            });
  }

  private ServerProcess cache(String name) throws IOException, InterruptedException {
    String upstream = "https://example.org=" + publisher.url();
    return ServerProcess.run(
        "cache",
        Cli.in(folder),
        folder,
        "--public-url",
        "https://cdn.test",
        "--dir",
        name,
        "--publisher",
        upstream,
        "--dev",
        "--offline");
  }

  private Nginx nginx(ServerProcess one, ServerProcess two, OpensslCa ca) throws Exception {
    String shipped =
        Files.readString(Needs.project().resolve("docs/nginx/cache.conf"))
            .replace(":8081", ":" + one.port())
            .replace(":8082", ":" + two.port())
            .replace("/etc/ssl/cdn.example/fullchain.pem", ca.issueForTls("tls").toString())
            .replace("/etc/ssl/cdn.example/key.pem", ca.key("tls").toString());
    return Nginx.start(folder, port -> shipped.replace("443 ssl", "127.0.0.1:" + port));
  }

  private static int entries(ServerProcess cache) throws IOException {
    return new ObjectMapper()
        .readTree(Wire.get(cache.adminPort(), "/health").body())
        .path("entries")
        .asInt();
  }
}
