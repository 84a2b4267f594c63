package dev.sxg.project;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.Certificates;
import dev.sxg.cert.DevCa;
import dev.sxg.cli.Cli;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.ValidityData;
import dev.sxg.site.SignedFolder;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What each release stored must open in this one. A fixture is the sample site, signed with
 * validity data, a shorter life for scripts and one page withdrawn. Never edit one.
 */
class EarlierReleasesTest {
  @TempDir Path folder;

  static List<Path> releases() throws IOException {
    try (Stream<Path> releases = Files.list(Needs.project().resolve("testdata/releases"))) {
      return releases.sorted().toList();
    }
  }

  private Run sxg(Instant now, String line) {
    return Cli.in(folder).at(now).run(line.split(" ")).succeeded();
  }

  @ParameterizedTest
  @MethodSource("releases")
  void itsSignedFolderAndDevelopmentCaStillWork(Path release) throws IOException {
    Run.in(
            folder,
            "cp",
            "-R",
            release.resolve("signed").toString(),
            release.resolve("dev-ca").toString(),
            ".")
        .succeeded();
    Path ca = Files.move(folder.resolve("dev-ca"), folder.resolve(".sxg-dev"));
    Instant then =
        ExchangeHead.read(folder.resolve("signed/index.html.sxg")).signatures().get(0).date();
    assertEquals(
        4,
        sxg(then, "verify signed --dev --offline --check-withdrawn --json").out().lines().count());
    sxg(then, "lint signed");
    assertEquals(
        Certificates.read(ca.resolve("root.pem")), List.of(DevCa.open(ca, () -> then).root()));

    // The fixture has no key, so renewal moves it to a new CA.
    Files.move(ca, folder.resolve("old"));
    Instant later = then.plus(Duration.ofDays(30));
    sxg(later, "renew signed --dev --previous-cert old/cert.pem");
    sxg(later, "verify signed --dev --offline --check-withdrawn");
    Instant expires = ExchangeHead.read(folder.resolve("signed/moon.js.sxg")).expires();
    assertEquals(later.plus(Duration.ofDays(3)), expires);
    int withdrawn = 0;
    try (Stream<Path> files = Files.list(folder.resolve("signed/.well-known/sxg/validity"))) {
      for (Path file : files.toList()) {
        withdrawn += ValidityData.parse(Files.readAllBytes(file)).isWithdrawn() ? 1 : 0;
      }
    }
    assertEquals(1, withdrawn);
    assertTrue(
        SignedFolder.open(folder.resolve("signed")).exchanges().stream()
            .noneMatch(file -> file.endsWith("phases.html.sxg")));
  }
}
