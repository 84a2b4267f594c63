package dev.sxg.project;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the {@code sh} blocks of each page, in order, with the installed command. A {@code console}
 * block is one that runs for ever, or needs what only the reader has.
 */
class ManualCommandsIT {
  @TempDir static Path home;
  private static Installed installed;

  @TempDir Path folder;

  @BeforeAll
  static void install() {
    installed = new Installed(home);
  }

  static List<Path> pagesWithCommands() throws IOException {
    List<Path> pages = new ArrayList<>();
    for (Path page : Product.pages()) {
      if (!Product.blocks(page, "sh").isEmpty()) {
        pages.add(page);
      }
    }
    return pages;
  }

  @ParameterizedTest
  @MethodSource("pagesWithCommands")
  void runAsWritten(Path page) throws IOException {
    Path launcher = Files.writeString(folder.resolve("sxg"), "#!/bin/sh\nexec sxg \"$@\"\n");
    assertTrue(launcher.toFile().setExecutable(true));
    Run.in(folder, "cp", "-R", Needs.project().resolve("testdata").toString(), "testdata")
        .succeeded();
    installed.shell(folder, String.join("\n", Product.blocks(page, "sh"))).succeeded();
  }

  /** The archive leaves out most of ICU, and must keep what host names need. */
  @Test
  void signsForAnInternationalHost() throws IOException {
    Run run =
        installed.shell(
            folder,
            """
        echo hello >é.txt
        sxg sign é.txt --url https://bücher.example/é --dev -o a.sxg >&2
        sxg verify a.sxg --dev --offline --url https://xn--bcher-kva.example/%C3%A9 --payload-out -
        """);
    assertEquals("hello\n", run.succeeded().out());
  }
}
