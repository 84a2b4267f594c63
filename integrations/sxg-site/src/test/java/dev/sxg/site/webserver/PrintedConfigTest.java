package dev.sxg.site.webserver;

import static dev.sxg.testing.Wire.WANTS_EXCHANGE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Serving;
import dev.sxg.core.ValidityData;
import dev.sxg.site.SigningListener;
import dev.sxg.site.SiteSigner;
import dev.sxg.site.WebServerConfig;
import dev.sxg.testing.ClickThrough;
import dev.sxg.testing.WebServer;
import dev.sxg.testing.Wire;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs each printed configuration in its real server. */
class PrintedConfigTest {
  private static final String BASE = "/d%C3%A9.cs";
  private static final String STYLE = "p { color: rgb(0, 128, 0) }\n".repeat(1400);
  private static final String HOME = "<!doctype html><link rel=stylesheet href=style.css><p>Home";

  @TempDir Path temporary;
  private PublishedSite site;
  private WebServer running;

  @BeforeEach
  void signASite() throws IOException {
    site = new PublishedSite(temporary, BASE);
    site.write("index.html", HOME);
    site.write("style.css", STYLE);
    site.write("posts/one/index.html", "one");
    site.write("about.html", "about");
    site.sign();
  }

  @AfterEach
  void stop() {
    if (running != null) {
      running.close();
    }
  }

  private String serve(Server server) throws Exception {
    String printed = server.print(site.config());
    reload(server, printed);
    return printed;
  }

  private void reload(Server server, String printed) throws Exception {
    stop();
    running = server.start(temporary, printed);
  }

  private Wire get(String target, String... headers) throws IOException {
    return Wire.get(running.port(), BASE + target, headers);
  }

  private static Set<String> vary(Wire reply) {
    return Stream.of(reply.header("vary").split("[,|] *", -1))
        .filter(name -> !name.isEmpty() && !name.equals("Accept-Encoding"))
        .collect(Collectors.toSet());
  }

  private static String alternate(String server, String file, String target) {
    return "<%s%s/%s>;rel=\"alternate\";type=\"%s\";anchor=\"%s%s/%s\""
        .formatted(
            server,
            BASE,
            file,
            ExchangeHead.MEDIA_TYPE,
            PublishedSite.ORIGIN,
            BASE,
            target.replace("\\", "\\\\"));
  }

  @ParameterizedTest
  @EnumSource
  void sendsTheOuterResponse(Server server) throws Exception {
    serve(server);
    Wire reply = get("/index.html.sxg", "If-None-Match: *", "Accept: text/html");
    if (server == Server.NGINX) {
      // nginx holds that any file matches a star, validator or none.
      reply = get("/index.html.sxg", "If-Modified-Since: Fri, 01 Jan 2100 00:00:00 GMT");
    }
    assertArrayEquals(site.file("index.html.sxg"), reply.body(), reply + running.log());
    assertTrue(reply.isExchange(), reply.toString());
    assertEquals("nosniff", reply.header("x-content-type-options"));
    assertEquals("", reply.header("etag") + reply.header("last-modified"));
    assertEquals("public, max-age=3600", reply.header("cache-control"));
    assertEquals(Set.of(), vary(reply));
    assertEquals(Set.of(), vary(get("/style.css.sxg", WANTS_EXCHANGE)));
    assertEquals(
        alternate("http://gateway.test", "style.css.sxg", "style.css"), reply.header("link"));
    assertEquals(
        alternate("https://cdn.test:81", "style.css.sxg", "style.css"),
        get("/", WANTS_EXCHANGE, "X-Forwarded-Proto: https", "Host: cdn.test:81").header("link"));
    assertFalse(get("/style.css.sxg").has("link"));
    assertFalse(get("/").has("link"));
    for (String path : List.of("/", "/index.html.sxg")) {
      assertEquals(
          "" + get(path).body().length,
          Wire.send(running.port(), "HEAD " + BASE + path, "").header("content-length"));
      assertEquals(405, Wire.send(running.port(), "DELETE " + BASE + path, "").status());
    }
  }

