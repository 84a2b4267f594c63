package dev.sxg.fuzz;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Runs every seed and every kept finding, without Jazzer. */
class ReplayTest {
  private static final Path FINDINGS = Path.of("src/test/resources/findings");

  @TempDir static Path folder;

  @ParameterizedTest
  @FieldSource("dev.sxg.fuzz.Targets#NAMES")
  void seedsAreAcceptedAndFindingsStayFixed(String name) throws IOException {
    Target target = Targets.named(name, folder);
    List<byte[]> seeds = target.seeds();
    assertFalse(seeds.isEmpty());
    for (int i = 0; i < seeds.size(); i++) {
      assertTrue(target.run(seeds.get(i)), name + " seed " + i);
    }
    assertFalse(target.run(new byte[] {0, -1, 0}), name + " accepts noise");
    for (Path finding : findings(name)) {
      assertDoesNotThrow(() -> target.run(Files.readAllBytes(finding)), finding.toString());
    }
  }

  private static List<Path> findings(String name) throws IOException {
    if (!Files.isDirectory(FINDINGS.resolve(name))) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(FINDINGS.resolve(name))) {
      return files.sorted().toList();
    }
  }
}
