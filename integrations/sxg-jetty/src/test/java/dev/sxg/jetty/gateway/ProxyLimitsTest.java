package dev.sxg.jetty.gateway;

import static dev.sxg.testing.Eventually.await;
import static dev.sxg.testing.ScriptedServer.page;
import static dev.sxg.testing.ScriptedServer.response;
import static dev.sxg.testing.ScriptedServer.write;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.testing.Wire;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Backends and clients that send too much, too little or too slowly. */
class ProxyLimitsTest extends Rig {
  private static final String CHUNKED = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n";

  @Test
  void refusesAHeadPastTheLimits() throws Exception {
    start();
    for (String answer :
        List.of(
            page("a", "X-Large: " + "x".repeat(500_000)),
            page("a", lines(90_000)),
            page("a", lines(998)),
            "HTTP/1.1 103 Early Hints\r\n" + "A: b\r\n".repeat(1001) + "\r\n" + page("a"),
            "HTTP/1.1 101 Switching Protocols\r\nUpgrade: other\r\n\r\n")) {
      backend.always(answer);
      assertEquals(502, get("/app").status());
      assertEquals(502, ask("/pub/a").status());
    }
    backend.always(page("a", lines(997)));
    assertEquals(997, Collections.frequency(get("/app").names(), "a"));
    backend.always(page("a", "X-Large: " + "x".repeat(130_000)));
    assertEquals(130_000, get("/app").header("x-large").length());
    await("the connections to close", () -> backend.openConnections() == 0);
  }

  @Test
  void signsTheAnswerAfterAnUnknownInterimResponse() throws Exception {
    start();
    backend.always("HTTP/1.1 104 Upload Resumption Supported\r\n\r\n" + page("a"));
    assertEquals("a", signedText("/pub/a"));
  }

  @Test
  void uploadsWithoutAContinueFromTheBackend() throws Exception {
    start();
    backend.onExpect((head, out) -> {});
    backend.answers(request -> response(200, request.body().length + request.header("expect")));
    try (Socket socket =
        Wire.open(server.port(), "PUT /a", "Content-Length: 2000000", "Expect: 100-continue")) {
      InputStream in = socket.getInputStream();
      assertEquals(100, Wire.readHead(in).status());
      socket.getOutputStream().write(new byte[2_000_000]);
      assertEquals("2000000100-continue", Wire.readHead(in).withBody(in, true).text());
    }
  }

  @Test
  void passesARefusalOfAnUploadThatNeverCame() throws Exception {
    start();
    backend.onExpect((head, out) -> write(out, response(413, "too much")));
    assertPlain(
        "too much",
        Wire.send(server.port(), "PUT /a", "", "Content-Length: 9", "Expect: 100-continue"));
    await("the connection to close", () -> backend.openConnections() == 0);
  }

  @Test
  void passesTheTrailersOfARequest() throws Exception {
    start();
    Wire.send(
        server.port(), "POST /a", "1\r\na\r\n0\r\nX-Sum: 7\r\n\r\n", "Transfer-Encoding: chunked");
    assertEquals("7", backend.last().header("x-sum"));
  }

  @Test
  void keepsTheNameOfATransferCodingAndNeverSignsItsBytes() throws Exception {
    start();
    String head = "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nCache-Control: public\r\n";
    backend.always(head + "Transfer-Encoding: gzip, chunked\r\n\r\n2\r\nzz\r\n0\r\n\r\n");
    for (Wire reply : List.of(get("/app"), ask("/pub/a"))) {
      assertPlain("zz", reply);
      assertEquals("gzip, chunked", reply.header("transfer-encoding"));
    }
    backend.always(head + "Transfer-Encoding: gzip\r\n\r\nzz");
    assertEquals(502, get("/app").status());
  }

