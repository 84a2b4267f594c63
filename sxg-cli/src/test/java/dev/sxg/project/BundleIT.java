package dev.sxg.project;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive that the profile "bundle" makes. */
class BundleIT {
  @TempDir Path folder;

  @Test
  void signsAndVerifiesASiteWithNoJavaOnThePath() throws IOException {
    String name = "sxg-" + System.getProperty("sxg.version");
    Path target = Needs.project().resolve("sxg-cli/target");
    String machine =
        Run.in(folder, "uname", "-sm")
            .succeeded()
            .out()
            .strip()
            .replace(' ', '-')
            .toLowerCase(Locale.ROOT);
    Run.in(
            folder,
            "tar",
            "xzf",
            Needs.file(target.resolve(name + "-" + machine + ".tar.gz")).toString())
        .succeeded();
    Path tools = Files.createDirectory(folder.resolve("tools"));
    for (String tool : List.of("ls", "cksum", "mkdir", "mktemp", "mv", "rm", "find")) {
      Files.createSymbolicLink(tools.resolve(tool), Path.of(Needs.program(tool)));
    }
    // With -Xshare:on the JVM refuses to start without an archive that fits.
    Map<String, String> environment =
        Map.of(
            "PATH",
            tools.toString(),
            "JAVA_HOME",
            "/none",
            "HOME",
            "",
            "XDG_CACHE_HOME",
            "",
            "SXG_JAVA_OPTS",
            Runtime.version().feature() < 25 ? "-Xshare:on" : "-XX:AOTMode=on");
    for (String command :
        List.of(
            "sign SITE --url https://example.org/ --dev -o out",
            "verify out --dev --offline",
            "csaf check ADVISORY")) {
      List<String> words = new ArrayList<>(List.of(folder.resolve(name + "/bin/sxg").toString()));
      for (String word : command.split(" ")) {
        words.add(
            word.replace("SITE", Needs.testdata("site").toString())
                .replace("ADVISORY", Needs.testdata("csaf/advisory.json").toString()));
      }
      Run.in(folder, environment, words).succeeded();
    }
    assertTrue(Files.exists(folder.resolve("out/index.html.sxg")));
  }
}
