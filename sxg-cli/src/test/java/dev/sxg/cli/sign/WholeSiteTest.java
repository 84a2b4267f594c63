package dev.sxg.cli.sign;

import static dev.sxg.cli.sign.Site.assertRefused;
import static dev.sxg.cli.sign.Site.assertSays;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.sxg.cli.Cli;
import dev.sxg.core.ExchangeHead;
import dev.sxg.report.Reason;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WholeSiteTest {
  @TempDir Path home;
  private Site site;

  @BeforeEach
  void oneFile() throws IOException {
    site = new Site(home).put("index.html", "<p>Home");
  }

  @Test
  void warnsOfEachGlobThatAppliesToNothing() throws IOException {
    site.put("drafts/a.html", "A").put("b.js", "B").put("c.map", "C");
    String fit =
        site.sign(
                "--exclude=/drafts", "--exclude=*.map", "--include=*.js", "--lifetime-for=*.js=1d")
            .succeeded()
            .err();
    assertEquals("", fit);
    String err =
        site.sign(
                "--exclude=site/drafts",
                "--include=*.js",
                "--include=*.htm",
                "--header-for=*.css=A: b")
            .succeeded()
            .err();
    assertEquals(
        List.of("site/drafts", "*.htm", "*.css"),
        err.lines().map(line -> line.split("'", -1)[1]).toList());
  }

  @Test
  void aNameWithNoRoomForItsSuffixIsRefusedByThatName() throws IOException {
    String name = "n".repeat(253);
    site.put(name, "x");
    assertSays(site.sign().exitedWith(2), name + ".sxg: the name is too long");
  }

  @Test
  void aSourceThatIsNoFileIsNamedForWhatItIs() {
    String rest = " --url https://example.org/ --dev -o out";
    assertSays(site.run("sign typo --clean-urls" + rest).exitedWith(2), "typo: no such file");
    assertSays(site.run("sign https://example.org/" + rest).exitedWith(2), "a URL stands where");
    assertSays(site.run("inspect HTTP://localhost/a.sxg").exitedWith(2), "a URL stands where");
  }

  @Test
  void nothingToSignIsRefusedBeforeAnyKeyIsMade() throws IOException {
    assertSays(site.sign("--exclude", "*.html").exitedWith(2), "no file to sign");
    Files.move(site.source.resolve("index.html"), site.source.resolve(".hidden"));
    assertSays(site.sign().exitedWith(2), "no file to sign (1 skipped)");
    assertFalse(Files.exists(home.resolve(".sxg-dev")) || Files.exists(site.out));
  }

  @Test
  void namesAreUtf8WhateverTheLocale() throws IOException {
    Files.writeString(raw(site.source, "caf%C3%A9.txt"), "x");
    Files.writeString(raw(site.source, "latin%E9.txt"), "x");
    String[] sign = "sign site --url https://example.org/ --dev -o out".split(" ", -1);
    Run run =
        Cli.in(home).env("LC_ALL", "C").fork(List.of("-XX:TieredStopAtLevel=1"), sign).succeeded();
    assertSays(run, "its name is not UTF-8");
    assertEquals(
        Site.URL + "caf%C3%A9.txt", ExchangeHead.read(raw(site.out, "caf%C3%A9.txt.sxg")).url());
    assertSays(Cli.in(home).run(sign).succeeded(), "0 signed, 2 unchanged, 1 skipped");
  }

  @Test
  void anOutputInsideTheSourceIsNotSigned() throws IOException {
    String[] sign = "sign . --url https://example.org/ --dev -o out".split(" ", -1);
    Cli.in(home).run(sign).succeeded();
    Run again = Cli.in(home).run(sign).succeeded();
    assertEquals(Set.of("site/index.html"), site.names());
    assertSays(again, "skipped out: it is the output");
    assertSays(again, "skipped .sxg-dev: ");
    sign[6] = "other";
    assertSays(Cli.in(home).run(sign).succeeded(), "skipped out: a signed folder");
  }

  @Test
  void refusesFoldersThatOverlapOrWouldHoldAKey() throws IOException {
    for (String output : List.of("site", ".", "site/../site")) {
      assertSays(
          site.run("sign site --url https://example.org/ --dev -o " + output).exitedWith(2),
          "is the source or holds it");
    }
    Files.createDirectory(site.out);
    assertSays(
        Cli.in(site.out)
            .run("sign", "../site", "--url", Site.URL, "--dev", "-o", ".")
            .exitedWith(2),
        "private keys");
    assertFalse(Files.exists(site.out.resolve(".sxg-dev")));
    site.sign().succeeded();
    assertSays(
        site.run("sign out --url https://example.org/ --dev -o x").exitedWith(2),
        "itself a signed folder");
    assertRefused(
        site.run("sign site --url https://example.org/?a --dev -o x"), Reason.URL_INVALID);
  }

  @Test
  void globsAndRulesApplyByPath() throws IOException {
    site.put("js/a.js", "a")
        .put("js/a.js.map", "{}")
        .put("drafts/x.html", "x")
        .put("b/drafts.html", "y")
        .put("c.png", "c");
    site.sign(
            "--include",
            "*.{html,js,map}",
            "--exclude",
            "*.map",
            "--exclude",
            "drafts/",
            "--lifetime-for",
            "*.js=1d",
            "-H",
            "Cache-Control: max-age=1",
            "--header-for",
            "/js=Cache-Control: max-age=2")
        .succeeded();
    assertEquals(Set.of("b/drafts.html", "index.html", "js/a.js"), site.names());
    assertEquals(site.now.plus(Duration.ofDays(1)), site.head("js/a.js").expires());
    assertEquals("max-age=2", site.head("js/a.js").headers().get("cache-control"));
    assertEquals("max-age=1", site.head("index.html").headers().get("cache-control"));
  }

  @Test
  void theGuidesConfigurationFileWorksAndFlagsWinOverIt() throws IOException {
    String guide = Files.readString(Needs.project().resolve("docs/publishers.md"));
    Files.writeString(
        home.resolve("sxg.toml"), guide.split("```toml\n", -1)[1].split("```", -1)[0]);
    site.put("about.html", "a")
        .put("app.js", "j")
        .put("app.js.map", "{}")
        .put("fonts/a.woff2", "f");
    site.run("sign site --config sxg.toml --dev -o out --lifetime 2d").succeeded();
    assertEquals(Set.of("about.html", "app.js", "fonts/a.woff2", "index.html"), site.names());
    assertEquals(Site.URL + "about", site.head("about.html").url());
    assertEquals(site.now.plus(Duration.ofDays(2)), site.head("about.html").expires());
    assertEquals(site.now.plus(Duration.ofDays(3)), site.head("app.js").expires());
    assertEquals("max-age=600", site.head("about.html").headers().get("cache-control"));
    assertEquals("max-age=86400", site.head("fonts/a.woff2").headers().get("cache-control"));
  }

  /** Names a file by its bytes. */
  private static Path raw(Path folder, String escaped) {
    return Path.of(URI.create(folder.toUri() + escaped));
  }
}
