package dev.sxg.differential;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GeneratorTest {
  private static final Instant NOW = Instant.parse("2026-12-01T00:00:00Z");

  @Test
  void eachVariationHasItsOwnNameAndCanBeMadeAlone() {
    Set<String> names = new HashSet<>();
    for (Variation variation : Generator.variations("")) {
      assertTrue(names.add(variation.name()), variation.name());
      assertEquals(
          variation.name(),
          new Recipe(1, 0, "case0x", List.of(variation)).make(NOW).recipe().names());
    }
  }

  @Test
  void theSeedDecidesTheCases() {
    assertEquals(cases(1), cases(1));
    assertNotEquals(cases(1), cases(2));
  }

  @Test
  void eachMeantDifferenceIsInTheManualWithItsClause() throws IOException {
    List<String> lines = Files.readAllLines(Needs.project().resolve("docs/conformance.md"));
    assertEquals(
        List.of(),
        ByDesign.ALL.stream()
            .filter(
                row ->
                    lines.stream()
                        .noneMatch(
                            line -> line.contains(row.kind()) && line.contains(row.clause())))
            .map(row -> "| " + row.kind() + " | " + row.clause() + " |")
            .distinct()
            .toList());
  }

  private static List<String> cases(long seed) {
    List<Variation> all = Generator.variations("framing");
    return IntStream.range(0, 20)
        .mapToObj(number -> Generator.recipe(seed, number, all).make(NOW).values())
        .toList();
  }
}
