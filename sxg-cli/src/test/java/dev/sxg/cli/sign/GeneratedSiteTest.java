package dev.sxg.cli.sign;

import static dev.sxg.cli.sign.Site.assertSays;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GeneratedSiteTest {
  private final Site site;

  GeneratedSiteTest(@TempDir Path home) throws IOException {
    site = new Site(home).put("index.html", "home");
  }

  @Test
  void twinsAndLinksAreNamedWithTheirFlags() throws IOException {
    site.put("index.html.gz", "z").put("index.html.br", "z").put("data.tar.gz", "z");
    Files.createSymbolicLink(
        site.source.resolve("a.js"), Files.writeString(site.home.resolve("a.js"), "a"));
    Run run = site.sign().succeeded();
    assertSays(run, "--follow-links");
    assertSays(run, "give --exclude '*.html.br' --exclude '*.html.gz'");
    run =
        site.sign("--follow-links", "--exclude", "*.html.br", "--exclude", "*.html.gz").succeeded();
    assertEquals("", run.err());
    assertEquals(Set.of("index.html", "a.js", "data.tar.gz"), site.names());
  }

  @Test
  void quietPrintsOnlyFailures() throws IOException {
    site.put("_headers", "/*\n Strict-Transport-Security: max-age=1")
        .put("index.html.gz", "z")
        .put(".env", "e");
    site.put(
        "page.html",
        "<link rel=stylesheet href=https://other.example/a.css><script src=none.js></script>");
    assertEquals(new Run(0, "", ""), site.sign("--quiet"));
    site.pass(Duration.ofDays(4));
    assertEquals(new Run(0, "", ""), site.renew("--quiet"));
    Site.flipByte(site.exchange("index.html"), 1);
    assertSays(site.renew("--quiet").exitedWith(1), "refused index.html");
  }

  @Test
  void aVeryDeepFolderIsRefusedByTheLimitAndOverflowsNoStack() throws IOException {
    String deep = "d/".repeat(1500);
    try {
      site.put(deep + "a.txt", "a").put("d/".repeat(100) + "b.txt", "b");
      assertSays(site.sign("--exclude", "*.map").exitedWith(1), "site.too-deep ");
      assertEquals(Set.of("index.html", "d/".repeat(100) + "b.txt"), site.names());

      Files.copy(
          site.exchange("index.html"),
          Files.createDirectories(site.out.resolve(deep)).resolve("a.sxg"));
      site.run("verify out --dev --offline").succeeded();
      site.renew().succeeded();
      assertSays(site.sign().exitedWith(1), "site.too-deep ");
    } finally {
      // JUnit's own clean-up takes long over such a tree.
      Run.in(site.home, Needs.program("rm"), "-rf", "site/d", "out/d").succeeded();
    }
  }
}
