package dev.sxg.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The release archive, unpacked to a path with spaces and run through a link. */
@DisabledOnOs(OS.WINDOWS)
class ArchiveIT {
  @TempDir static Path home;
  private static Path installed;

  @TempDir Path folder;
  private final Map<String, String> environment =
      new HashMap<>(
          Map.of(
              "JAVA_HOME",
              System.getProperty("java.home"),
              "XDG_CACHE_HOME",
              home.resolve("my cache").toString(),
              "PATH",
              home + ":" + System.getenv("PATH"),
              "LC_ALL",
              "POSIX"));

  @BeforeAll
  static void unpack() throws IOException {
    String name = "sxg-" + CommandTree.version();
    Path archive = Needs.project().resolve("sxg-cli/target/" + name + ".tar.gz");
    Path programs = Files.createDirectory(home.resolve("my programs"));
    Run.in(programs, "tar", "xzf", archive.toString()).succeeded();
    installed = programs.resolve(name);
    Files.createSymbolicLink(home.resolve("sxg"), home.relativize(installed.resolve("bin/sxg")));
  }

  static Set<Path> jdks() throws IOException {
    Set<Path> found = new TreeSet<>(Set.of(Path.of(System.getProperty("java.home")).toRealPath()));
    Path usual = Path.of("/usr/lib/jvm");
    try (Stream<Path> folders = Files.isDirectory(usual) ? Files.list(usual) : Stream.of()) {
      for (Path jdk : folders.filter(each -> Files.exists(each.resolve("release"))).toList()) {
        String release = Files.readString(jdk.resolve("release"));
        if (release.matches("(?s).*JAVA_VERSION=\"(1[7-9]|[2-9]\\d).*")) {
          found.add(jdk.toRealPath());
        }
      }
    }
    return found;
  }

  /** Goes through a script, as this JVM's own locale may not pass non-ASCII arguments on. */
  private Run shell(String line) throws IOException {
    Path script = Files.writeString(folder.resolve("script"), line);
    return Run.in(folder, environment, List.of("/bin/sh", "-e", script.toString()));
  }

  @ParameterizedTest
  @MethodSource("jdks")
  void startsQuietlyFromItsClassArchive(Path jdk) throws IOException {
    environment.put("JAVA_HOME", jdk.toString());
    assertEquals(new Run(0, "sxg " + CommandTree.version() + "\n", ""), shell("sxg --version"));
    Run help = shell("SXG_JAVA_OPTS='-Xmx64m -Xlog:class+load' sxg --help").succeeded();
    // Java 17 archives none of a jar whose path has a space, but still the JDK classes it needs.
    assertTrue(help.out().contains("java.time.InstantSource source: shared objects file"));
    assertTrue(help.out().contains("Usage: sxg"));
    assertEquals("", help.err());
  }

  @ParameterizedTest
  @MethodSource("jdks")
  void opensAFileWithANonAsciiNameQuietly(Path jdk) throws IOException {
    environment.put("JAVA_HOME", jdk.toString());
    Run run =
        shell(
            """
            trap 'rm ığ日.txt' EXIT
            echo 'Contact: mailto:security@example.org' >ığ日.txt
            sxg securitytxt check ığ日.txt --json
            """);
    assertTrue(run.exitedWith(1).out().contains("expires.missing"), run.out());
    assertEquals("", run.err());
  }

  @Test
  void runsWithAnotherCollectorOrWithoutACache() throws IOException {
    assertEquals("", shell("JAVA_OPTS=-XX:+UseParallelGC sxg --version").succeeded().err());
    assertEquals("", shell("XDG_CACHE_HOME=script/cache sxg --version").succeeded().err());
    assertEquals("", shell("unset HOME XDG_CACHE_HOME; sxg --version").succeeded().err());
  }

  @Test
  void readsArgumentsAsUtf8InAnAsciiLocale() throws IOException {
    assertTrue(shell("sxg ığü日本").exitedWith(2).err().contains("'ığü日本'"));
  }

  @Test
  void holdsAManPageForEveryCommand() {
    var root = CommandTree.of(Main.COMMANDS, Context.ofProcess());
    Stream<String> pages =
        root.getSubcommands().keySet().stream().map("share/man/man1/sxg-%s.1"::formatted);
    Stream<String> others =
        Stream.of(
            "LICENSE",
            "bin/sxg.cmd",
            "share/man/man1/sxg.1",
            "share/bash-completion/completions/sxg",
            "share/zsh/site-functions/_sxg");
    Stream.concat(pages, others)
        .forEach(name -> assertTrue(Files.isRegularFile(installed.resolve(name)), name));
  }

  @Test
  void theBomHasTheVersionOfTheRelease() throws IOException {
    String bom = Files.readString(Needs.project().resolve("sxg-bom/pom.xml"));
    assertTrue(bom.contains("<version>" + CommandTree.version() + "</version>"));
  }
}