  @ParameterizedTest
  @EnumSource
  void negotiatesAndCompressesBothForms(Server server) throws Exception {
    serve(server);
    String type = "application/signed-exchange";
    for (String accept :
        List.of(
            type + ";v=b3",
            type + ";q=1;v=b3",
            "text/html, " + type + "; v=\"b3\"; q=1.000 , */*;q=0.1",
            "Application/Signed-Exchange;V=b3",
            "*/*",
            type,
            type + ";v=b2",
            type + ";v=b33",
            type + ";v=b3;q=0",
            type + ";v=b3;q=0.999",
            type + ";v=b2, a/b;v=b3",
            "x" + type + ";v=b3",
            "text/html," + type + ";v=b3;q=0.7")) {
      Wire reply = get("/style.css", "Accept: " + accept, "Accept-Encoding: gzip");
      boolean signed = Serving.wantsExchange(accept);
      assertEquals(
          signed ? ExchangeHead.MEDIA_TYPE : typeOf("style.css.sxg"),
          reply.header("content-type"),
          accept);
      assertEquals(Set.of("Accept"), vary(reply));
      assertTrue(reply.header("vary").contains("Accept-Encoding"));
      assertEquals("gzip", reply.header("content-encoding"));
      assertTrue(reply.body().length < 2000);
      assertArrayEquals(
          signed ? site.file("style.css.sxg") : STYLE.getBytes(UTF_8),
          new GZIPInputStream(new ByteArrayInputStream(reply.body())).readAllBytes());
    }
    assertEquals("gzip", get("/style.css.sxg", "Accept-Encoding: gzip").header("content-encoding"));
  }

  private String typeOf(String exchange) throws IOException {
    return ExchangeHead.read(PublishedSite.place(site.signed, exchange))
        .headers()
        .get("content-type");
  }

  @ParameterizedTest
  @EnumSource
  void findsAnExchangeOnlyByItsOwnSpelling(Server server) throws Exception {
    Map<String, String> targets =
        Map.of(
            "%5Bid%5D.js", "[id].js",
            "LICENSE", "LICENSE",
            "A.txt", "A.txt",
            "a.txt", "a.txt",
            "a%20b%23%3F%25.txt", "a%20b%23%3F%25.txt",
            "%C3%A9%3B%2B'%22.txt", "%C3%A9;+'%22.txt",
            "%24uri%7Bpath%7D%24%7BHOME%7D.txt", "$uri%7Bpath%7D$%7BHOME%7D.txt",
            "%2541.txt", "%2541.txt");
    Map<String, String> exchanges = new HashMap<>();
    for (Map.Entry<String, String> each : targets.entrySet()) {
      site.write(each.getKey(), each.getKey());
      site.signAs(
          each.getKey() + ".sxg", each.getValue(), "text/x-odd;a=\"$b {c}\"", each.getKey(), "");
      exchanges.put(each.getValue(), each.getKey() + ".sxg");
    }
    for (String target :
        List.of(
            "style.css?v=1", "style.css?V=1", "style.css?" + "long$".repeat(900), "st%79le.css")) {
      exchanges.put(target, site.signAlias("style.css", target, typeOf("style.css.sxg")));
    }
    exchanges.put(
        "posts/one/index.html",
        site.signAlias("posts/one/index.html", "posts/one/index.html", typeOf("index.html.sxg")));
    exchanges.put("posts/one/", "posts/one/index.html.sxg");
    serve(server);
    for (Map.Entry<String, String> each : exchanges.entrySet()) {
      byte[] exchange = site.file(each.getValue());
      assertArrayEquals(exchange, get("/" + each.getKey(), WANTS_EXCHANGE).body(), each.getKey());
      assertArrayEquals(exchange, get("/" + each.getValue()).body(), each.getValue());
    }
    for (Map.Entry<String, String> each : targets.entrySet()) {
      Wire plain = get("/" + each.getValue());
      assertEquals(each.getKey(), plain.text());
      assertEquals("text/x-odd;a=\"$b {c}\"", plain.header("content-type").replace("; ", ";"));
    }
    assertEquals(STYLE, get("/style.css?v=1").text());
    assertEquals("one", get("/posts/one/index.html").text());
    for (String other :
        List.of(
            "/%5Bid%5D.js",
            "/index.html", "/style.css?v=2", "/style.css?", "/%73tyle.css", "/%61.txt")) {
      Wire reply = get(other, WANTS_EXCHANGE);
      assertEquals(200, reply.status(), other);
      assertFalse(reply.isExchange(), other);
    }
  }

