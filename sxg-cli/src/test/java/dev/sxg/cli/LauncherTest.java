package dev.sxg.cli;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs ./sxg with stand-ins for Maven, which counts its builds, and Java, which echoes. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  @TempDir Path folder;
  private final Map<String, String> environment = new HashMap<>();
  private Path source;

  @BeforeEach
  void layOutACheckout() throws IOException {
    Path checkout = folder.resolve("my checkout");
    for (String name : List.of("sxg", "pom.xml", "sxg-cli/src/main/dist/lib/launch.sh")) {
      Files.createDirectories(checkout.resolve(name).getParent());
      Files.copy(Needs.project().resolve(name), checkout.resolve(name), COPY_ATTRIBUTES);
    }
    source = Files.writeString(checkout.resolve("sxg-cli/src/main/A.java"), "");
    Files.createSymbolicLink(folder.resolve("link"), Path.of("my checkout/sxg"));
    script("java", "printf '%s\\n' \"$@\"");
    script(
        "mvn",
        """
        [ -z "${BREAK:-}" ] || { echo 'cannot find symbol'; exit 1; }
        echo build >>../builds; sleep 0.1
        lib=.launcher/maven/sxg-cli/dist/lib; mkdir -p $lib; echo jar >$lib/sxg.jar""");
    environment.put("JAVA_HOME", folder.toString());
    environment.put("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"));
  }

  private void script(String name, String body) throws IOException {
    Path file = Files.createDirectories(folder.resolve("bin")).resolve(name);
    assertTrue(Files.writeString(file, "#!/bin/sh\n" + body + "\n").toFile().setExecutable(true));
  }

  private Run shell(String line) {
    // File times advance in ticks of some milliseconds.
    return Run.in(folder, environment, List.of("/bin/sh", "-c", "sleep 0.02; " + line));
  }

  private int builds() throws IOException {
    return Files.readAllLines(folder.resolve("builds")).size();
  }

  @Test
  void buildsOnceAndAgainAfterAChangeOrADeletion() throws IOException {
    shell("./link & ./link & wait; ./link").succeeded();
    assertEquals(1, builds());
    shell("echo >>'" + source + "'; ./link; ./link").succeeded();
    assertEquals(2, builds());
    Path stale = Files.createFile(folder.resolve("my checkout/.launcher/maven/stale"));
    shell("rm '" + source + "'; ./link").succeeded();
    assertEquals(3, builds());
    assertFalse(Files.exists(stale));
    shell("echo >>'my checkout/pom.xml'; ./link").succeeded();
    assertEquals(4, builds());
  }

  @Test
  void aFailedBuildShowsMavensWordsAndRunsNothing() {
    shell("./link").succeeded();
    Run run = shell("echo >>'" + source + "'; BREAK=1 ./link").exitedWith(2);
    assertTrue(run.err().contains("cannot find symbol"), run.err());
    assertEquals("", run.out());
  }

  @Test
  void saysWhatToInstall() {
    assertTrue(shell("PATH=/none ./my*/sxg").exitedWith(2).err().contains("install Maven"));
    Run run = shell("JAVA_HOME= PATH=/none ./my*/sxg").exitedWith(2);
    assertTrue(run.err().contains("install Java 17"), run.err());
  }

  @Test
  void signingTakesTheOptionsThatTrainingLeftUnlessTheUserChoosesEcdsa() {
    shell("./link && for a in my*/.launcher/classes/*.jsa; do echo -Dq -Dr >\"$a.quick\"; done")
        .succeeded();
    String sign = shell("./link sign 'a b'").out();
    assertTrue(sign.contains("-Dq\n-Dr\n-cp\n"), sign);
    assertTrue(sign.endsWith("sxg.jar\ndev.sxg.cli.Main\nsign\na b\n"), sign);
    assertFalse(shell("./link gateway").succeeded().out().contains("-Dq"));
    assertFalse(
        shell("SXG_JAVA_OPTS=-Dsxg.ecdsa=java ./link sign").succeeded().out().contains("-Dq"));
  }

  @Test
  void passesArgumentsWholeAndYieldsToTheUsersCollector() {
    String sign = shell("SXG_JAVA_OPTS='-Xmx64m -Da=*' ./link sign 'a b' '*' ''").out();
    assertTrue(sign.contains("-XX:+UseSerialGC\n"), sign);
    assertTrue(sign.contains("-Xmx64m\n-Da=*\n"), sign);
    assertTrue(sign.endsWith("sxg.jar\nsign\na b\n*\n\n"), sign);
    assertFalse(shell("./link serve").succeeded().out().contains("Serial"));
    assertFalse(
        shell("JAVA_TOOL_OPTIONS=-XX:+UseG1GC ./link").succeeded().out().contains("Serial"));
  }
}
