package dev.sxg.disclosure.csaf;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.disclosure.Findings;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualTest {
  @Test
  void theMeasuredAdvisoryIsValid(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("large.json");
    try (Writer out = Files.newBufferedWriter(file)) {
      LargeAdvisory.write(30, out);
    }
    assertTrue(Files.size(file) > 25_000_000);
    assertTrue(CsafChecker.create().check(file).findings().isStrictlyValid());
  }

  @Test
  void theExampleOfTheManualRuns(@TempDir Path folder) throws IOException {
    Path advisory = Samples.file("advisory.json");
    Path cweList = Samples.file("cwe.tsv");
    Path page = folder.resolve("advisory.html");

    CsafChecker checker = CsafChecker.create().withCweCatalogue(cweList);
    Findings findings = checker.check(advisory).findings();
    if (findings.isValid()) {
      try (OutputStream out = Files.newOutputStream(page)) {
        CsafRenderer.render(advisory).writeTo(out);
      }
    }

    assertTrue(Files.readString(page).contains("<h1>Code execution in Widget Server</h1>"));
  }
}
