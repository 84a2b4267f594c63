package dev.sxg.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Runs every seed and every kept finding, and stretches the seeds, without Jazzer. */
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

  /** Jazzer lengthens its inputs slowly, so long runs and deep nesting are tried here. */
  @ParameterizedTest
  @FieldSource("dev.sxg.fuzz.Targets#NAMES")
  void stretchedSeedsExhaustNeitherStackNorHeap(String name) throws IOException {
    Target target = Targets.named(name, folder);
    List<byte[]> seeds = target.seeds();
    Random random = new Random(1);
    for (int round = 0; round < Integer.getInteger("stretches", 40); round++) {
      String seed = new String(seeds.get(round % seeds.size()), ISO_8859_1);
      int start = random.nextInt(seed.length());
      int end = Math.min(seed.length(), start + 1 + random.nextInt(1 << random.nextInt(6)));
      int length = random.nextBoolean() ? 15_000 : 60_000;
      String run = seed.substring(start, end).repeat(length / (end - start));
      byte[] input = (seed.substring(0, start) + run + seed.substring(end)).getBytes(ISO_8859_1);
      assertDoesNotThrow(() -> target.run(input), name + " round " + round);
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
