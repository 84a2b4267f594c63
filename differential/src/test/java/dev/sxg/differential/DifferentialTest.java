package dev.sxg.differential;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DifferentialTest {
  @Test
  void aHundredCasesGetTheSameVerdictFromChromium(@TempDir Path scratch) throws IOException {
    List<Variation> all = Generator.variations("");
    List<Outcome> outcomes =
        new Comparison(scratch)
            .run(
                IntStream.range(0, 100)
                    .mapToObj(number -> Generator.recipe(1, number, all))
                    .toList());

    assertEquals(
        "", Differential.grouped(outcomes.stream().filter(Outcome::isFinding).toList(), 3));
    for (Outcome.Kind kind : List.of(Outcome.Kind.BOTH_LOAD, Outcome.Kind.BOTH_REFUSE)) {
      assertTrue(
          outcomes.stream().filter(each -> each.kind() == kind).count() >= 10, "few " + kind);
    }
  }

  @Test
  void aDifferenceIsFoundAndShrunkToItsVariation(@TempDir Path scratch) throws IOException {
    // Only Chromium acts on the encoding, as the verifier is given the decoded body.
    Variation planted =
        new Variation(
            "planted", (draft, dice) -> draft.outerHeaders.add("Content-Encoding", "gzip"));
    Variation harmless = new Variation("harmless", (draft, dice) -> draft.recordSize = 7);

    Outcome outcome =
        new Comparison(scratch)
            .run(List.of(new Recipe(1, 0, "case0x", List.of(harmless, planted))))
            .get(0);

    assertEquals(Outcome.Kind.ONLY_CHROMIUM_REFUSES, outcome.kind());
    assertEquals("planted", outcome.made().recipe().names());
  }
}
