package dev.sxg.project;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A separate Maven project uses our jars: it runs the README's example on the module path, and the
 * servlet filter in Tomcat.
 */
class ConsumerIT {
  private static final String VERSION = System.getProperty("sxg.version");
  private static final List<String> JARS = List.of(".jar", "-sources.jar", "-javadoc.jar");

  @TempDir Path folder;

  @Test
  void compilesAndRunsTheReadmeExample() throws IOException {
    Path root = Needs.project();
    Run.in(folder, "cp", "-R", root.resolve("testdata/consumer").toString(), "consumer")
        .succeeded();
    Path hello = folder.resolve("consumer/src/main/java/org/example/Hello.java");
    String example = Product.blocks(root.resolve("README.md"), "java").get(0);
    assertTrue(Product.squeezed(Files.readString(hello)).contains(Product.squeezed(example)));

    install(root, "sxg-parent", List.of());
    install(root.resolve("sxg-bom"), "sxg-bom", List.of());
    for (String module :
        List.of(
            "cert-chain",
            "sxg-core",
            "disclosure",
            "integrations/sxg-site",
            "integrations/sxg-servlet",
            "integrations/sxg-junit")) {
      install(root.resolve(module), Path.of(module).getFileName().toString(), JARS);
    }
    install(root.resolve("test-support"), "test-support", List.of(".jar"));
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
    String out = run.succeeded().out();
    assertTrue(out.contains("Tests run: 5, Failures: 0, Errors: 0"), out);
    if (!out.contains("Tests run: 5, Failures: 0, Errors: 0, Skipped: 0")) {
      // Only the test in Chromium may be skipped, and then this one shows it.
      List.of("chromium", "certutil", "openssl").forEach(Needs::program);
      fail(out);
    }
  }

  private void install(Path module, String artifact, List<String> endings) throws IOException {
    String name = artifact + "-" + VERSION;
    Path place =
        Files.createDirectories(
            folder.resolve("repository/dev/sxg").resolve(artifact).resolve(VERSION));
    Files.copy(module.resolve("pom.xml"), place.resolve(name + ".pom"));
    for (String ending : endings) {
      Files.copy(module.resolve("target").resolve(name + ending), place.resolve(name + ending));
    }
  }
}
