package dev.sxg.cli.sign;

import static dev.sxg.cli.sign.Site.assertSays;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IncrementalTest {
  private static final Set<String> ALL = Set.of("a.html.sxg", "d/b.html.sxg", "s.css.sxg");

  @TempDir Path home;
  private Site site;

  @BeforeEach
  void signed() throws IOException {
    site =
        new Site(home)
            .put("a.html", "<link rel=stylesheet href=s.css>A")
            .put("d/b.html", "B")
            .put("s.css", "p{}");
    site.sign().succeeded();
    site.pass(Duration.ofMinutes(5));
  }

  @Test
  void aSecondRunTouchesNothingAndGivesTheEarliestExpiry() throws IOException {
    String summary = "0 signed, 3 unchanged; earliest expiry 2030-03-08T11:00:00Z";
    assertEquals(Set.of(), site.touchedBy(() -> assertSays(site.sign().succeeded(), summary)));
  }

  @ParameterizedTest
  @CsvSource({
    "-H,X-A: 1",
    "--lifetime,2d",
    "--record-size,100",
    "--cert-url,https://cdn.example/c",
    "--validity-url,https://example.org/v"
  })
  void aChangedSettingRewritesAllOnce(String flag, String value) throws IOException {
    assertEquals(ALL, rewritten(flag, value));
    assertEquals(Set.of(), rewritten(flag, value));
    assertEquals(ALL, rewritten());
  }

  @Test
  void aNewerRecordExitsWithTwo() throws IOException {
    Files.writeString(site.out.resolve(".sxg-state"), "sxg-state 3\n");
    assertSays(site.sign().exitedWith(2), "newer sxg");
    assertSays(site.renew().exitedWith(2), "newer sxg");
  }

  @Test
  void noPreloadsRewritesOnlyThePagesThatHadSome() throws IOException {
    assertEquals(Set.of("a.html.sxg"), rewritten("--no-preloads"));
  }

  @Test
  void aChangedUrlOrForceRewritesAll() throws IOException {
    assertEquals(ALL, rewritten("--force"));
    assertEquals(Set.of("a.html.sxg", "d/b.html.sxg"), rewritten("--clean-urls"));
  }

  @Test
  void anEmptyOrMistypedSourcePrunesNothing() throws IOException {
    String other = "sign other --url https://example.org/ --dev -o out";
    Files.createDirectory(home.resolve("other"));
    assertEquals(
        Set.of(),
        site.touchedBy(() -> assertSays(site.run(other).exitedWith(2), "no file to sign")));
    Files.writeString(home.resolve("other/x.txt"), "x");
    assertEquals(
        Set.of(), site.touchedBy(() -> assertSays(site.run(other).exitedWith(2), "--force")));
    site.run(other + " --force").succeeded();
    assertEquals(Set.of("x.txt"), site.names());
    Files.move(home.resolve("other/x.txt"), home.resolve("other/y.txt"));
    site.run(other).succeeded();
    assertEquals(Set.of("y.txt"), site.names());
  }

  @Test
  void aDryRunShowsThePlanAndChangesNothing() throws IOException {
    site.put("s.css", "a{}");
    Files.delete(site.source.resolve("d/b.html"));
    Site.Step plan =
        () -> {
          Run run = site.sign("--dry-run", "--validity-data").succeeded();
          assertSays(run, "signed a.html: its headers or preloads changed");
          assertSays(run, "signed s.css: its content changed");
          assertSays(run, "removed d/b.html.sxg");
          assertSays(site.renew("--dry-run").succeeded(), "dry run: 3 renewed");
        };
    assertEquals(Set.of(), site.touchedBy(plan));

    Site fresh = new Site(home.resolve("fresh")).put("a.txt", "a");
    assertSays(fresh.sign("--dry-run", "--json").succeeded(), "\"dryRun\":true,\"signed\":1");
    assertFalse(Files.exists(fresh.out) || Files.exists(fresh.home.resolve(".sxg-dev")));
  }

  @Test
  void aDryRunLeavesTheDevelopmentCaAlone() throws IOException {
    site.pass(Duration.ofDays(1));
    Site.Step plans =
        () -> {
          site.run("sign site --url https://example.net/ --dev -o other --dry-run").succeeded();
          assertSays(site.sign("--dry-run", "--json").succeeded(), "\"signed\":0");
          site.renew("--dry-run").succeeded();
        };
    assertEquals(Set.of(), Site.touchedBy(site.home, plans));
  }

  @Test
  void aFileThatCannotBeWrittenDoesNotStopTheRest() throws IOException {
    Files.createDirectories(site.exchange("c.txt").resolve("mine"));
    site.put("c.txt", "c").put("e.txt", "e");
    assertSays(site.sign().exitedWith(2), "refused c.txt: ");
    assertEquals("e", site.text("e.txt"));
  }

  private Set<String> rewritten(String... flags) throws IOException {
    return site.exchangesTouchedBy(() -> site.sign(flags).succeeded());
  }
}