  @ParameterizedTest
  @EnumSource
  void linksMoreThanAHundredOddNames(Server server) throws Exception {
    List<String> signedLinks = new ArrayList<>();
    List<String> expected = new ArrayList<>();
    for (int i = 0; i < 120; i++) {
      String rest = "x".repeat(100) + i + ".css";
      String target = "$uri," + rest + "?{path}{$HOME}${HOME}%1$1`\\{\\";
      site.signAs("%24uri%2C" + rest + ".sxg", target, "text/css", "p {}", "");
      ExchangeHead head = ExchangeHead.read(site.signed.resolve("$uri," + rest + ".sxg"));
      signedLinks.add(
          "<%s>;rel=preload;as=style,<%1$s>;rel=allowed-alt-sxg;header-integrity=\"%s\""
              .formatted(head.url(), head.headerIntegrity()));
      expected.add(
          alternate(
              "http://gateway.test",
              "%24uri%2C" + rest + ".sxg",
              head.url().substring((PublishedSite.ORIGIN + BASE).length() + 1)));
    }
    site.signAs(
        "%22%24A%20%7B.html.sxg",
        "%22$A%20%7B.html", "text/html", "page", String.join(",", signedLinks));
    serve(server);
    assertEquals(String.join(",", expected), get("/%22$A%20%7B.html.sxg").header("link"));
  }

  @ParameterizedTest
  @EnumSource
  void servesChainsAndValidityDataAndHidesTheRest(Server server) throws Exception {
    byte[] exchange = site.file("style.css.sxg");
    for (String name :
        List.of(".hidden/a.sxg", ".well-known/.a.sxg", "notes.txt", "../outside.sxg")) {
      Files.write(PublishedSite.place(site.signed, name), exchange);
    }
    Files.write(
        PublishedSite.place(site.signed, Serving.VALIDITY_PATH + "old"),
        ValidityData.withdrawn().encoded());
    Files.createSymbolicLink(
        site.signed.resolve("link.sxg"), site.signed.resolveSibling("outside.sxg"));
    site.write("key.pem", "secret");
    serve(server);
    Wire chain = get("/" + Serving.chainPath(site.identity.chain()));
    assertArrayEquals(site.identity.chain().encoded(), chain.body());
    assertEquals(CertChain.MEDIA_TYPE, chain.header("content-type"));
    Wire old = get("/" + Serving.VALIDITY_PATH + "old");
    Wire unknown = get("/" + Serving.VALIDITY_PATH + "unknown");
    assertTrue(ValidityData.parse(old.body()).isWithdrawn());
    assertArrayEquals(ValidityData.noNews().encoded(), unknown.body(), unknown.text());
    for (Wire reply : List.of(old, unknown)) {
      assertEquals(200, reply.status());
      assertEquals(ValidityData.MEDIA_TYPE, reply.header("content-type"));
      assertEquals("public, max-age=60", reply.header("cache-control"));
    }
    for (String path :
        List.of(
            "/" + server.index,
            "/.sxg-state",
            "/%2Esxg-state",
            "/.hidden/a.sxg",
            "/.hidden/a",
            "/.well-known/.a.sxg",
            "/.well-known/",
            "/" + Serving.CHAINS_PATH,
            "/" + Serving.CHAINS_PATH + "other.cbor",
            "/notes.txt",
            "/key.pem",
            "/posts/",
            "/none.sxg",
            "/../outside.sxg",
            "/%2e%2e/outside.sxg",
            "/..%2Foutside.sxg",
            "/a%00.sxg",
            "/../.plain/key.pem",
            "/../.signed/.sxg-state",
            "/" + Serving.VALIDITY_PATH + "../../../.sxg-state")) {
      int status = get(path).status();
      assertTrue(status == 400 || status == 404, path + " gave " + status);
    }
    if (server != Server.CADDY) {
      assertTrue(Set.of(403, 404).contains(get("/link.sxg").status()));
    }
    assertEquals("one", get("/posts/one/").text());
    for (String outside : List.of("/", "/posts/one/", "/index.html.sxg", BASE + "x/")) {
      assertEquals(404, Wire.get(running.port(), outside).status(), outside);
    }
  }

