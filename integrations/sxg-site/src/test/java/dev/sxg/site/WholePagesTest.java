package dev.sxg.site;

import static dev.sxg.site.SiteFixture.URL;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.core.internal.http.Preloads;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is preloaded in each mode, and what is said of the rest. */
class WholePagesTest {
  private final SiteFixture site;

  WholePagesTest(@TempDir Path home) throws IOException {
    site = new SiteFixture(home);
    for (String name : List.of("a.png", "b.png", "f.woff2", "a.js", "v.mp4", "b.css")) {
      site.put(name, "x");
    }
    site.put(
        "a.css",
        "@import 'a.css';@import 'b.css';@font-face{src:url(f.woff2)}p{background:url(b.png)}");
    site.put("m.js", "import './a.js'").put("empty.css", "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "<img src=a.png><link rel=stylesheet href=a.css>|a.css|CACHE_RULES a.png, CACHE_RULES b.css, CACHE_RULES b.png, CACHE_RULES f.woff2|a.css b.css f.woff2 a.png b.png|",
        "<script type=module src=m.js></script>|m.js|CACHE_RULES a.js|m.js a.js|",
        "<script src=a.js integrity=sha256-x></script>||INTEGRITY a.js|a.js|",
        "<link rel=preload as=image imagesrcset='b.png 2x, a.png 1x'>|a.png b.png||a.png b.png|",
        "<img srcset='a.png 1x, c.png 2x'>||NO_EXCHANGE c.png, CACHE_RULES a.png|a.png|NO_EXCHANGE c.png",
        "<img loading=lazy src=a.png><img src=b.png>||CACHE_RULES a.png, CACHE_RULES b.png|b.png a.png|",
        "<link rel=stylesheet href=b.css media=print>|b.css|MEDIA b.css|b.css|",
        "<link rel=stylesheet href=empty.css>||EMPTY empty.css||EMPTY empty.css",
        "<link rel=preload as=fetch href=p.html>||OWN_LINK p.html||OWN_LINK p.html",
        "<link rel=icon href=a.png>||NOT_PRELOADABLE a.png||NOT_PRELOADABLE a.png",
        "<video src=v.mp4></video>||NOT_PRELOADABLE v.mp4||NOT_PRELOADABLE v.mp4",
        "<img src=a.png crossorigin=use-credentials>||CREDENTIALS a.png||CREDENTIALS a.png",
        "<img src=//o.example/>||OTHER_ORIGIN https://o.example/||OTHER_ORIGIN https://o.example/",
        "<script type=importmap>{\"imports\":{\"l/\":\"/\"}}</script><script type=module>import 'l/a.js';import 'vue'</script>||CACHE_RULES a.js, UNMAPPED_MODULE vue|a.js|UNMAPPED_MODULE vue"
      })
  void signingAndLintingAgree(
      String html, String usual, String usualGaps, String all, String allGaps) throws IOException {
    site.put("p.html", html);
    assertPage(site.builder(), usual, usualGaps);
    assertPage(site.builder().allPreloads(true), all, allGaps);
  }

  @Test
  void aPreloadCarriesTheIntegrityOfItsTag() throws IOException {
    site.put(
        "p.html",
        "<link rel=modulepreload href=a.js><script type=module src=a.js integrity=sha256-x></script>");
    site.sign(site.builder().allPreloads(true));
    assertTrue(link().replace("\"", "").contains("integrity=sha256-x,"), link());
    assertTrue(
        SiteLinter.create()
            .lint(site.exchange("p.html"))
            .report()
            .failed(SiteLinter.LINK_PARAMETER));
  }

  @ParameterizedTest
  @CsvSource({"1, 99", "1500, 20"})
  void noMoreIsListedThanABrowserAndAServerBear(int queryLength, int listed) throws IOException {
    StringBuilder html = new StringBuilder();
    for (int i = 100; i < 210; i++) {
      site.put(i + ".png", "x");
      html.append("<img src=" + i + ".png?" + "q".repeat(queryLength) + ">");
    }
    SiteChanges run = site.put("p.html", html.toString()).sign(site.builder().allPreloads(true));
    assertEquals(listed, Preloads.allowed(link()).size());
    assertEquals(
        Collections.nCopies(110 - listed, OriginRequest.Cause.TOO_MANY),
        run.originRequests().stream().map(OriginRequest::cause).toList());
  }

  @Test
  void theScannerTakesModulesFromALinkHeader() {
    String header = "</m.js>;rel=modulepreload, </a.js>;rel=preload;as=script;integrity=sha256-x";
    PreloadScanner.Assets assets =
        PreloadScanner.create().scan(new byte[0], "text/html", URL, header);
    assertEquals(List.of(URL + "m.js"), assets.urls());
    String link = assets.signedLink(url -> Optional.of("h")).orElseThrow().replace("\"", "");
    assertTrue(link.contains("rel=preload;as=script;crossorigin=anonymous"), link);
  }

  private void assertPage(SiteSigner.Builder builder, String listed, String gaps)
      throws IOException {
    SiteChanges run = site.sign(builder);
    assertEquals(
        Objects.toString(listed, ""),
        String.join(" ", Preloads.allowed(link()).keySet()).replace(URL, ""));
    String expected = "[" + Objects.toString(gaps, "") + "]";
    assertEquals(expected, run.originRequests().toString().replace(URL, ""));
    assertEquals(
        expected, SiteLinter.create().originRequests(site.out).toString().replace(URL, ""));
  }

  private String link() throws IOException {
    return site.head("p.html").headers().getOrDefault("link", "");
  }
}
