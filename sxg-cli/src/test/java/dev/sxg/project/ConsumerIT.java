package dev.sxg.project;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A separate Maven project runs the README's example against our jars, on the module path. */
class ConsumerIT {
  private static final String VERSION = System.getProperty("sxg.version");

  @TempDir Path folder;

  @Test
  void compilesAndRunsTheReadmeExample() throws IOException {
    Path root = Needs.project();
    Run.in(folder, "cp", "-R", root.resolve("testdata/consumer").toString(), "consumer")
        .succeeded();
    Path hello = folder.resolve("consumer/src/main/java/org/example/Hello.java");
    String example = Product.blocks(root.resolve("README.md"), "java").get(0);
    assertTrue(Product.squeezed(Files.readString(hello)).contains(Product.squeezed(example)));

    install(root, "sxg-parent", false);
    install(root.resolve("sxg-bom"), "sxg-bom", false);
    for (String module :
        List.of(
            "cert-chain",
            "sxg-core",
            "disclosure",
            "integrations/sxg-site",
            "integrations/sxg-junit")) {
      install(root.resolve(module), Path.of(module).getFileName().toString(), true);
    }
    // All else comes from what this build has already downloaded, so nothing is fetched.
    Files.writeString(
        folder.resolve("settings.xml"),
        "<settings><mirrors><mirror><id>downloaded</id><mirrorOf>*</mirrorOf><url>%s</url></mirror></mirrors></settings>"
            .formatted(Path.of(System.getProperty("sxg.repository")).toUri()));
    Run run =
        Run.in(
            folder.resolve("consumer"),
            Needs.program("mvn"),
            "--batch-mode",
            "--no-transfer-progress",
            "--settings",
            "../settings.xml",
            "-Dmaven.repo.local=" + folder.resolve("repository"),
            "-Dsxg.version=" + VERSION,
            "test");
    assertTrue(
        run.succeeded().out().contains("Tests run: 3, Failures: 0, Errors: 0, Skipped: 0"),
        run::out);
  }

  private void install(Path module, String artifact, boolean hasJars) throws IOException {
    String name = artifact + "-" + VERSION;
    Path place =
        Files.createDirectories(
            folder.resolve("repository/dev/sxg").resolve(artifact).resolve(VERSION));
    Files.copy(module.resolve("pom.xml"), place.resolve(name + ".pom"));
    for (String ending :
        hasJars ? List.of(".jar", "-sources.jar", "-javadoc.jar") : List.<String>of()) {
      Files.copy(module.resolve("target").resolve(name + ending), place.resolve(name + ending));
    }
  }
}