  @ParameterizedTest
  @EnumSource
  void followsADeployWithoutPrintingAgain(Server server) throws Exception {
    String printed = serve(server);
    assertEquals(404, get("/new.html").status());
    site.write("new.html", "<link rel=stylesheet href=new.css>");
    site.write("new.css", "p {}");
    site.write("app.js", "1");
    site.sign();
    assertArrayEquals(site.file("new.html.sxg"), get("/new.html", WANTS_EXCHANGE).body());
    if (server != Server.APACHE) {
      reload(server, printed);
    }
    assertEquals(
        alternate("http://gateway.test", "new.css.sxg", "new.css"),
        get("/new.html.sxg").header("link"));
    assertEquals(typeOf("app.js.sxg"), get("/app.js").header("content-type"));

    site.signer().cleanUrls(true).build().sign(site.sources, site.signed);
    SiteSigner.withdraw(site.signed, "new.css", new SigningListener() {});
    if (server != Server.APACHE) {
      reload(server, printed);
    }
    assertArrayEquals(site.file("about.html.sxg"), get("/about", WANTS_EXCHANGE).body());
    assertEquals("about", get("/about").text());
    assertEquals("about", get("/about.html", WANTS_EXCHANGE).text());
    assertEquals(404, get("/new.css").status());
    assertFalse(get("/new.html.sxg").has("link"));
  }

  @ParameterizedTest
  @EnumSource
  void startsOnAFreshFolderWithThePlainFilesInIt(Server server) throws Exception {
    Files.copy(site.sources.resolve("about.html"), site.signed.resolve("about.html"));
    String printed = server.print(WebServerConfig.of(site.signed));
    Files.delete(site.signed.resolve(server.index));
    reload(server, printed);
    assertEquals("about", get("/about.html").text());
    assertArrayEquals(site.file("index.html.sxg"), get("/", WANTS_EXCHANGE).body());

    site.sign();
    assertFalse(Files.exists(site.signed.resolve(server.index)));
    Files.createFile(site.signed.resolve(server.index));
    site.signer().build().renew(site.signed);
    reload(server, printed);
    assertTrue(get("/index.html.sxg").has("link"));
  }

  @ParameterizedTest
  @EnumSource
  void aShortLifeShortensFreshness(Server server) throws Exception {
    site.signer().force(true).lifetime(Duration.ofHours(2)).build().sign(site.sources, site.signed);
    Instant late =
        ExchangeHead.read(site.signed.resolve("index.html.sxg")).expires().minusSeconds(602);
    reload(server, server.print(site.config().clock(() -> late)));
    assertEquals("public, max-age=150", get("/index.html.sxg").header("cache-control"));
  }

  @Test
  void refusesAFolderThatAServerWouldReadAsAPattern() throws IOException {
    WebServerConfig config =
        site.config().plainFiles(Files.createDirectory(temporary.resolve("a*")));
    assertTrue(
        assertThrows(IOException.class, config::caddy).getMessage().contains("can't take *"));
    assertTrue(
        assertThrows(IOException.class, config::apache).getMessage().contains("can't take *"));
  }

  @Test
  void chromiumTakesTheStyleSheetFromItsExchange() throws Exception {
    String color = "getComputedStyle(document.querySelector('p')).color";
    Path home = Files.createDirectory(temporary.resolve("home"));
    try (ClickThrough reader = new ClickThrough(home, PublishedSite.CA.root().getEncoded())) {
      String page = PublishedSite.ORIGIN + BASE + "/";
      for (Server server : Server.values()) {
        serve(server);
        assertEquals(
            new ClickThrough.Visit(page, "rgb(0, 128, 0)", List.of()),
            reader.visit(running.port(), BASE + "/index.html.sxg", color),
            server.name());
      }
      // Without the outer Link, the same visit fails.
      Files.writeString(site.signed.resolve(Server.APACHE.index), "");
      assertEquals(
          new ClickThrough.Visit(page, "rgb(0, 0, 0)", List.of(BASE + "/style.css")),
          reader.visit(running.port(), BASE + "/index.html.sxg", color));
    }
  }
}
