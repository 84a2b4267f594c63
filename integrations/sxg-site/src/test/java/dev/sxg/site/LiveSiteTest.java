package dev.sxg.site;

import static dev.sxg.site.SiteChanges.Action.REFUSED;
import static dev.sxg.site.SiteChanges.Action.SIGNED;
import static dev.sxg.site.SiteFixture.URL;
import static dev.sxg.site.SiteFixture.assertCounts;
import static dev.sxg.site.SiteFixture.assertRefused;
import static dev.sxg.site.SiteFixture.assertSays;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.core.LiveSigning;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.folder.Layout;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveSiteTest {
  private record Canned(int status, String body, List<String> headers) {}

  private final SiteFixture site;
  private final Map<String, Canned> web = new HashMap<>();
  private final Set<String> asked = ConcurrentHashMap.newKeySet();
  private final PageFetcher client = this::answer;

  LiveSiteTest(@TempDir Path home) {
    site = new SiteFixture(home);
  }

  private PageFetcher.Answer answer(String url) {
    asked.add(url);
    Canned canned = web.getOrDefault(url, new Canned(404, "", List.of()));
    Map<String, List<String>> headers = new HashMap<>();
    headers.put("Content-Type", List.of("text/html"));
    headers.put("X-Request-Id", List.of("" + System.nanoTime()));
    canned
        .headers()
        .forEach(line -> headers.put(line.split(": ", 2)[0], List.of(line.split(": ", 2)[1])));
    return PageFetcher.Answer.of(
        canned.status(), headers, new ByteArrayInputStream(canned.body().getBytes(ISO_8859_1)));
  }

  private void serve(String path, int status, String body, String... headers) {
    web.put(URL + path, new Canned(status, body, List.of(headers)));
  }

  private SiteChanges sign(String... urls) throws IOException {
    return LiveSite.ofUrls(List.of(urls), client).sign(site.builder().build(), site.out);
  }

  private SiteChanges signSitemap() throws IOException {
    return LiveSite.ofSitemap(URL + "sitemap.xml", client).sign(site.builder().build(), site.out);
  }

  private static String gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
      out.write(bytes);
    }
    return zipped.toString(ISO_8859_1);
  }

  @Test
  void eachUrlIsSignedAsItWasAskedForAndOnlyWhenItChanges() throws IOException {
    List<String> paths =
        List.of(
            "",
            "a",
            "a/b",
            "a/",
            "a/index.html",
            "a?x=1",
            "a?tag[]=1",
            "%5Bid%5D",
            "[id]",
            "caf%C3%A9");
    paths.forEach(path -> serve(path, 200, "at " + path, "X-Own: 1"));
    String[] urls = paths.stream().map("/"::concat).toArray(String[]::new);
    assertCounts(sign(urls), SIGNED, paths.size());
    for (String name : site.names()) {
      assertEquals("at " + site.head(name).url().substring(URL.length()), site.text(name));
      assertEquals(
          Map.of("content-type", "text/html", "x-own", "1"), site.head(name).payloadHeaders());
    }
    String alias = Layout.aliasName("a", URL + "a?x=1");
    serve("a?x=1", 200, "new");
    assertEquals(Set.of(alias + ".sxg"), site.exchangesTouchedBy(() -> sign(urls)));
    sign("/a");
    assertEquals(Set.of("a"), site.names());
  }

  @Test
  void aPageThatFailsKeepsItsExchangeAndItsAssets() throws IOException {
    serve("", 200, "home");
    serve("p", 200, "<link rel=stylesheet href='s.css?v=1'><script src=gone.js></script>");
    serve("s.css?v=1", 200, "a{}", "Content-Type: text/css");
    assertCounts(sign("/", "/p"), REFUSED, 0);
    assertEquals(3, site.names().size());
    assertEquals(1, site.head("p").preloads().size());
    for (Canned failure :
        List.of(
            new Canned(503, "", List.of()),
            new Canned(404, "", List.of()),
            new Canned(200, "cut", List.of("Content-Length: 9")))) {
      web.put(URL + "p", failure);
      assertEquals(
          Set.of(),
          site.exchangesTouchedBy(() -> assertRefused(sign("/", "/p"), SigningReasons.UNFETCHED)));
    }
    sign("/");
    assertEquals(Set.of("index.html"), site.names());
  }

  @Test
  void aPageIsFetchedWholeAndKeptWhole() throws IOException {
    serve("", 200, "home");
    serve(
        "p?id=1",
        200,
        "<link rel=stylesheet href=s.css><script type=module src=m.js></script><img src=i.png><a href=other>");
    serve("s.css", 200, "@import 't.css?v=1';", "Content-Type: text/css");
    serve("t.css?v=1", 200, "@font-face { src: url(f.woff2) }", "Content-Type: text/css");
    serve("f.woff2", 200, "font", "Content-Type: font/woff2");
    serve("m.js", 200, "import './n.js'", "Content-Type: application/javascript");
    serve("n.js", 200, "n", "Content-Type: text/javascript");
    serve("i.png", 200, "png", "Content-Type: image/png");
    SiteSigner signer = site.builder().allPreloads(true).build();
    LiveSite live = LiveSite.ofUrls(List.of("/", "/p?id=1"), client);
    assertCounts(live.sign(signer, site.out), SIGNED, 8);
    assertEquals(web.keySet(), asked);
    assertEquals(6, site.head(Layout.aliasName("p", URL + "p?id=1")).preloads().size());

    serve("p?id=1", 502, "");
    assertEquals(Set.of(), site.exchangesTouchedBy(() -> live.sign(signer, site.out)));
  }

  @Test
  void modulesThatAnImportMapNamesAreFetched() throws IOException {
    serve(
        "",
        200,
        "<script type=importmap>{\"imports\": {\"lib/\": \"/v/\"}}</script><script type=module src=m.js></script>");
    serve("m.js", 200, "import 'lib/a.js'", "Content-Type: text/javascript");
    serve("v/a.js", 200, "import 'lib/b.js'", "Content-Type: text/javascript");
    serve("v/b.js", 200, "b", "Content-Type: text/javascript");
    sign("/");
    assertEquals(Set.of("index.html", "m.js", "v/a.js", "v/b.js"), site.names());
  }

  @Test
  void aPageThatTurnsPrivateLosesItsExchange() throws IOException {
    Map<String, Reason> refusals =
        Map.of(
            "Cache-Control: private",
            LiveSigning.NOT_PUBLIC,
            "Cache-Control: no-store",
            LiveSigning.NOT_PUBLIC,
            "Vary: Cookie",
            LiveSigning.VARIES,
            "Set-Cookie: a=b",
            Reason.HEADERS_STATEFUL,
            "X-Status: 401",
            Reason.STATUS_NOT_200);
    for (Map.Entry<String, Reason> refusal : refusals.entrySet()) {
      serve("p", 200, "page");
      assertCounts(sign("/p"), SIGNED, 1);
      serve(
          "p",
          refusal.getValue().equals(Reason.STATUS_NOT_200) ? 401 : 200,
          "page",
          refusal.getKey());
      assertRefused(sign("/p"), refusal.getValue());
      assertEquals(Set.of(), site.names());
    }
  }

  @Test
  void anAssetThatIsRefusedIsNotSignedFromAnotherSpelling() throws IOException {
    serve("", 200, "<script src=a.js></script><script src='a.js?me'></script>");
    serve("a.js", 200, "all", "Content-Type: text/javascript");
    serve("a.js?me", 200, "mine", "Cache-Control: private");
    assertRefused(sign("/"), LiveSigning.NOT_PUBLIC);
    assertEquals(Set.of("index.html", "a.js"), site.names());
  }

  @Test
  void nothingOutsideTheSiteIsAskedFor() throws IOException {
    serve(
        "blog/",
        200,
        "<script src=/top.js></script><script src=//other.example/blog/a.js></script>");
    serve("blog/old", 301, "", "Location: /blog/new");
    List<String> urls =
        List.of(
            "/blog/",
            "/blog/old",
            "/blogger",
            "/blog/%2e%2e/up",
            "/blog/a%2Fb",
            "/blog/.sxg-state",
            "/blog/.well-known/sxg/a",
            "/blog/draft?a",
            "http://example.org/blog/x",
            "https://me:pw@example.org/blog/x");
    SiteChanges run =
        LiveSite.ofUrls(urls, client)
            .sign(site.builder().url(URL + "blog").exclude("draft").build(), site.out);
    assertEquals(Set.of(URL + "blog/", URL + "blog/old"), asked);
    assertEquals(Set.of("index.html"), site.names());
    assertSays(run, "redirects to /blog/new");
    assertFalse(run.files().toString().contains("pw"));
  }

  @Test
  void anIndexLeadsToSitemapsAndAnyFaultInThemChangesNothing() throws IOException {
    serve("sitemap.xml", 301, "", "Location: /index.xml");
    serve(
        "index.xml",
        200,
        "<sitemapindex><sitemap><loc>/1.gz</loc></sitemap><sitemap><loc>/2</loc></sitemap><sitemap><loc>/index.xml</loc></sitemap></sitemapindex>");
    String first =
        "\n<?xml version='1.0'?><urlset xmlns='http://www.sitemaps.org/schemas/sitemap/0.9' xmlns:i='i'><url><loc>\n"
            + URL
            + "a?b&amp;c </loc><i:image><i:loc>/no</i:loc></i:image></url></urlset>";
    serve("1.gz", 200, gzip(first.getBytes(UTF_8)));
    serve("2", 200, URL + "b\r\n");
    serve("a?b&c", 200, "a");
    serve("b", 200, "b");
    assertEquals(2, signSitemap().files().size());
    assertEquals(Set.of(Layout.aliasName("a", URL + "a?b&c"), "b"), site.names());

    Path local = Files.writeString(site.home.resolve("local"), "/b");
    Map<String, String> faults =
        Map.of(
            "<!DOCTYPE urlset [<!ENTITY e SYSTEM '"
                + local.toUri()
                + "'>]><urlset><url><loc>&e;</loc></url></urlset>",
            "DOCTYPE",
            "<urlset><url><loc>/b</loc></url>",
            "not XML",
            "<html></html>",
            "starts with <html>",
            "Not found",
            "line 1",
            "/b\n".repeat(50_001),
            "50,000",
            gzip(new byte[LiveSite.MAX_LIST_BYTES + 1]),
            "50 MiB",
            gzip(first.getBytes(UTF_8)).substring(0, 40),
            "cut short",
            "<sitemapindex><sitemap><loc>https://other.example/s</loc></sitemap></sitemapindex>",
            "not on the site's origin",
            "<sitemapindex><sitemap><loc>/missing</loc></sitemap></sitemapindex>",
            "404");
    for (Map.Entry<String, String> fault : faults.entrySet()) {
      serve("2", 200, fault.getKey());
      assertEquals(
          Set.of(),
          site.touchedBy(
              () -> {
                SxgException refusal = assertThrows(SxgException.class, this::signSitemap);
                assertEquals(SigningReasons.URL_LIST, refusal.reason());
                assertTrue(refusal.getMessage().contains(fault.getValue()), refusal::getMessage);
              }));
    }
    assertTrue(asked.stream().allMatch(url -> url.startsWith(URL)));
  }

  @Test
  void aWebServersIndexFollowsTheFetchedSite() throws IOException {
    serve("a", 200, "a");
    serve("a?x=1", 200, "b");
    sign("/a");
    WebServerConfig.of(site.out).nginx();
    sign("/a", "/a?x=1");
    assertTrue(Files.readString(site.out.resolve(".sxg-nginx.conf")).contains("/a?x=1"));
  }
}
