package dev.sxg.jetty.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.core.Exchange;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Payload;
import dev.sxg.core.Signer;
import dev.sxg.core.Verifier;
import dev.sxg.site.SignedFolder;
import dev.sxg.site.SiteVerifier;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The server of {@code sxg serve}, on a folder that the site signer wrote. */
class SiteServerTest {
  private static final String SITE = "https://example.org/";
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @TempDir Path out;
  private Instant now = Instant.now();
  private final DevCa ca = DevCa.create(() -> now);
  private Signer signer;
  private SiteServer server;

  @BeforeEach
  void makeSigner() throws IOException {
    DevCa.Identity identity = ca.issue("example.org", "other.example");
    signer = Signer.builder(identity.key(), identity.chain()).build();
    sign("index.html.sxg", SITE, "home ".repeat(10_000));
  }

  @AfterEach
  void stop() throws IOException {
    if (server != null) {
      server.close();
    }
  }

  private byte[] sign(String name, String url, String text) throws IOException {
    byte[] exchange = signer.sign(Exchange.of(url, "text/html; charset=utf-8", Payload.of(text)));
    Files.write(out.resolve(name), exchange);
    return exchange;
  }

  private HttpResponse<byte[]> get(String target, String... headers) throws Exception {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(server.url() + target));
    return CLIENT.send(
        (headers.length == 0 ? request : request.headers(headers)).build(),
        HttpResponse.BodyHandlers.ofByteArray());
  }

  private String text(String target, String... headers) throws Exception {
    return new String(get(target, headers).body(), UTF_8);
  }

  @Test
  void compressesBothForms() throws Exception {
    server = SiteServer.builder(out).start();
    for (String target : List.of("", "index.html.sxg")) {
      HttpResponse<byte[]> packed = get(target, "Accept-Encoding", "gzip");
      assertTrue(packed.body().length < 5000);
      assertArrayEquals(
          get(target).body(),
          new GZIPInputStream(new ByteArrayInputStream(packed.body())).readAllBytes());
    }
    assertEquals(
        List.of("Accept-Encoding"),
        get("index.html.sxg", "Accept-Encoding", "gzip").headers().allValues("Vary"));
  }

  @Test
  void givesAnExchangeOnlyForItsOwnSpelling() throws Exception {
    sign("[id].js.sxg", SITE + "[id].js", "script");
    server = SiteServer.builder(out).start();
    assertEquals("script", text("%5Bid%5D.js", "Accept", ExchangeHead.MEDIA_TYPE));
    for (String target : List.of("%5Bid%5D.js", "%5Bid%5D.js?v=1")) {
      byte[] alias =
          sign(SignedFolder.aliasFile("[id].js", SITE + target), SITE + target, "script");
      assertArrayEquals(alias, get(target, "Accept", ExchangeHead.MEDIA_TYPE).body());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "X-Forwarded-Proto, https, https",
    "Forwarded, for=192.0.2.1;proto=https, https",
    "X-Forwarded-Proto, javascript, http"
  })
  void linksToHttpsBehindATlsProxy(String name, String value, String scheme) throws Exception {
    sign("a.css.sxg", SITE + "a.css", "p {}");
    signer.sign(
        Exchange.of(SITE + "p", "text/html", Payload.of("p"))
            .withHeader("link", "<" + SITE + "a.css>;rel=allowed-alt-sxg;header-integrity=x"),
        out.resolve("p.sxg"));
    server = SiteServer.builder(out).start();
    String link = get("p.sxg", name, value).headers().firstValue("Link").orElseThrow();
    assertTrue(
        link.startsWith("<" + scheme + server.url().substring("http".length()) + "a.css.sxg>"),
        link);
  }

  @Test
  void stalledReadersHoldUpNobody() throws Exception {
    sign("large.sxg", SITE + "large", "x".repeat(24 << 20));
    server = SiteServer.builder(out).start();
    List<Socket> stalled = new ArrayList<>();
    try {
      for (int i = 0; i < 220; i++) {
        Socket socket = new Socket();
        stalled.add(socket);
        socket.setReceiveBufferSize(1024);
        socket.setSoTimeout(25_000);
        socket.connect(
            new InetSocketAddress(
                InetAddress.getLoopbackAddress(), URI.create(server.url()).getPort()));
        socket
            .getOutputStream()
            .write("GET /large.sxg HTTP/1.1\r\nHost: a\r\n\r\n".getBytes(UTF_8));
        assertEquals('H', socket.getInputStream().read());
      }
      assertEquals(200, get("").statusCode());
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }

  @Test
  void withAVerifierServesOnlyWhatVerifies() throws Exception {
    byte[] damaged = sign("late.html.sxg", SITE + "late.html", "x".repeat(200_000));
    damaged[damaged.length - 1] ^= 1;
    Files.write(out.resolve("late.html.sxg"), damaged);
    Files.copy(out.resolve("index.html.sxg"), out.resolve("swapped.html.sxg"));
    SiteVerifier verifier = SiteVerifier.of(Verifier.builder(ca.trust()).clock(() -> now).build());
    server = SiteServer.builder(out).verifier(verifier, null).start();
    sign("planted.html.sxg", "https://other.example/planted.html", "planted");
    assertEquals("home ".repeat(10_000), text("index.html"));
    assertEquals(404, get("swapped.html").statusCode());
    assertRefused("late.html", "payload.mismatch");
    assertRefused("late.html.sxg", "payload.mismatch");
    assertRefused("planted.html", "url.unexpected");
    assertThrows(
        IllegalArgumentException.class,
        () -> SiteServer.builder(out).verifier(verifier, null).start());
    now = now.plus(Duration.ofDays(8));
    assertRefused("", "signature.expired");
  }

  private void assertRefused(String target, String code) throws Exception {
    assertEquals(403, get(target).statusCode());
    assertTrue(text(target).contains(code), text(target));
  }
}
