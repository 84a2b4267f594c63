package dev.sxg.site;

import static dev.sxg.site.SiteChanges.Action.REMOVED;
import static dev.sxg.site.SiteChanges.Action.RENEWED;
import static dev.sxg.site.SiteChanges.Action.SIGNED;
import static dev.sxg.site.SiteFixture.URL;
import static dev.sxg.site.SiteFixture.assertCounts;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.core.internal.http.Preloads;
import dev.sxg.site.internal.folder.Layout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A file is signed under each URL that pages use for it. */
class AliasesTest {
  private final SiteFixture site;

  AliasesTest(@TempDir Path home) throws IOException {
    site = new SiteFixture(home).put("a.css", "p{}").put("[id].js", "1");
    site.put("guide/index.html", "<link rel=stylesheet href=../a.css>");
    site.put(
        "p.html",
        "<link rel=stylesheet href=a.css?v=1><script src=%5Bid%5D.js></script>"
            + "<a href=guide/index.html#top></a><a href=guide></a><a href=guide%2Findex.html></a>"
            + "<a href=gone.html?x></a><a href=//other.example/a.css?x></a>");
  }

  @Test
  void eachSpellingHasItsExchangeAndItsPreload() throws IOException {
    SiteChanges run = site.sign(site.builder().headers("x-mark: 1"));
    assertEquals(Set.of("a.css?v=1", "%5Bid%5D.js", "guide/index.html"), aliases());
    assertEquals(
        List.of("[id].js", "a.css", "guide/index.html"),
        run.files().stream().flatMap(file -> file.aliasOf().stream()).toList());
    String sheet = Layout.aliasName("a.css", URL + "a.css?v=1");
    assertEquals("p{}", site.text(sheet));
    assertEquals("1", site.head(sheet).headers().get("x-mark"));
    assertEquals(Set.of(URL + "a.css?v=1", URL + "%5Bid%5D.js"), preloads("p.html").keySet());
    assertEquals(site.head(sheet).headerIntegrity(), preloads("p.html").get(URL + "a.css?v=1"));
    assertEquals(
        Set.of(URL + "a.css"),
        preloads(Layout.aliasName("guide/index.html", URL + "guide/index.html")).keySet());
    assertTrue(site.siteVerifier().verify(site.out).isValid());
  }

  @Test
  void aliasesAreKeptRenewedAndRemoved() throws IOException {
    site.sign();
    assertEquals(Set.of(), site.touchedBy(site::sign));
    site.pass(Duration.ofDays(4));
    assertCounts(site.renew(), RENEWED, 7);
    site.put("p.html", "<link rel=stylesheet href=a.css?v=2>");
    assertCounts(site.sign(), REMOVED, 3);
    assertEquals(Set.of("a.css?v=2"), aliases());
  }

  @Test
  void aliasesGoWithTheirSource() throws IOException {
    site.sign(site.builder().validityData(true));
    site.withdraw("a.css");
    Files.delete(site.source.resolve("[id].js"));
    site.put("guide/index.html", Files.readAllBytes(anyKey()));
    site.sign();
    assertEquals(Set.of("p.html"), site.names());
  }

  @Test
  void styleSheetsAndModulesNameUrlsToo() throws IOException {
    site.put("a.css", "@import 'b.css?1';").put("b.css", "p{background:url(i.png?2#f)}");
    site.put("i.png", "x").put("m.js", "import './%5Bid%5D.js'");
    site.put("p.html", "<link rel=stylesheet href=a.css><script type=module src=m.js></script>");
    site.sign();
    assertEquals(Set.of("b.css?1", "i.png?2", "%5Bid%5D.js"), aliases());
  }

  @Test
  void theLimitIsNamedAndFallsAlikeInEveryRun() throws IOException {
    site.put("p.html", "<a href=guide/index.html>").put("big.bin", new byte[9 << 20]);
    Set<String> expected = new TreeSet<>(Set.of("guide/index.html", "big.bin?100"));
    for (int i = 100; i < 160; i++) {
      site.put(
          i + ".html",
          "<link rel=stylesheet href=a.css?#><a href=guide/?#><a href=big.bin?#>"
              .replace("#", "" + i));
      expected.addAll(i < 115 ? List.of("a.css?" + i, "guide/?" + i) : List.of());
    }
    expected.add("a.css?115");
    SiteChanges run = site.sign();
    assertEquals(expected, aliases());
    site.assertWarned("for a.css, big.bin, guide/index.html is signed");
    assertEquals(44, run.originRequests().size());
    assertCounts(site.sign(), SIGNED, 0);
  }

  private Path anyKey() throws IOException {
    try (Stream<Path> files = Files.walk(site.home.resolve(".sxg-dev"))) {
      return files.filter(file -> file.toString().endsWith("key.pem")).findFirst().orElseThrow();
    }
  }

  private Map<String, String> preloads(String name) throws IOException {
    return Preloads.allowed(site.head(name).headers().getOrDefault("link", ""));
  }

  private Set<String> aliases() throws IOException {
    Set<String> urls = new TreeSet<>();
    for (String name : site.names()) {
      if (name.contains(".~")) {
        urls.add(site.head(name).url().substring(URL.length()));
      }
    }
    return urls;
  }
}
