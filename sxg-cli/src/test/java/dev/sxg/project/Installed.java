package dev.sxg.project;

import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The release archive, unpacked, with its command on the PATH of a shell. */
final class Installed {
  private final Path home;
  private final Path bin;

  Installed(Path home) {
    String name = "sxg-" + System.getProperty("sxg.version");
    Run.in(
            home,
            "tar",
            "xzf",
            Needs.project().resolve("sxg-cli/target/" + name + ".tar.gz").toString())
        .succeeded();
    this.home = home;
    this.bin = home.resolve(name).resolve("bin");
  }

  /** Runs a script that stops at its first failure, with a heap of 64 MiB. */
  Run shell(Path folder, String script) throws IOException {
    Path file = Files.writeString(Files.createTempFile(home, "script", ".sh"), script);
    Map<String, String> environment =
        Map.of(
            "PATH",
            bin + ":" + System.getenv("PATH"),
            "JAVA_HOME",
            System.getProperty("java.home"),
            "XDG_CACHE_HOME",
            home.resolve("cache").toString(),
            "SXG_JAVA_OPTS",
            "-Xmx64m",
            "LC_ALL",
            "C.UTF-8");
    return Run.in(folder, environment, List.of(Needs.program("bash"), "-e", file.toString()));
  }
}
