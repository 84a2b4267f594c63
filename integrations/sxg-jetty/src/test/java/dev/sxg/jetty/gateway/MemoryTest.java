package dev.sxg.jetty.gateway;

import static dev.sxg.testing.Eventually.await;
import static dev.sxg.testing.ScriptedServer.page;
import static dev.sxg.testing.ScriptedServer.response;
import static dev.sxg.testing.ScriptedServer.write;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.testing.Wire;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the gateway keeps is counted, bounded and given back. */
class MemoryTest extends Rig {
  private static final String GZIP = "Accept-Encoding: br, gzip";

  private long bytes(String gauge) throws IOException {
    Matcher size =
        Pattern.compile("\nsxg_gateway_" + gauge + "_bytes\\S* (\\S+)")
            .matcher(admin("/metrics").text());
    assertTrue(size.find());
    return (long) Double.parseDouble(size.group(1));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 6000})
  void pagesWithThousandsOfRelativeScriptsStayWithinTheBudget(int pathLength) throws Exception {
    int budget = 2 << 20;
    start(gateway -> gateway.cacheSize(budget));
    String html =
        IntStream.range(0, 2000)
            .mapToObj(i -> "<script src=" + i + ".js></script>")
            .collect(joining());
    backend.answers(request -> request.target().endsWith(".js") ? response(404, "") : page(html));
    int pages = 30;
    for (int i = 0; i < pages; i++) {
      assertTrue(ask("/pub/" + i + "x".repeat(pathLength) + "/").isExchange());
      if (i == 0) {
        assertTrue(bytes("cache") > 2L * html.length(), "the plan and the failures count too");
      }
    }
    // Notes have a mebibyte at least.
    assertTrue(bytes("cache") <= budget + (1 << 20));
    assertTrue(backend.requests().size() <= pages * (pathLength == 1 ? 41 : 10));
    await("all bodies to be given back", () -> bytes("buffered") == 0);
  }

  @Test
  void headersAndCopiesCountWhileAResponseIsSigned() throws Exception {
    start(gateway -> gateway.heldBytes(100_000));
    backend.always(page("x".repeat(20_000)));
    assertTrue(ask("/pub/fits").isExchange());
    backend.always(page("x".repeat(60_000)));
    assertPlain("x".repeat(60_000), ask("/pub/body"));
    backend.always(page("x", "X-Long: " + "x".repeat(30_000)));
    assertPlain("x", ask("/pub/headers"));
    await("all to be given back", () -> bytes("buffered") == 0);
  }

  @Test
  void aStreamThatOutgrowsTheLimitHoldsNothing() throws Exception {
    start(gateway -> gateway.maxBodySize(1000));
    backend.script(
        (request, out) -> {
          write(out, page("").replace("Content-Length: 0", "Transfer-Encoding: chunked"));
          write(out, ("200\r\n" + "x".repeat(512) + "\r\n").repeat(3));
          new CountDownLatch(1).await();
        });
    try (Socket client = Wire.open(server.port(), "GET /pub/a", Wire.WANTS_EXCHANGE)) {
      assertFalse(Wire.readHead(client.getInputStream()).isExchange());
      await("the body to be given back", () -> bytes("buffered") == 0);
    }
  }

  @Test
  void aClientThatLeavesHoldsNothing() throws Exception {
    start();
    CountDownLatch left = new CountDownLatch(1);
    String whole = page("x".repeat(500_000));
    backend.script(
        (request, out) -> {
          write(out, whole.substring(0, 1000));
          left.await();
          write(out, whole.substring(1000));
        });
    Socket client = Wire.open(server.port(), "GET /pub/a", Wire.WANTS_EXCHANGE);
    await("the body to be counted", () -> bytes("buffered") >= 500_000);
    client.close();
    left.countDown();
    await("the body to be given back", () -> bytes("buffered") == 0);
  }

  @Test
  void aHeadThatTricklesInTimesOut() throws IOException {
    start(gateway -> gateway.timeout(Duration.ofSeconds(1)));
    backend.script(
        (request, out) -> {
          write(out, "HTTP/1.1 200 OK\r\nX-Slow: ");
          while (true) {
            write(out, "x");
            Thread.sleep(100);
          }
        });
    assertEquals(504, ask("/pub/a").status());
    assertEquals(0, bytes("buffered"));
  }

  @Test
  void anExchangeIsCompressedOnceAndTheCopyCounts() throws IOException {
    start();
    backend.always(page("some text ".repeat(4000)));
    Wire whole = ask("/pub/a", "Accept-Encoding: gzip;q=0");
    assertFalse(whole.has("content-encoding"));
    assertEquals("Accept, Accept-Encoding", whole.header("vary"));
    long before = bytes("cache");
    Wire packed = ask("/pub/a", GZIP);
    assertEquals("gzip", packed.header("content-encoding"));
    assertTrue(packed.body().length < whole.body().length / 10);
    assertArrayEquals(
        whole.body(), new GZIPInputStream(new ByteArrayInputStream(packed.body())).readAllBytes());
    long after = bytes("cache");
    assertTrue(after >= before + packed.body().length);
    assertArrayEquals(packed.body(), ask("/pub/a", GZIP).body());
    assertEquals(after, bytes("cache"));

    backend.always(page("x".repeat(4000)).replace("text/html", "image/png"));
    assertFalse(ask("/pub/a.png", GZIP).has("content-encoding"));
  }
}
