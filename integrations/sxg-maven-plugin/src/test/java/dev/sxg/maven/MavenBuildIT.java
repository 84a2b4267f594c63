package dev.sxg.maven;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.report.Reason;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A separate project uses the packaged plugin, configured as the manual shows. */
class MavenBuildIT {
  private static final String VERSION = System.getProperty("sxg.version");
  private static final String POM =
      """
      <project xmlns="http://maven.apache.org/POM/4.0.0">
        <modelVersion>4.0.0</modelVersion>
        <groupId>org.example</groupId>
        <artifactId>publisher</artifactId>
        <version>1</version>
        <build>
          <plugins>
            <plugin><artifactId>maven-resources-plugin</artifactId><version>3.5.0</version></plugin>
            <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.16.0</version></plugin>
            <plugin><artifactId>maven-surefire-plugin</artifactId><version>3.6.1</version></plugin>
            <plugin><artifactId>maven-jar-plugin</artifactId><version>3.5.1</version></plugin>
            %s
          </plugins>
        </build>
      </project>
      """;

  @TempDir Path folder;

  @Test
  void signsVerifiesAndPackagesThenSignsNothingThenFails() throws IOException {
    Path project = newProject();
    String first =
        maven(Map.of(), "verify", "-Dsxg.dev", "-Dsxg.offline", "--threads=2").succeeded().out();
    assertSays(first, "[INFO] 2 signed in ", "[INFO] 2 valid in ");
    assertFalse(first.contains("@threadSafe"), first);
    try (ZipFile jar = new ZipFile(project.resolve("target/publisher-1.jar").toFile())) {
      assertEquals(
          List.of("app.properties"),
          jar.stream().map(ZipEntry::getName).filter(name -> !name.startsWith("META")).toList());
    }

    Path page = project.resolve("target/sxg/index.html.sxg");
    byte[] signed = Files.readAllBytes(page);
    String second = maven(Map.of(), "verify", "-Dsxg.dev", "--offline").succeeded().out();
    assertSays(second, "[INFO] 0 signed, 2 unchanged in ", "[INFO] 2 valid in ");
    assertArrayEquals(signed, Files.readAllBytes(page));

    // The third build has a key of its own, behind a passphrase, and finds one file damaged.
    String passphrase = "tern-4471-quay";
    Run.in(
            project,
            Map.of("SECRET", passphrase),
            List.of(
                Needs.program("openssl"),
                "pkcs8",
                "-topk8",
                "-in",
                ".sxg-dev/key.pem",
                "-out",
                "locked.pem",
                "-passout",
                "env:SECRET"))
        .succeeded();
    Path kept = Files.createDirectory(project.resolve("kept"));
    signed[signed.length - 1] ^= 1;
    Files.write(kept.resolve("index.html.sxg"), signed);
    Run.in(project, "cp", "-R", "target/sxg/.well-known", "kept").succeeded();
    Run third =
        maven(
                Map.of("SXG_PASSPHRASE", passphrase),
                "sxg:sign",
                "sxg:verify",
                "--offline",
                "-Dsxg.force",
                "-Dsxg.key=locked.pem",
                "-Dsxg.cert=.sxg-dev/cert.pem",
                "-Dsxg.trust=.sxg-dev/root.pem",
                "-Dsxg.folder=kept")
            .exitedWith(1);
    String log = third.out() + third.err();
    assertSays(log, "[INFO] 2 signed in ", "index.html.sxg: " + Reason.PAYLOAD_MISMATCH.code());
    assertFalse(log.contains(passphrase) || log.contains("\tat "), log);
  }

  @Test
  void theManualListsEveryParameter() throws IOException {
    String descriptor = Files.readString(Path.of("target/classes/META-INF/maven/plugin.xml"));
    assertEquals(
        new TreeSet<>(found("\\$\\{sxg\\.(\\w+)}", descriptor)),
        new TreeSet<>(found("(?m)^\\| `(\\w+)` \\|", manual())));
  }

  private Path newProject() throws IOException {
    Path project = folder.resolve("publisher");
    List<String> examples = found("(?ms)^```xml\n(.*?)^```", manual());
    assertEquals(1, examples.size());
    write(project.resolve("pom.xml"), POM.formatted(examples.get(0)));
    write(project.resolve("src/main/site/index.html"), "<!doctype html><title>Home</title>");
    write(project.resolve("src/main/site/notes.txt"), "notes");
    write(project.resolve("src/main/resources/app.properties"), "name=publisher");

    install("", "sxg-parent");
    for (String module :
        List.of(
            "cert-chain",
            "sxg-core",
            "disclosure",
            "integrations/sxg-site",
            "integrations/sxg-okhttp",
            "integrations/sxg-maven-plugin")) {
      String artifact = Path.of(module).getFileName().toString();
      String jar = artifact + "-" + VERSION + ".jar";
      Files.copy(
          Needs.project().resolve(module).resolve("target").resolve(jar),
          install(module, artifact).resolve(jar));
    }
    // All else comes from what this build has already downloaded, so nothing is fetched.
    write(
        folder.resolve("settings.xml"),
        "<settings><mirrors><mirror><id>downloaded</id><mirrorOf>*</mirrorOf><url>%s</url></mirror></mirrors></settings>"
            .formatted(Path.of(System.getProperty("sxg.repository")).toUri()));
    return project;
  }

  private Path install(String module, String artifact) throws IOException {
    Path place =
        Files.createDirectories(
            folder.resolve("repository/dev/sxg").resolve(artifact).resolve(VERSION));
    Files.copy(
        Needs.project().resolve(module).resolve("pom.xml"),
        place.resolve(artifact + "-" + VERSION + ".pom"));
    return place;
  }

  /** Runs Maven from outside the project, so that a path taken from the working folder fails. */
  private Run maven(Map<String, String> variables, String... arguments) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Needs.program("mvn"),
                "--batch-mode",
                "--no-transfer-progress",
                "--settings=settings.xml",
                "--file=publisher/pom.xml",
                "-Dmaven.repo.local=" + folder.resolve("repository")));
    command.addAll(List.of(arguments));
    Map<String, String> environment = new HashMap<>(variables);
    environment.put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    return Run.in(folder, environment, command);
  }

  private static String manual() throws IOException {
    return Files.readString(Needs.project().resolve("docs/maven.md"));
  }

  private static List<String> found(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static void write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }

  private static void assertSays(String log, String... parts) {
    for (String part : parts) {
      assertTrue(log.contains(part), () -> "no '" + part + "' in\n" + log);
    }
  }
}
