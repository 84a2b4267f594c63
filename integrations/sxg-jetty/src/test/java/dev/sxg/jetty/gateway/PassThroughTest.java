package dev.sxg.jetty.gateway;

import static dev.sxg.testing.Eventually.await;
import static dev.sxg.testing.ScriptedServer.page;
import static dev.sxg.testing.ScriptedServer.response;
import static dev.sxg.testing.ScriptedServer.write;
import static dev.sxg.testing.Wire.WANTS_EXCHANGE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.testing.Wire;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PassThroughTest extends Rig {
  @Test
  void addsOnlyItsOwnMarksAndDropsOnlyHopByHopHeaders() throws IOException {
    start();
    String[] sent = {
      "Date: Thu, 01 Jan 2026 00:00:00 GMT",
      "Server: origin",
      "Set-Cookie: a=1",
      "Set-Cookie: b=2",
      "Content-Type: text/html; charset=UTF-8",
      "Content-Encoding: gzip",
      "Location: /elsewhere"
    };
    backend.always(
        response(302, "not gzip", sent)
            .replaceFirst("\r\n", "\r\nConnection: x-hop\r\nX-Hop: 1\r\n"));

    Wire reply = get("/app", "Cookie: id=7", "X-Forwarded-For: 192.0.2.1", WANTS_EXCHANGE);
    assertEquals(302, reply.status());
    assertEquals("not gzip", reply.text());
    Set<String> expected = new HashSet<>(List.of(sent));
    expected.addAll(List.of("Content-Length: 8", "Connection: close"));
    assertEquals(expected, Set.copyOf(reply.headers()));
    assertEquals(expected.size(), reply.headers().size());
    assertEquals(
        List.of("accept", "cdn-loop", "cookie", "host", "x-forwarded-for"), backend.last().names());
    assertEquals("gateway.test", backend.last().header("host"));

    get("/app");
    assertEquals(List.of("cdn-loop", "forwarded", "host"), backend.last().names());
    assertEquals(2, backend.requests().size());
    get("/app", "Content-Type: application/json");
    assertFalse(backend.last().has("transfer-encoding"));
  }

  @Test
  void keepsTheTargetAsItCame() throws IOException {
    start();
    for (String target :
        List.of(
            "//a//b",
            "/a/../b",
            "/a%2Fb;c=d",
            "/%7e/%25",
            "/a?",
            "/a?b=%zz&c=|[]{}",
            "/a?b=c+d&&e",
            "/a|b",
            "/a/%2e%2e/b",
            "/%FF")) {
      assertEquals(200, get(target).status(), target);
      assertEquals(target, backend.last().target());
    }
    get(new String("/é?q=€".getBytes(UTF_8), ISO_8859_1));
    assertEquals("/%C3%A9?q=%E2%82%AC", backend.last().target());
    Wire.send(server.port(), "OPTIONS *", "");
    assertEquals("*", backend.last().target());
  }

  @Test
  void passesAnyMethodBodyAndStatus() throws IOException {
    start();
    backend.answers(request -> response(418, request.text()));
    String body = "0123456789".repeat(30_000);
    for (String method : List.of("POST", "PUT", "PATCH", "DELETE", "PROPFIND", "GET")) {
      Wire reply =
          Wire.send(
              server.port(), method + " /pub/a", body, "Content-Length: 300000", WANTS_EXCHANGE);
      assertEquals(418, reply.status());
      assertPlain(body, reply);
      assertEquals(method + " /pub/a HTTP/1.1", backend.last().startLine());
      assertFalse(backend.last().has("content-type"));
    }
    String chunks = "2\r\nab\r\n1\r\nc\r\n0\r\n\r\n";
    assertPlain("abc", Wire.send(server.port(), "POST /a", chunks, "Transfer-Encoding: chunked"));
    assertPlain(
        "abc",
        Wire.send(server.port(), "PUT /a", "abc", "Content-Length: 3", "Expect: 100-continue"));
    backend.always(response(401, "who?", "WWW-Authenticate: Basic realm=a"));
    assertEquals("Basic realm=a", get("/a").header("www-authenticate"));
    backend.always("HTTP/1.1 304 Not Modified\r\nETag: \"a\"\r\n\r\n");
    Wire unchanged = get("/a", "If-None-Match: \"a\"");
    assertEquals(304, unchanged.status());
    assertEquals("", unchanged.header("content-length"));
    backend.always("HTTP/1.1 200 OK\r\nContent-Length: 9\r\nCache-Control: public\r\n\r\n");
    Wire head = Wire.send(server.port(), "HEAD /pub/a", "", WANTS_EXCHANGE);
    assertEquals("9", head.header("content-length"));
    assertEquals("Accept", head.header("vary"));
    backend.always("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n");
    assertEquals("", Wire.send(server.port(), "HEAD /a", "").header("content-length"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"/app/events", "/pub/events"})
  void streamsWithoutWaitingForTheEnd(String path) throws Exception {
    start();
    CountDownLatch seen = new CountDownLatch(1);
    backend.script(
        (request, out) -> {
          write(out, "HTTP/1.1 200 OK\r\nContent-Type: text/event-stream\r\n");
          write(out, "Cache-Control: public\r\n\r\nfirst");
          seen.await();
          write(out, "last");
          out.close();
        });
    try (Socket socket = Wire.open(server.port(), "GET " + path, WANTS_EXCHANGE)) {
      InputStream in = socket.getInputStream();
      Wire.readHead(in);
      StringBuilder got = new StringBuilder();
      while (got.indexOf("first") < 0) {
        got.append(Character.toString(in.read()));
      }
      seen.countDown();
      assertTrue(new String(in.readAllBytes(), UTF_8).contains("last"));
    }
  }

  @Test
  void aBodyThatIsCutShortIsNeitherSignedNorPassedOffAsWhole() throws IOException {
    start();
    backend.script(
        (request, out) -> {
          write(out, page("0123456789").replace("56789", ""));
          out.close();
        });
    for (String path : List.of("/app", "/pub/a")) {
      try {
        assertEquals(502, ask(path).status());
      } catch (IOException broken) {
        assertFalse(broken.getMessage().contains("timed out"));
      }
    }
  }

  @Test
  void saysWhenTheBackendIsSilentOrDown() throws IOException {
    start(gateway -> gateway.timeout(Duration.ofSeconds(1)));
    backend.script((request, out) -> new CountDownLatch(1).await());
    assertEquals(504, get("/app").status());
    assertEquals(504, ask("/pub/a").status());
    backend.close();
    assertEquals(502, get("/app").status());
    assertEquals(502, ask("/pub/a").status());
  }

  @Test
  void retriesOnlyASafeRequestOnADroppedConnection() throws IOException {
    start();
    AtomicInteger calls = new AtomicInteger();
    backend.script(
        (request, out) -> {
          if (calls.incrementAndGet() % 2 == 1) {
            out.close();
          }
          write(out, page("second"));
        });
    assertPlain("second", get("/app"));
    assertEquals("second", signedText("/pub/a"));
    assertEquals(502, Wire.send(server.port(), "POST /app", "").status());
    assertEquals(5, calls.get());
  }

  @Test
  void detectsALoop() throws IOException {
    start();
    backend.script(
        (request, out) -> {
          Wire again = get(request.target(), "CDN-Loop: other, " + request.header("cdn-loop"));
          write(out, response(again.status(), ""));
        });
    assertEquals(508, get("/app").status());
    assertEquals(508, ask("/pub/a").status());
  }

  @Test
  void aStopLetsRequestsUnderWayEnd() throws Exception {
    start();
    CountDownLatch release = new CountDownLatch(1);
    backend.script(
        (request, out) -> {
          release.await();
          write(out, page("late"));
        });
    Future<Wire> slow = together(1, () -> ask("/pub/a")).get(0);
    await("the request", () -> !backend.requests().isEmpty());
    new Thread(server::close).start();
    assertFalse(server.awaitStop(Duration.ofMillis(1500)));
    release.countDown();
    assertTrue(slow.get().isExchange());
    assertTrue(server.awaitStop(Duration.ofSeconds(20)));
  }
}
