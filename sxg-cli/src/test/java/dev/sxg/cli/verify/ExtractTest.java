package dev.sxg.cli.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cli.Cli;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExtractTest {
  @TempDir Path folder;

  private Run sxg(String line) {
    return Cli.in(folder).run(line.split(" ", -1));
  }

  private void signTheSampleSite() {
    sxg("sign " + Needs.testdata("site") + " --url https://example.org/ --dev -o out").succeeded();
  }

  @Test
  void thePythonManualComesBackByteForByte() {
    Path manual = Needs.file(Path.of("/usr/share/doc/python3/html"));
    sxg("sign " + manual + " --url https://example.org/ --dev --follow-links -o out").succeeded();
    String said = sxg("extract out --dev --offline -o plain").succeeded().out();
    assertTrue(said.contains("into plain, as signed by https://example.org"), said);
    assertEquals(
        "",
        Run.in(folder, Needs.program("diff"), "-r", "--exclude=.buildinfo", manual + "/", "plain")
            .succeeded()
            .out());
  }

  @Test
  void anArchiveNeedsItsFlagAndIsToldWhatIsNotProven() {
    signTheSampleSite();
    Cli later = Cli.in(folder).at(Instant.now().plus(Duration.ofDays(400)));
    assertTrue(
        later
            .run("extract", "out", "--dev", "--offline", "-o", "plain")
            .exitedWith(1)
            .out()
            .contains("--at signing"));
    assertFalse(Files.exists(folder.resolve("plain/index.html")));
    for (String line : List.of("extract out -o plain", "verify out", "verify out/index.html.sxg")) {
      String said =
          later.run((line + " --dev --offline --at signing").split(" ", -1)).succeeded().out();
      assertTrue(
          said.contains("skipped signature.not-current") && said.contains("does not prove"), said);
    }
    assertTrue(Files.exists(folder.resolve("plain/index.html")));
    later.run("refresh", "out/index.html.sxg", "--dev", "--at", "signing").exitedWith(2);
  }

  @Test
  void trustOptionsAloneDoNotMakeAServerVerify() {
    signTheSampleSite();
    assertTrue(sxg("serve out --dev").exitedWith(2).err().contains("--verify"));
  }
}
