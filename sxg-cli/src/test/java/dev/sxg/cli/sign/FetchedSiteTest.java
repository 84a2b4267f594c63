package dev.sxg.cli.sign;

import static dev.sxg.cli.sign.Site.URL;
import static dev.sxg.cli.sign.Site.assertRefused;
import static dev.sxg.cli.sign.Site.assertSays;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.okhttp.Download;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.site.LiveSite;
import dev.sxg.site.PageFetcher;
import dev.sxg.site.SigningReasons;
import dev.sxg.site.SiteChanges;
import dev.sxg.site.SiteSigner;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Nginx;
import dev.sxg.testing.Run;
import dev.sxg.testing.ScriptedServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FetchedSiteTest {
  private final Site site;

  FetchedSiteTest(@TempDir Path home) {
    site = new Site(home);
  }

  private Run sign(String backend, String... more) {
    return site.run("sign --url " + URL + " --dev -o out --backend " + backend, more);
  }

  @Test
  void aBackendIsAskedWithTheSitesHost() throws IOException {
    Files.writeString(
        site.home.resolve("urls"), "\ufeff# pages\r\n/a\r\n\r\n" + URL + "a/b?c=1\r\n");
    try (ScriptedServer backend = new ScriptedServer()) {
      backend.always(ScriptedServer.response(200, "page", "Content-Type: text/html"));
      assertSays(sign(backend.url(), "--urls", "urls", "--dry-run").succeeded(), "2 signed");
      assertTrue(Files.notExists(site.out));
      assertSays(sign(backend.url(), "--urls", "urls").succeeded(), "2 signed");
      assertEquals("example.org", backend.last().header("host"));
      assertEquals("https", backend.last().header("x-forwarded-proto"));
      site.run("verify out --dev --offline --url " + URL).succeeded();

      backend.always(ScriptedServer.response(500, ""));
      assertRefused(sign(backend.url(), "--urls", "urls", "--quiet"), SigningReasons.UNFETCHED);
      assertRefused(
          sign(backend.url(), "--sitemap", backend.url() + "/map"), SigningReasons.URL_LIST);
      assertEquals(2, site.names().size());

      assertSays(sign(backend.url() + "/path", "--urls", "urls").exitedWith(2), "no path");
      assertSays(sign(backend.url(), "--urls", "urls", "site").exitedWith(2), "one thing");
      assertSays(sign(backend.url(), "site").exitedWith(2), "--backend needs");
    }
  }

  @Test
  void theLibraryTakesAFetcher() throws IOException {
    DevCa ca = DevCa.open(site.home.resolve(".sxg-dev"), InstantSource.system());
    DevCa.Identity who = ca.issue("example.org");
    SiteSigner signer =
        SiteSigner.builder().key(who.key(), who.chain()).responder(ca.responder()).url(URL).build();
    Path output = site.out;
    try (ScriptedServer backend = new ScriptedServer()) {
      backend.always(ScriptedServer.page("/listed"));
      String backendUrl = backend.url();
      Fetcher fetcher = Fetcher.builder().allowPrivateAddressesOf(Set.of(backendUrl)).build();
      Fetcher.Pages pages = fetcher.pages("https://example.org/", backendUrl);
      PageFetcher client =
          url -> {
            Download answer = pages.get(url);
            return PageFetcher.Answer.of(answer.status(), answer.headers(), answer.body());
          };
      SiteChanges changes =
          LiveSite.ofSitemap("https://example.org/sitemap.xml", client).sign(signer, output);
      assertEquals(URL + "listed", changes.files().get(0).url().orElseThrow());
    }
  }

  @Test
  void aHugoSiteBehindNginxIsSignedFromItsOwnSitemap() throws Exception {
    String layout = "<link rel=stylesheet href='/s.css?v=1'><h1>{{ .Title }}</h1>{{ .Content }}";
    site.put("config.toml", "baseURL = '" + URL + "'\ndisableKinds = ['taxonomy', 'term', 'RSS']")
        .put("layouts/_default/single.html", layout)
        .put("layouts/_default/list.html", layout)
        .put("content/posts/one.md", "---\ntitle: One\n---\nWords.")
        .put("static/unused.txt", "no page names this")
        .put("static/s.css", "h1 { color: red }");
    Run.in(site.source, Needs.program("hugo"), "--quiet").succeeded();
    Path html = site.source.resolve("public");
    String server =
        "types { text/html html; text/css css; } gzip on; gzip_vary on; server { listen 127.0.0.1:%d; root %s; if ($host != example.org) { return 421; } }";
    try (Nginx nginx = Nginx.start(site.home, port -> server.formatted(port, html))) {
      String[] sitemap = {"--sitemap", URL + "sitemap.xml"};
      assertSays(sign(nginx.url(""), sitemap).succeeded(), "4 signed");
      site.run("verify out --dev --offline --url " + URL).succeeded();
      assertArrayEquals(
          Files.readAllBytes(html.resolve("posts/one/index.html")),
          Site.payload(site.verifier(), site.exchange("posts/one/index.html")));
      assertEquals(1, site.head("posts/one/index.html").preloads().size());

      Files.writeString(html.resolve("posts/index.html"), "changed");
      assertEquals(
          Set.of("posts/index.html.sxg"),
          site.exchangesTouchedBy(() -> sign(nginx.url(""), sitemap).succeeded()));
    }
  }
}
