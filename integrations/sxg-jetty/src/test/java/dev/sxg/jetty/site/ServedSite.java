package dev.sxg.jetty.site;

import static dev.sxg.jetty.site.TestSite.HTML;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Serving;
import dev.sxg.core.ValidityData;
import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.http.Preloads;
import dev.sxg.core.internal.http.Tokens;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a server of a signed folder must do. */
abstract class ServedSite {
  static final String FULL_WEIGHT = "Accept: application/signed-exchange;v=b3";

  @TempDir Path temporary;
  TestSite site;
  int port;
  final List<AutoCloseable> running = new ArrayList<>();

  /** Serves the site, with its exchanges unchanged, and sets the port. */
  abstract void serve() throws Exception;

  @BeforeEach
  void signASite() throws IOException {
    site = new TestSite(temporary.resolve("a \"b\" $uri {base}; #'\\n"), "/");
    ExchangeHead style = site.sign("style.css", "style.css", "text/css", "p {}");
    site.sign("index.html", "", HTML, "home", style);
  }

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable server : running) {
      server.close();
    }
  }

  Reply get(String target, String... headers) throws IOException {
    return Reply.to(port, "GET", target, headers);
  }

  @Test
  void givesAnExchangeFileToAnyone() throws Exception {
    serve();
    Reply reply = get("/index.html.sxg", "If-None-Match: \"x\"", "Accept: text/html");
    assertArrayEquals(site.file("index.html.sxg"), reply.body());
    assertEquals(ExchangeHead.MEDIA_TYPE, reply.header("content-type"));
    assertEquals("nosniff", reply.header("x-content-type-options"));
    assertEquals("", reply.header("etag") + reply.header("last-modified"));
    assertTrue(reply.maxAge() >= 120 && reply.maxAge() <= Duration.ofDays(2).toSeconds());
    assertEquals(
        List.of(alternate("/style.css.sxg", "/style.css")), Link.parseAll(reply.header("link")));
    assertEquals(reply.header("link"), get("/", FULL_WEIGHT).header("link"));
    assertEquals("", get("/style.css.sxg").header("link"));
  }

  @Test
  void negotiatesOnAccept() throws Exception {
    serve();
    String type = "application/signed-exchange";
    for (String accept :
        List.of(
            type + ";v=b3",
            type + ";v=b3;q=1",
            "text/html, " + type + "; v=\"b3\"; q=1.000 , */*;q=0.1",
            "Application/Signed-Exchange;V=b3")) {
      Reply reply = get("/", "Accept: " + accept);
      assertArrayEquals(site.file("index.html.sxg"), reply.body(), accept);
      assertTrue(Tokens.split(reply.header("vary")).contains("accept"));
    }
    for (String accept :
        List.of(
            "*/*",
            type,
            type + ";v=b2",
            type + ";v=b33",
            type + ";v=b3;q=0",
            type + ";v=b3;q=0.999",
            type + ";v=b2, a/b;v=b3",
            "x" + type + ";v=b3",
            "text/html,*/*;q=0.8," + type + ";v=b3;q=0.7")) {
      Reply reply = get("/", "Accept: " + accept);
      assertEquals("home", reply.text(), accept);
      assertEquals(HTML, reply.header("content-type"));
      assertTrue(Tokens.split(reply.header("vary")).contains("accept"));
      assertEquals("", reply.header("content-encoding") + reply.header("digest"));
    }
  }

  @Test
  void offersAnExchangeOnlyAtItsOwnUrl() throws Exception {
    serve();
    assertEquals("home", get("/index.html", FULL_WEIGHT).text());
    assertEquals("p {}", get("/style.css?v=2", FULL_WEIGHT).text());
  }

  @Test
  void findsEscapedAndCleanUrlsUnderASubPath() throws Exception {
    site = new TestSite(temporary.resolve("other"), "/d%C3%A9.cs/");
    Map<String, String> paths =
        Map.of(
            "index.html", "",
            "guide/index.html", "guide/",
            "guide/about.html", "guide/about",
            "LICENSE", "LICENSE",
            "a%20b%23%3F%25.txt", "a%20b%23%3F%25.txt",
            "%C3%A9%3B%2B%5B%5D.txt", "%C3%A9;+[].txt",
            "%2541.txt", "%2541.txt");
    for (Map.Entry<String, String> each : paths.entrySet()) {
      site.sign(each.getKey(), each.getValue(), HTML, each.getKey());
    }
    serve();
    for (Map.Entry<String, String> each : paths.entrySet()) {
      String name = each.getKey();
      byte[] exchange = site.file(name + ".sxg");
      assertEquals(name, get("/d%C3%A9.cs/" + each.getValue()).text());
      assertArrayEquals(exchange, get("/d%C3%A9.cs/" + each.getValue(), FULL_WEIGHT).body(), name);
      assertArrayEquals(exchange, get("/d%C3%A9.cs/" + name + ".sxg").body(), name);
      assertArrayEquals(exchange, get("/" + name + ".sxg").body(), name);
    }
    assertEquals("guide/about.html", get("/d%C3%A9.cs/guide/about.html", FULL_WEIGHT).text());
    assertArrayEquals(
        site.chain.encoded(), get("/d%C3%A9.cs/" + Serving.chainPath(site.chain)).body());
  }

  @Test
  void linksTwentyLongAndOddNames() throws Exception {
    ExchangeHead[] styles = new ExchangeHead[Preloads.MAX];
    List<Link> expected = new ArrayList<>();
    for (int i = 0; i < styles.length; i++) {
      String rest = "x".repeat(150) + i + ".css";
      styles[i] = site.sign("%24uri%2C" + rest, "$uri," + rest, "text/css", "");
      expected.add(alternate("/%24uri%2C" + rest + ".sxg", "/$uri," + rest));
    }
    site.sign("%22%24A.html", "%22$A.html", HTML, "page", styles);
    serve();
    assertEquals(expected, Link.parseAll(get("/%22$A.html.sxg").header("link")));
  }

  @Test
  void servesChainsAndValidityData() throws Exception {
    site.put(Serving.VALIDITY_PATH + "old", ValidityData.withdrawn().encoded());
    serve();
    Reply chain = get("/" + Serving.chainPath(site.chain));
    assertArrayEquals(site.chain.encoded(), chain.body());
    assertEquals(CertChain.MEDIA_TYPE, chain.header("content-type"));
    assertTrue(chain.maxAge() > 0 && chain.maxAge() < Duration.ofDays(4).toSeconds());
    assertEquals(404, get("/" + Serving.CHAINS_PATH + "other.cbor").status());
    Reply old = get("/" + Serving.VALIDITY_PATH + "old");
    Reply unknown = get("/" + Serving.VALIDITY_PATH + "unknown");
    assertTrue(ValidityData.parse(old.body()).isWithdrawn());
    assertArrayEquals(new byte[] {(byte) 0xa0}, unknown.body());
    for (Reply reply : List.of(old, unknown)) {
      assertEquals(ValidityData.MEDIA_TYPE, reply.header("content-type"));
      assertEquals(60, reply.maxAge());
    }
  }

  @Test
  void answersHeadAndRefusesOtherMethods() throws Exception {
    serve();
    for (String path : List.of("/", "/index.html.sxg", "/" + Serving.chainPath(site.chain))) {
      Reply head = Reply.to(port, "HEAD", path);
      assertEquals(0, head.body().length);
      assertEquals(Integer.toString(get(path).body().length), head.header("content-length"));
      assertEquals(405, Reply.to(port, "DELETE", path).status());
    }
  }

  @Test
  void hidesAllThatIsNotTheSite() throws Exception {
    byte[] exchange = site.file("style.css.sxg");
    site.put(".sxg-state", exchange);
    site.put(".hidden/a.sxg", exchange);
    site.put(".well-known/.a.sxg", exchange);
    site.put("notes.txt", exchange);
    site.sign("folder/a.txt", "folder/a.txt", "text/plain", "a");
    Files.write(site.sources.resolve("key.pem"), exchange);
    Path outside = Files.write(site.signed.resolveSibling("outside.sxg"), exchange);
    Files.createSymbolicLink(site.signed.resolve("link.sxg"), outside);
    Files.createSymbolicLink(site.signed.resolve("up"), outside.getParent());
    Files.createSymbolicLink(site.signed.resolve("state.sxg"), Path.of(".sxg-state"));
    serve();
    for (String path :
        List.of(
            "/.sxg-state",
            "/%2Esxg-state",
            "/.hidden/a.sxg",
            "/.hidden/a",
            "/.well-known/.a.sxg",
            "/.well-known/",
            "/" + Serving.CHAINS_PATH,
            "/notes.txt",
            "/key.pem",
            "/folder/",
            "/none",
            "/../outside.sxg",
            "/%2e%2e/outside.sxg",
            "/..%2Foutside.sxg",
            "/link.sxg",
            "/link",
            "/up/outside.sxg",
            "/state.sxg",
            "/a%00.sxg",
            "/" + Serving.VALIDITY_PATH + "../../../.sxg-state")) {
      int status = get(path).status();
      assertTrue(Set.of(400, 403, 404).contains(status), path + " gave " + status);
    }
    assertEquals(404, get("/none.sxg").status());
  }

  @Test
  void followsTheFolder() throws Exception {
    serve();
    assertEquals(404, get("/new.html").status());
    site.sign("new.html", "new.html", HTML, "new");
    site.sign("index.html", "", HTML, "second");
    Files.delete(site.signed.resolve("style.css.sxg"));
    assertEquals("new", get("/new.html").text());
    assertEquals("second", get("/").text());
    assertArrayEquals(site.file("new.html.sxg"), get("/new.html", FULL_WEIGHT).body());
    assertEquals(404, get("/style.css").status());
  }

  private static Link alternate(String file, String path) {
    return new Link(
        "http://cache.test:81" + file,
        Map.of(
            "rel",
            "alternate",
            "type",
            ExchangeHead.MEDIA_TYPE,
            "anchor",
            "https://example.org" + path));
  }
}
