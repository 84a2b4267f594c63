package dev.sxg.disclosure.csaf;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import dev.sxg.testing.Tsv;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class OfficialCasesTest {
  static List<Map<String, String>> rows() throws IOException {
    return Tsv.rows(Samples.shared("expected.tsv"));
  }

  @ParameterizedTest
  @MethodSource("rows")
  void eachRowGetsItsVerdict(Map<String, String> row) throws IOException {
    CsafChecker checker = CsafChecker.create().withCweCatalogue(Samples.file("cwe.tsv"));
    Findings findings = checker.check(Samples.shared(row.get("file"))).findings();
    if (row.get("expected").equals("valid")) {
      assertEquals(List.of(), findings.at(Level.ERROR));
    } else {
      assertTrue(
          findings.at(Level.ERROR).stream()
              .anyMatch(finding -> finding.code().equals(row.get("test"))),
          findings::toString);
    }
  }

  @ParameterizedTest
  @MethodSource("dev.sxg.disclosure.csaf.Samples#examples")
  void eachExampleIsValidInItsDialect(Path file) throws IOException {
    CsafReport report = CsafChecker.create().check(file);
    assertEquals(List.of(), report.findings().at(Level.ERROR));
    assertEquals(
        Optional.of(
            file.getParent().endsWith("draft-2020-11") ? Dialect.DRAFT_2020_11 : Dialect.FINAL_2_0),
        report.dialect());
    assertTrue(CsafProbe.isCsaf(file));
  }
}
