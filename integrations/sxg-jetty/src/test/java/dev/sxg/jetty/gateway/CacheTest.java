package dev.sxg.jetty.gateway;

import static dev.sxg.testing.Eventually.await;
import static dev.sxg.testing.ScriptedServer.page;
import static dev.sxg.testing.ScriptedServer.response;
import static dev.sxg.testing.ScriptedServer.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.testing.Wire;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CacheTest extends Rig {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "max-age=600|X-None: 0|600",
        "max-age=600, s-maxage=30|X-None: 0|30",
        "max-age=600|Age: 590|10",
        "max-age=600|Age: 700|0",
        "must-revalidate|Expires: IN_A_MINUTE|60",
        "must-revalidate|Expires: 0|0",
        "max-age=600, no-cache|X-None: 0|0",
        "max-age=soon|X-None: 0|0",
        "immutable|X-None: 0|0"
      })
  void keepsAnExchangeWhileTheOriginCallsItFresh(String directives, String header, int seconds)
      throws IOException {
    start();
    backend.always(
        response(
            200,
            "a",
            "Content-Type: text/plain",
            "Date: " + httpDate(now),
            "Cache-Control: public, " + directives,
            header.replace("IN_A_MINUTE", httpDate(now.plusSeconds(60)))));
    assertEquals("public, max-age=" + seconds, ask("/pub/a").header("cache-control"));
    if (seconds > 0) {
      advance(Duration.ofSeconds(seconds - 1));
      assertEquals("public, max-age=1", ask("/pub/a").header("cache-control"));
      assertEquals(1, backend.requests().size());
      advance(Duration.ofSeconds(1));
    }
    assertTrue(ask("/pub/a").isExchange());
    assertEquals(2, backend.requests().size());
  }

  @Test
  void signsAgainAtHalfTheSignaturesLifeAndNeverRevalidates() throws IOException {
    start(gateway -> gateway.lifetime(Duration.ofHours(4)));
    backend.always(page("a", "ETag: \"a\"").replace("600", "31536000"));
    Wire first = ask("/pub/a");
    assertEquals("public, max-age=3600", first.header("cache-control"));
    advance(Duration.ofMinutes(119));
    assertArrayEquals(first.body(), ask("/pub/a", "If-None-Match: \"a\"").body());
    advance(Duration.ofMinutes(1));
    assertEquals(head(first).expires().plusSeconds(7200), head(ask("/pub/a")).expires());
    assertFalse(backend.last().has("if-none-match"));
  }

  @Test
  void keepsQueriesApartAndForgetsWhatAPostChanged() throws IOException {
    start();
    backend.answers(request -> page(request.target() + backend.requests().size()));
    assertEquals("/pub/a?x1", signedText("/pub/a?x"));
    assertEquals("/pub/a2", signedText("/pub/a"));
    Wire.send(server.port(), "POST /pub/a", "");
    assertEquals("/pub/a4", signedText("/pub/a"));
    assertEquals("/pub/a?x1", signedText("/pub/a?x"));
    String metrics = admin("/metrics").text();
    assertTrue(metrics.contains("sxg_gateway_responses_total{outcome=\"hit\"} 1.0"), metrics);
    assertTrue(metrics.contains("sxg_gateway_responses_total{outcome=\"signed\"} 3.0"));
    assertTrue(metrics.contains("sxg_gateway_responses_total{outcome=\"passed\"} 1.0"));
    assertPlain("/metrics5", get("/metrics"));
  }

  @Test
  void staysWithinItsBytes() throws IOException {
    start(gateway -> gateway.cacheSize(100_000));
    backend.always(page("x".repeat(20_000)));
    for (int i = 0; i < 20; i++) {
      assertTrue(ask("/pub/" + i).isExchange());
    }
    Matcher size =
        Pattern.compile("\nsxg_gateway_cache_bytes (\\d+)").matcher(admin("/metrics").text());
    assertTrue(size.find());
    int bytes = Integer.parseInt(size.group(1));
    assertTrue(bytes > 20_000 && bytes <= 100_000, size.group());
  }

  @Test
  void concurrentMissesMakeOneRequest() throws Exception {
    for (Wire reply : stampede("X-None: 0")) {
      assertEquals("1", new String(verified(reply, "/pub/a").body().readAllBytes(), UTF_8));
    }
    assertEquals(1, backend.requests().size());
  }

  @Test
  void anAnswerThatIsNotSignedGoesToOneClientOnly() throws Exception {
    List<Wire> replies = stampede("Set-Cookie: session=new");
    assertEquals(replies.size(), replies.stream().map(Wire::text).distinct().count());
    assertTrue(replies.stream().noneMatch(Wire::isExchange));
  }

  private List<Wire> stampede(String header) throws Exception {
    start();
    CountDownLatch release = new CountDownLatch(1);
    AtomicInteger served = new AtomicInteger();
    backend.script(
        (request, out) -> {
          release.await();
          write(out, page(Integer.toString(served.incrementAndGet()), header));
        });
    List<Future<Wire>> calls = together(16, () -> ask("/pub/a"));
    await("the fetch", () -> !backend.requests().isEmpty());
    // Time for the rest to join it. Those that are later still make the test weaker, not flaky.
    Thread.sleep(300);
    release.countDown();
    List<Wire> replies = new ArrayList<>();
    for (Future<Wire> call : calls) {
      replies.add(call.get());
    }
    return replies;
  }
}
