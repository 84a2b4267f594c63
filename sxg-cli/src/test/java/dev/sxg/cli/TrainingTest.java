package dev.sxg.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrainingTest {
  /** A command that stopped early would leave its classes out of the archive, unnoticed. */
  @Test
  void everyCommandRunsToItsEnd(@TempDir Path folder) throws IOException {
    for (Map.Entry<String, Integer> run : Training.runIn(folder).entrySet()) {
      // The documents are faulty, so that the reporting of faults is loaded too.
      assertEquals(run.getKey().contains(" check ") ? 1 : 0, run.getValue(), run.getKey());
    }
    assertTrue(Files.size(folder.resolve("large.sxg")) > Files.size(folder.resolve("large.bin")));
  }
}
