package dev.sxg.jetty.site;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Expect;
import dev.sxg.core.Verifier;
import dev.sxg.core.internal.http.Link;
import dev.sxg.jetty.site.internal.SiteListener;
import dev.sxg.jetty.site.internal.SiteResponder;
import dev.sxg.report.Reason;
import dev.sxg.testing.Needs;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.jetty.server.Handler;
import org.junit.jupiter.api.Test;

class SiteHandlerTest extends ServedSite {
  private Instant now = TestSite.NOW;

  @Override
  void serve() throws IOException {
    serve(SiteHandler.builder(site.signed).inlineChains(false).clock(() -> now).build());
  }

  private void serve(Handler handler) throws IOException {
    SiteListener server = SiteListener.start(new InetSocketAddress("127.0.0.1", 0), null, handler);
    running.add(server);
    port = server.port();
  }

  @Test
  void aDevelopmentSiteVerifiesWithNoOrigin() throws IOException {
    Path folder = site.signed;
    Handler handler = SiteHandler.builder(folder).build();
    serve(handler);
    Verifier offline = Verifier.builder(TestSite.CA.trust()).clock(TestSite.CLOCK).build();
    Expect home = Expect.url("https://example.org/");
    assertFalse(offline.verify(site.file("index.html.sxg"), home).isValid());
    Reply reply = get("/index.html.sxg");
    assertEquals(List.of(), offline.verify(reply.body(), home).failures());
    assertEquals(Integer.toString(reply.body().length), reply.header("content-length"));
  }

  @Test
  void anInlinedChainIsCachedBriefly() throws IOException {
    serve(SiteHandler.builder(site.signed).inlineChains(true).clock(TestSite.CLOCK).build());
    assertEquals(120, get("/index.html.sxg").maxAge());
  }

  @Test
  void anotherIssuerIsNotDevelopment() throws IOException {
    assertFalse(
        SiteResponder.isDevelopment(CertChain.read(Needs.shared("vectors/interop/cert.cbor"))));
  }

  @Test
  void freshnessEndsWithTheSignature() throws IOException {
    serve();
    Instant expires = ExchangeHead.read(site.signed.resolve("index.html.sxg")).expires();
    now = expires.minusSeconds(5);
    assertEquals(5, get("/index.html.sxg").maxAge());
    now = expires;
    assertEquals("no-store", get("/index.html.sxg").header("cache-control"));
    assertEquals("no-store", get("/", FULL_WEIGHT).header("cache-control"));
    assertEquals("home", get("/").text());
  }

  @Test
  void decodesEachLengthAroundARecord() throws IOException {
    serve();
    for (int length : new int[] {0, 1, 16_383, 16_384, 16_385, 32_768, 32_769, 3_000_000}) {
      String text = "x".repeat(length);
      site.sign("a.txt", "a.txt", "text/plain", text);
      Reply reply = get("/a.txt");
      assertEquals(Integer.toString(length), reply.header("content-length"));
      assertEquals(text, reply.text());
    }
  }

  @Test
  void sendsNoByteOfADamagedRecord() throws IOException {
    site.sign("a.txt", "a.txt", "text/plain", "x".repeat(200_000));
    for (String name : List.of("a.txt.sxg", "style.css.sxg")) {
      byte[] exchange = site.file(name);
      exchange[exchange.length - 1] = '!';
      site.put(name, exchange);
    }
    site.put("junk.sxg", new byte[100]);
    serve();
    Reply cut = get("/a.txt");
    assertEquals("200000", cut.header("content-length"));
    assertTrue(cut.body().length <= 12 * 16_384);
    assertEquals(500, get("/style.css").status());
    assertTrue(get("/style.css").text().contains(Reason.PAYLOAD_MISMATCH.code()));
    assertTrue(get("/junk.sxg").text().contains(Reason.EXCHANGE_MAGIC.code()));
  }

  @Test
  void thePlainPagePreloadsFromThisServer() throws Exception {
    serve();
    assertEquals(
        List.of(new Link("/style.css", Map.of("rel", "preload", "as", "style"))),
        Link.parseAll(get("/").header("link")));
  }

  @Test
  void findsAnExchangeUnderAnyFileName() throws IOException {
    site.sign("0001", "search?q=a", "text/plain", "found");
    serve();
    assertEquals("found", get("/search?q=a").text());
    assertArrayEquals(site.file("0001.sxg"), get("/search?q=a", FULL_WEIGHT).body());
    assertEquals(404, get("/search?q=b").status());
  }

  @Test
  void redirectsToFolders() throws IOException {
    Path empty = Files.createDirectories(temporary.resolve("later/signed"));
    serve(SiteHandler.builder(empty).build());
    site = new TestSite(empty.getParent(), "/docs/");
    site.sign("index.html", "", TestSite.HTML, "docs");
    assertEquals("/docs/", get("/").header("location"));
    assertEquals("/docs/", get("/docs").header("location"));
    assertEquals("GET, HEAD", Reply.to(port, "POST", "/docs/").header("allow"));
  }
}
