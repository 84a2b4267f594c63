package dev.sxg.cli.sign;

import static dev.sxg.cli.sign.Site.assertSays;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.core.ExchangeHead;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a folder keeps from one run to the next: its record, chains and files' modes. */
class KeptStateTest {
  @TempDir Path home;
  private Site site;

  @BeforeEach
  void sources() throws IOException {
    site = new Site(home).put("a.html", "A").put("b.js", "B".repeat(100_000));
  }

  @Test
  void aJobThatStartsFromAnEmptyOutputPublishesAllThatCameBefore() throws IOException {
    site.sign("--validity-data").succeeded();
    ExchangeHead firstPage = site.head("a.html");
    ExchangeHead script = site.head("b.js");
    site.renew("--state", "kept").succeeded();
    assertFalse(Files.exists(site.out.resolve(".sxg-state")));

    empty();
    site.run("withdraw out b.js --state kept").succeeded();
    empty();
    site.put("a.html", "A2");
    assertEquals(
        Set.of(),
        Site.touchedBy(
            home.resolve("kept"),
            () -> assertSays(site.sign("--state", "kept", "--dry-run").succeeded(), "withdrawn")));
    Run.in(home, "rm", "-r", ".sxg-dev").succeeded();
    site.sign("--state", "kept", "-H", "X-New: 1").succeeded();
    assertEquals(Set.of("a.html"), site.names());
    assertTrue(site.validity(script).isWithdrawn());
    assertFalse(site.validity(firstPage).isWithdrawn());
    String oldChain =
        firstPage.signatures().get(0).certUrl().orElseThrow().substring(Site.URL.length());
    assertTrue(Files.exists(site.out.resolve(oldChain)));
    assertFalse(Files.exists(site.out.resolve(".sxg-state")));

    site.run("withdraw out a.html --earlier --state kept").succeeded();
    empty();
    site.pass(Duration.ofDays(8));
    site.sign("--state", "kept").succeeded();
    assertTrue(site.validity(firstPage).isWithdrawn());
    assertFalse(Files.exists(site.out.resolve(oldChain)));
    try (Stream<Path> chains = Files.list(home.resolve("kept/certs"))) {
      assertEquals(1, chains.count());
    }
  }

  @Test
  void aWithdrawalWithoutTheStateFolderIsWarnedOfAndStands() throws IOException {
    site.sign("--state", "kept", "--validity-data", "--inline-chain").succeeded();
    ExchangeHead head = site.head("a.html");
    assertSays(site.run("withdraw out a.html").succeeded(), "is in a state folder");
    site.sign("--state", "kept").succeeded();
    empty();
    site.sign("--state", "kept").succeeded();
    assertTrue(site.validity(head).isWithdrawn());
    assertEquals(Set.of("b.js"), site.names());
    assertSays(site.sign("--state", "out/kept").exitedWith(2), "overlap");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRecordOfVersionOneMigratesAndACutInItIsNamed(boolean cut) throws IOException {
    Path release = Needs.project().resolve("testdata/releases/1.0.0");
    Run.in(home, "cp", "-R", release.resolve("signed").toString(), "out").succeeded();
    Path record = site.out.resolve(".sxg-state");
    String old = Files.readString(record);
    if (cut) {
      Files.writeString(record, old.substring(0, old.indexOf(" 259200\n") + 3));
    }
    site.now = site.head("moon.js").expires();
    Run run =
        site.renew("--previous-cert", release.resolve("dev-ca/cert.pem").toString()).succeeded();
    assertEquals(cut, run.err().contains(".sxg-state is damaged: line 8 is cut short"), run::err);
    // Without its line, the new signature spans what the old one did, backdating included.
    Instant start = cut ? site.head("moon.js").signatures().get(0).date() : site.now;
    assertEquals(start.plus(Duration.ofDays(3)), site.head("moon.js").expires());
    String migrated = Files.readString(record);
    assertTrue(migrated.startsWith("sxg-state 2\n"));
    old.lines()
        .skip(1)
        .limit(cut ? 6 : 99)
        .filter(line -> !line.startsWith("chain"))
        .forEach(line -> assertTrue(migrated.contains(line + " "), line));
  }

  @Test
  void replacedFilesKeepTheirModeUnderAnyUmask() throws IOException {
    site.sign("--validity-data", "--with-plain").succeeded();
    Run.in(home, "chmod", "-R", "a+rX", "out").succeeded();
    Run.in(home, "chmod", "600", "out/.sxg-state").succeeded();
    Run.in(home, "chmod", "640", "out/b.js.sxg").succeeded();
    Map<Path, String> before = modes();
    site.put("b.js", "C".repeat(100_000));
    // By then the certificate is a new one, and so is its chain's file.
    String when = " --date " + site.now.plus(Duration.ofDays(100));
    underUmask("077", "renew out --dev" + when);
    Map<Path, String> renewed = modes();
    renewed.keySet().removeAll(before.keySet());
    assertEquals(List.of(before.get(site.exchange("a.html"))), List.copyOf(renewed.values()));
    underUmask("000", "sign site --url " + Site.URL + " --dev -o out --with-plain" + when);
    assertTrue(modes().entrySet().containsAll(before.entrySet()), before + " became " + modes());
    assertEquals("rw-------", mode(home.resolve(".sxg-dev/key.pem")));
  }

  private void underUmask(String mask, String words) {
    List<String> command =
        new ArrayList<>(List.of("sh", "-c", "umask " + mask + "; exec \"$@\"", "sh"));
    command.addAll(
        site.cli().child(List.of("-XX:TieredStopAtLevel=1"), words.split(" ", -1)).command());
    Run.in(home, Map.of(), command).succeeded();
  }

  private Map<Path, String> modes() throws IOException {
    Map<Path, String> modes = new TreeMap<>();
    try (Stream<Path> files = Files.walk(site.out)) {
      for (Path file : files.toList()) {
        modes.put(file, mode(file));
      }
    }
    return modes;
  }

  private static String mode(Path file) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
  }

  private void empty() {
    Run.in(home, "rm", "-r", "out").succeeded();
  }
}
