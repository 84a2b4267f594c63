package dev.sxg.servlet;

import static dev.sxg.testing.Wire.WANTS_EXCHANGE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.core.Expect;
import dev.sxg.core.VerifiedExchange;
import dev.sxg.junit.SxgAssertions;
import dev.sxg.junit.SxgKit;
import dev.sxg.testing.Wire;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs one application with and without the filter, and compares what arrives. */
class SameAsUnfilteredTest {
  private static final String ORIGIN = "https://example.org";
  private static final SxgKit KIT = new SxgKit();
  private static final BlockingQueue<String> REFUSALS = new LinkedBlockingQueue<>();
  private static Container plain;
  private static Container filtered;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    SigningFilter filter =
        SigningFilter.builder(ORIGIN, KIT.signer("example.org"))
            .sign("/**")
            .maxBodySize(Application.MAX_BODY)
            .clock(KIT.clock())
            .onRefusal((url, why) -> REFUSALS.add(why.reason().code()))
            .build();
    plain = new Container(folder, "", Application.pages(), context -> {});
    filtered =
        new Container(
            folder, "", Application.pages(), context -> Container.install(context, filter));
  }

  @AfterAll
  static void stop() throws Exception {
    plain.close();
    filtered.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "page", "page?a=b%20c", "empty", "utf8", "utf16", "late-charset", "locale", "utf8-header",
        "largest", "length", "flushed", "closed", "reset", "forward", "forward-twice", "include",
        "vary-coding"
      })
  void anExchangeHoldsWhatThePlainResponseDoes(String page) throws IOException {
    Wire expected = plain.get("/" + page);
    Wire outer = filtered.get("/" + page, WANTS_EXCHANGE, "Host: elsewhere.test");
    assertTrue(outer.isExchange(), () -> outer.headers() + " " + REFUSALS);
    assertEquals("Accept", outer.header("vary"));
    assertEquals("nosniff", outer.header("x-content-type-options"));
    assertEquals("public, max-age=600", outer.header("cache-control"));
    try (VerifiedExchange exchange =
        KIT.verifier()
            .open(new ByteArrayInputStream(outer.body()), Expect.url(ORIGIN + "/" + page))) {
      assertArrayEquals(expected.body(), exchange.body().readAllBytes());
      for (String name : List.of("content-type", "content-language", "cache-control", "x-name")) {
        assertEquals(
            new String(expected.header(name).getBytes(ISO_8859_1), UTF_8),
            exchange.headers().getOrDefault(name, ""));
      }
    }
    assertSameArrives("GET /" + page);
  }

  @ParameterizedTest
  @CsvSource({
    "private, live.not-public",
    "private-at-last, live.not-public",
    "unmarked, live.not-public",
    "forward-private, live.not-public",
    "vary-cookie, live.varies",
    "vary-added, live.varies",
    "host, live.varies",
    "cookie, headers.stateful",
    "session, live.credentials",
    "session-ended, headers.stateful",
    "latin-header, live.headers",
    "gzip, live.encoding",
    "not-modified, status.not-200",
    "partial, status.not-200",
    "oversized, filter.over-limit",
    "oversized-text, filter.over-limit",
    "oversized-stated, filter.over-limit",
    "late-header, filter.not-held",
    "late-status, filter.not-held",
    "after-close, filter.not-held",
    "reset-buffer, filter.not-held",
    "stale-writer, filter.not-held",
    "trailers, filter.not-held",
    "redirect, filter.not-held",
    "async, filter.not-held",
    "async-dispatch, filter.not-held",
    "non-blocking, filter.not-held",
    "send-error, filter.not-held",
    "throws, filter.not-held",
    "throws-flushed, filter.not-held",
    "throws-large, filter.not-held",
    "forward-throws, filter.not-held",
    "forward-flushed, filter.not-held",
    "both-outputs, filter.not-held",
    "short, live.length",
    "long, live.length"
  })
  void aRefusedResponseArrivesUnchanged(String page, String reason) throws Exception {
    assertRefused(reason, "GET /" + page, WANTS_EXCHANGE);
  }

  @ParameterizedTest
  @CsvSource({
    "/page, Cookie: a=b, live.credentials",
    "/page, authorization: Bearer a, live.credentials",
    "/page, Proxy-Authorization: Basic YTpi, live.credentials",
    "/page, Client-Cert: :YQ==:, live.credentials",
    "/page;jsessionid=1, X-None: 1, live.credentials",
    "/host, Host: example.org:8443, live.varies",
    "/proxy-host, X-Forwarded-Host: elsewhere.test, live.varies",
    "/forwarded, Forwarded: for=a;Host=elsewhere.test, live.varies"
  })
  void theRequestCanRuleSigningOut(String target, String header, String reason) throws Exception {
    assertRefused(reason, "GET " + target, WANTS_EXCHANGE, header);
  }

  @Test
  void anExchangesOwnAddressNeedsNoAccept() throws Exception {
    SxgAssertions.assertValid(
        KIT.verify(filtered.get("/page?a=b&sxg=b3").body(), ORIGIN + "/page?a=b"));
    assertRefused("live.credentials", "GET /page?sxg=b3", "Cookie: a=b");
  }

  @Test
  void aPageMayNameTheOriginsOwnHost() throws IOException {
    assertTrue(filtered.get("/host", WANTS_EXCHANGE, "Host: Example.org").isExchange());
  }

  @Test
  void onlyAPlainGetThatPrefersAnExchangeGetsOne() throws IOException {
    assertSameArrives("HEAD /page", WANTS_EXCHANGE);
    assertSameArrives("POST /page", WANTS_EXCHANGE);
    assertSameArrives("GET /page", WANTS_EXCHANGE + ";q=0.7,text/html");
  }

  private static void assertRefused(String reason, String request, String... headers)
      throws Exception {
    REFUSALS.clear();
    assertSameArrives(request, headers);
    assertEquals(reason, REFUSALS.poll(1, TimeUnit.MINUTES));
  }

  private static void assertSameArrives(String request, String... headers) throws IOException {
    Wire expected = receive(plain, request, headers);
    Wire actual = receive(filtered, request, headers);
    assertEquals(expected.startLine(), actual.startLine());
    assertEquals(comparable(expected), comparable(actual));
    assertArrayEquals(expected.body(), actual.body());
    // The container clears the head for the error page of an exception.
    if (expected.status() != 500) {
      String vary = expected.header("vary");
      assertEquals(
          Set.of((vary.isEmpty() ? "Accept" : vary + ", Accept").split(", ")),
          Set.of(actual.header("vary").split(", ")));
    }
  }

  /** A body that was cut short says so in its start line, and all the bytes that did arrive. */
  private static Wire receive(Container server, String request, String... headers)
      throws IOException {
    try (Socket socket = Wire.open(server.port(), request, headers)) {
      InputStream in = new BufferedInputStream(socket.getInputStream());
      Wire head = Wire.readHead(in);
      byte[] rest = in.readAllBytes();
      try {
        return head.withBody(new ByteArrayInputStream(rest), true);
      } catch (EOFException cutShort) {
        return new Wire(head.startLine() + " cut short", head.headers(), rest);
      }
    }
  }

  private static List<String> comparable(Wire response) {
    return response.headers().stream()
        .filter(line -> !line.matches("(?i)(date|vary):.*"))
        .map(line -> line.replaceAll("JSESSIONID=\\w+", "JSESSIONID="))
        .toList();
  }
}