  @Test
  void saysWhoAskedExceptWhenSigning() throws Exception {
    start();
    get("/app", "Host: example.org:8443", "Forwarded: for=\"[::1]\";proto=https");
    assertEquals(
        "for=\"[::1]\";proto=https|for=\"127.0.0.1\";host=\"example.org:8443\";proto=http",
        backend.last().header("forwarded"));
    get("/app", "X-Forwarded-Proto: https");
    assertFalse(backend.last().has("forwarded"));
    assertTrue(ask("/pub/a", "Forwarded: for=192.0.2.1").isExchange());
    assertFalse(backend.last().has("forwarded"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"HTTP/1.1 200 OK\r\nX-Slow: |x", "|HTTP/1.1 102 Processing\r\n\r\n"})
  void givesUpOnAHeadThatDrips(String startAndDrop) throws Exception {
    start(gateway -> gateway.timeout(Duration.ofSeconds(1)));
    String[] parts = startAndDrop.split("\\|", -1);
    backend.script((request, out) -> drip(out, parts[0], parts[1]));
    assertEquals(504, get("/app").status());
    assertEquals(504, ask("/pub/a").status());
    await("the connections to close", () -> backend.openConnections() == 0);
  }

  @Test
  void givesUpOnAnUploadThatStalls() throws Exception {
    start(gateway -> gateway.timeout(Duration.ofSeconds(1)));
    int status = Wire.send(server.port(), "PUT /a", "abc", "Content-Length: 9").status();
    // On a busy machine the time may run out while connecting.
    assertTrue(status == 408 || status == 504, "status " + status);
    await("the connection to close", () -> backend.openConnections() == 0);
  }

  @Test
  void givesUpOnAClientThatStopsReading() throws Exception {
    start(gateway -> gateway.timeout(Duration.ofSeconds(2)));
    backend.script(
        (request, out) -> {
          write(out, CHUNKED);
          while (true) {
            write(out, "10000\r\n" + "x".repeat(0x10000) + "\r\n");
          }
        });
    try (Socket socket = Wire.open(server.port(), "GET /app")) {
      Wire head = Wire.readHead(socket.getInputStream());
      await("the connection to close", () -> backend.openConnections() == 0);
      if (head.status() != 504) {
        assertThrows(IOException.class, () -> head.withBody(socket.getInputStream(), true));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", CHUNKED + "1\r\na\r\n"})
  void aClientThatLeavesFreesASilentBackend(String sent) throws Exception {
    start(gateway -> gateway.timeout(Duration.ofHours(1)));
    backend.always(sent);
    Socket socket = Wire.open(server.port(), "GET /app");
    await("the request", () -> !backend.requests().isEmpty());
    socket.close();
    await("the connection to close", () -> backend.openConnections() == 0);
  }

  @Test
  void aClientThatLeavesFreesAnAnswerThatWasFetchedForSigning() throws Exception {
    start(gateway -> gateway.timeout(Duration.ofHours(1)));
    backend.always(CHUNKED + "1\r\na\r\n");
    try (Socket socket = Wire.open(server.port(), "GET /pub/a", Wire.WANTS_EXCHANGE)) {
      assertEquals(200, Wire.readHead(socket.getInputStream()).status());
    }
    await("the connection to close", () -> backend.openConnections() == 0);
    assertEquals(1, backend.requests().size());
  }

  @Test
  void sendsTheHeadOfAnEventStreamBeforeAnyEvent() throws Exception {
    start();
    backend.always("HTTP/1.1 200 OK\r\nContent-Type: text/event-stream\r\n\r\n");
    try (Socket socket = Wire.open(server.port(), "GET /app")) {
      assertEquals(200, Wire.readHead(socket.getInputStream()).status());
      backend.close();
    }
  }

  private static String[] lines(int count) {
    return Collections.nCopies(count, "A: b").toArray(String[]::new);
  }

  private static void drip(OutputStream out, String start, String drop)
      throws IOException, InterruptedException {
    write(out, start);
    while (true) {
      write(out, drop);
      Thread.sleep(100);
    }
  }
}
