package dev.sxg.jetty.gateway;

import static dev.sxg.testing.Eventually.await;
import static dev.sxg.testing.ScriptedServer.page;
import static dev.sxg.testing.ScriptedServer.response;
import static dev.sxg.testing.Wire.WANTS_EXCHANGE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertificateKeeper;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.SigningKey;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.testing.Wire;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.security.PublicKey;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SigningTest extends Rig {
  private static final String HTML = "Content-Type: text/html";
  private static final String PUBLIC = "Cache-Control: public, max-age=600";

  @Test
  void asksAsNobodyAndSignsForTheConfiguredOrigin() throws IOException {
    start(gateway -> gateway.backendHeader("X-Forwarded-Proto", "https"));
    String[] personal = {
      "Host: evil.example",
      "Cookie: id=7",
      "Proxy-Authorization: Basic eDp5",
      "Range: bytes=0-1",
      "If-None-Match: \"a\"",
      "X-Forwarded-Host: evil.example",
      "X-Forwarded-Proto: http",
      "Forwarded: for=192.0.2.1",
      "Accept-Language: de",
      "User-Agent: me",
      "Accept-Encoding: br"
    };
    assertEquals("hello", signedText("/pub/a%20b%2Fc/?q=%7e", personal));
    Wire sent = backend.last();
    assertEquals("/pub/a%20b%2Fc/?q=%7e", sent.target());
    assertEquals(
        List.of("accept", "accept-encoding", "cdn-loop", "host", "x-forwarded-proto"),
        sent.names());
    assertEquals("example.org", sent.header("host"));
    assertEquals("identity", sent.header("accept-encoding"));
    assertEquals("https", sent.header("x-forwarded-proto"));
    assertFalse(sent.header("accept").contains("signed-exchange"));
  }

  @Test
  void asksTheBackendForTheUrlThatItSigns() throws IOException {
    start();
    assertEquals(ORIGIN + "/pub/a?%3Cb%3E", head(ask("/app/%2e%2e/pub/a?<b>")).url());
    assertEquals("/pub/a?%3Cb%3E", backend.last().target());
    assertPlain("hello", ask("/pub/..%2fapp"));
    assertEquals("/pub/..%2fapp", backend.last().target());
  }

  @Test
  void signsOnlyAtFullWeightAndVariesEitherWay() throws IOException {
    start();
    for (String accept :
        List.of(
            "*/*", "application/signed-exchange;v=b3;q=0.7", "application/signed-exchange;v=b2")) {
      Wire plain = get("/pub/a", "Accept: " + accept, "Cookie: id=7");
      assertPlain("hello", plain);
      assertEquals("Accept", plain.header("vary"));
      assertEquals("id=7", backend.last().header("cookie"));
    }
    Wire signed = get("/pub/a", "Accept: text/html", WANTS_EXCHANGE);
    assertTrue(signed.isExchange());
    assertEquals("Accept, Accept-Encoding", signed.header("vary"));
    assertEquals("", ask("/app").header("vary"));
    backend.always(page("hello", "Vary: Cookie"));
    assertEquals("Cookie, Accept", get("/pub/b").header("vary"));
  }

  @Test
  void buildsTheOuterHeadersAfreshAndSignsOnlyStableOnes() throws IOException {
    start(gateway -> gateway.cacheSize(0).dropHeader("X-Node"));
    AtomicInteger n = new AtomicInteger();
    backend.answers(
        request ->
            page(
                "hello",
                "ETag: \"" + n.incrementAndGet() + "\"",
                "Last-Modified: Thu, 01 Jan 2026 00:00:0" + n + " GMT",
                "Date: " + httpDate(now.plusSeconds(n.get())),
                "X-Request-ID: " + n,
                "Server-Timing: db;dur=" + n,
                "X-Node: " + n,
                "Digest: sha-256=AAAA",
                "Strict-Transport-Security: max-age=1",
                "Connection: X-Hop",
                "X-Hop: 1",
                "Keep-Alive: timeout=5",
                "Vary: Accept, Accept-Encoding",
                "X-TAG: a",
                "x-tag: " + new String("é".getBytes(UTF_8), ISO_8859_1),
                "Content-Security-Policy: default-src 'none'"));
    Wire reply = ask("/pub/a");
    assertEquals(
        "cache-control connection content-length content-type date vary x-content-type-options",
        String.join(" ", reply.names()));
    assertEquals("nosniff", reply.header("x-content-type-options"));
    assertEquals("public, max-age=600", reply.header("cache-control"));
    Map<String, String> signed = verified(reply, "/pub/a").headers();
    assertEquals(
        Set.of(
            "cache-control",
            "content-security-policy",
            "content-type",
            "x-content-type-options",
            "x-tag"),
        signed.keySet());
    assertEquals("a, é", signed.get("x-tag"));
    assertEquals(head(reply).headerIntegrity(), head(ask("/pub/a")).headerIntegrity());
    assertEquals(2, n.get());
  }

  @Test
  void passesOnWhatMayNotBeSigned() throws IOException {
    start();
    List<String> responses =
        List.of(
            response(404, "anon", HTML, PUBLIC),
            response(301, "anon", HTML, PUBLIC, "Location: /pub/b"),
            response(200, "anon", HTML),
            response(200, "anon", HTML, "Cache-Control: max-age=600"),
            response(200, "anon", PUBLIC),
            response(200, "anon", PUBLIC, "Content-Type: application/signed-exchange;v=b2"),
            page("anon", "Cache-Control: Private"),
            page("anon", "Cache-Control: no-store"),
            page("anon", "Cache-Control: s-maxage=60; private"),
            page("anon", "Set-Cookie: id=1"),
            page("anon", "Set-Cookie: id=1", "Connection: set-cookie"),
            page("anon", "Content-Disposition: inline; filename=caf\u00e9"),
            page("anon", "Clear-Site-Data: \"*\""),
            page("anon", "Vary: Cookie"),
            page("anon", "Vary: accept-encoding, Accept-Language"));
    for (String response : responses) {
      backend.answers(request -> request.has("cookie") ? page("yours") : response);
      int before = backend.requests().size();
      Wire reply = ask("/pub/a", "User-Agent: crawler");
      assertPlain("anon", reply);
      assertTrue(response.startsWith("HTTP/1.1 " + reply.status()));
      assertTrue(reply.header("vary").endsWith("Accept"));
      assertEquals(before + 1, backend.requests().size());

      assertPlain("yours", ask("/pub/a", "Cookie: id=7"));
      assertEquals(before + 3, backend.requests().size());
    }
  }

  @Test
  void repeatsTheRequestIfAnythingLeftOutCouldMatter() throws IOException {
    start();
    backend.answers(request -> response(200, request.header("x-forwarded-for"), HTML));
    assertPlain("192.0.2.1", ask("/pub/a", "X-Forwarded-For: 192.0.2.1"));
    backend.answers(request -> page(request.header("user-agent"), "Vary: User-Agent"));
    assertPlain("phone", ask("/pub/a", "User-Agent: phone"));
    backend.answers(request -> response(200, request.target(), HTML));
    assertPlain("/pub/./a", ask("/pub/./a"));
  }

  @Test
  void passesARequestWithAuthorizationThrough() throws IOException {
    start();
    signedText("/pub/a");
    backend.answers(request -> page(request.header("authorization")));
    assertPlain("Basic eDp5", ask("/pub/a", "Authorization: Basic eDp5"));
    assertEquals("hello", signedText("/pub/a"));
  }

  @Test
  void stripsACookieOnlyWhenToldTo() throws IOException {
    start(gateway -> gateway.dropHeader("Set-Cookie"));
    backend.always(page("hello", "Set-Cookie: id=1"));
    Wire reply = ask("/pub/a");
    assertFalse(verified(reply, "/pub/a").headers().containsKey("set-cookie"));
    assertFalse(reply.has("set-cookie"));
  }

  @Test
  void signsAnEmptyBodyAndOneThatFollowsEarlyHints() throws IOException {
    start();
    backend.always(page(""));
    assertEquals("", signedText("/pub/a"));
    backend.always("HTTP/1.1 103 Early Hints\r\nLink: </a>; rel=preload\r\n\r\n" + page("hinted"));
    assertEquals("hinted", signedText("/pub/b"));
    assertPlain("hinted", get("/pub/b"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void signsUpToTheLimitAndPassesAllOfALargerBody(boolean chunked) throws IOException {
    start(gateway -> gateway.maxBodySize(100_000));
    for (int size : new int[] {100_000, 100_001, 3_000_000}) {
      StringBuilder text = new StringBuilder();
      new Random(size).ints(size, 'a', 'z').forEach(text::appendCodePoint);
      String body = text.toString();
      backend.always(chunked ? inChunks(body) : page(body));
      if (size == 100_000) {
        assertEquals(body, signedText("/pub/" + size));
        assertTrue(admin("/health").text().contains("\"status\":\"ok\""));
      } else {
        assertPlain(body, ask("/pub/" + size));
        assertPlain(body, ask("/pub/" + size, "Cookie: id=7"));
      }
    }
    assertTrue(admin("/health").text().contains("gateway.over-limit"));
    assertTrue(admin("/metrics").text().contains("sxg_gateway_buffered_bytes 0.0"));
    advance(Duration.ofMinutes(6));
    assertTrue(admin("/health").text().contains("\"status\":\"ok\""));
  }

  @Test
  void decodesGzipWithinTheLimitAndPassesOtherCodingsAsTheyAre() throws IOException {
    start(gateway -> gateway.maxBodySize(1000));
    backend.always(page(gzip("x".repeat(1000)), "Content-Encoding: gzip"));
    assertEquals("x".repeat(1000), signedText("/pub/a"));
    for (String response :
        List.of(
            page(gzip("x".repeat(1001)), "Content-Encoding: gzip"),
            page(gzip("x"), "Content-Encoding: gzip", "Cache-Control: no-transform"),
            page("junk", "Content-Encoding: gzip"),
            page("junk", "Content-Encoding: br"))) {
      backend.always(response);
      Wire reply = ask("/pub/b", "Accept-Encoding: gzip, br");
      assertFalse(reply.isExchange());
      assertTrue(reply.has("content-encoding"));
      assertTrue(response.endsWith("\r\n\r\n" + new String(reply.body(), ISO_8859_1)));
      assertEquals("gzip, br", backend.last().header("accept-encoding"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"throws", "crashes", "lies", "hangs"})
  void servesUnsignedWhileTheKeyFails(String how) throws Exception {
    DevCa.Identity identity = ca.issue("example.org");
    CountDownLatch repaired = new CountDownLatch(1);
    SigningKey remote =
        new SigningKey() {
          @Override
          public PublicKey publicKey() {
            return identity.key().publicKey();
          }

          @Override
          public byte[] sign(byte[] message) throws IOException {
            if (repaired.getCount() > 0) {
              switch (how) {
                case "throws" -> throw new IOException("unplugged");
                case "crashes" -> throw new IllegalStateException("secret");
                case "lies" -> message = new byte[1];
                default -> {
                  try {
                    repaired.await();
                  } catch (InterruptedException e) {
                    throw new IOException(e);
                  }
                }
              }
            }
            return identity.key().sign(message);
          }
        };
    keeper =
        CertificateKeeper.builder(chain -> remote, identity::chain)
            .responder(ca.responder())
            .clock(clock)
            .build();
    start();
    assertPlain("hello", ask("/pub/a"));
    assertPlain("hello", ask("/pub/a"));
    Wire health = admin("/health");
    assertEquals(503, health.status());
    assertTrue(health.text().contains("key.failed"), health::text);
    assertFalse(health.text().contains("secret"));
    assertEquals(200, admin("/live").status());

    repaired.countDown();
    // A stall can put the key out of use again, so wait for the exchange itself.
    await("an exchange", () -> ask("/pub/a").isExchange());
    assertEquals("hello", signedText("/pub/a"));
  }

  @Test
  void refusesSettingsThatCannotWork() {
    for (String url :
        List.of(
            "http://example.org",
            "example.org",
            "https://example.org/a",
            "https://a:b@example.org")) {
      assertThrows(IllegalArgumentException.class, () -> Gateway.builder(url, backend.url()));
    }
    Gateway.Builder builder = Gateway.builder("https://other.example", backend.url());
    assertThrows(IllegalStateException.class, () -> builder.build(keeper));
    assertThrows(
        IllegalArgumentException.class, () -> builder.lifetime(Duration.ofSeconds(604_801)));
    assertThrows(IllegalArgumentException.class, () -> builder.dropHeader("Cache-Control"));
    assertThrows(IllegalArgumentException.class, () -> builder.backendHeader("Cookie", "a=b"));
    assertThrows(IllegalArgumentException.class, () -> builder.backendHeader("A", "b\r\nC: d"));
    assertEquals(
        Reason.CERT_HOST,
        assertThrows(SxgException.class, () -> builder.sign("/**").build(keeper)).reason());
  }

  @Test
  void stopsUnpackingWhenTheBudgetIsSpent() throws IOException {
    start(builder -> builder.heldBytes(500_000).maxBodySize(500_000));
    backend.always(page(gzip("x".repeat(600_000)), "Content-Encoding: gzip"));
    assertFalse(ask("/pub/a").isExchange());
    assertTrue(admin("/health").text().contains("\"busy\""));
    backend.always(page(gzip("x".repeat(90_000)), "Content-Encoding: gzip"));
    assertEquals("x".repeat(90_000), signedText("/pub/a"));
  }

  @Test
  void keepsWhatItsOwnHeadersUnlockFromTheClient() throws IOException {
    start(gateway -> gateway.backendHeader("X-Key", "operator"));
    backend.answers(request -> page("key: " + request.header("x-key"), "Cache-Control: private"));
    assertPlain("key: ", ask("/pub/a"));
  }

  @ParameterizedTest
  @ValueSource(ints = {403, 406})
  void aRefusalOfItsOwnRequestIsNotPassedOn(int status) throws IOException {
    start();
    backend.answers(request -> request.has("user-agent") ? page("hello") : response(status, "no"));
    assertPlain("hello", ask("/pub/a", "User-Agent: crawler"));
  }

  @Test
  void heedsWhatHopByHopHeadersSayOfTheBody() throws IOException {
    start();
    backend.always(page("yours", "Vary: Cookie", "Connection: vary"));
    assertPlain("yours", ask("/pub/a"));
    backend.always(inChunks(gzip("x")).replace("chunked", "gzip, chunked"));
    assertFalse(ask("/pub/a").isExchange());
    backend.always(page(gzip("x"), "Content-Encoding: gzip", "Connection: content-encoding"));
    assertEquals("x", signedText("/pub/a"));
  }

  @Test
  void slowClientsHoldOnlySoManyExchanges() throws Exception {
    // More than the sockets' buffers take.
    int size = 16 << 20;
    start(builder -> builder.heldBytes(size * 5L / 2).maxBodySize(size));
    backend.always(page("x".repeat(size)));
    try (Socket slow = Wire.open(server.port(), "GET /pub/a", Wire.WANTS_EXCHANGE)) {
      assertTrue(Wire.readHead(slow.getInputStream()).isExchange());
      assertTrue(ask("/pub/a").isExchange());
      try (Socket second = Wire.open(server.port(), "GET /pub/c", Wire.WANTS_EXCHANGE)) {
        assertTrue(Wire.readHead(second.getInputStream()).isExchange());
        Wire other = ask("/pub/b");
        assertFalse(other.isExchange());
        assertEquals(size, other.body().length);
      }
    }
    await("room for another", () -> ask("/pub/b").isExchange());
  }

  private static String inChunks(String body) {
    StringBuilder text =
        new StringBuilder(page("").replace("Content-Length: 0", "Transfer-Encoding: chunked"));
    for (int at = 0; at < body.length(); at += 7001) {
      String chunk = body.substring(at, Math.min(at + 7001, body.length()));
      text.append(Integer.toHexString(chunk.length())).append("\r\n").append(chunk).append("\r\n");
    }
    return text + "0\r\n\r\n";
  }

  private static String gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toString(ISO_8859_1);
  }
}
