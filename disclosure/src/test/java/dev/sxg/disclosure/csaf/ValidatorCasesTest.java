package dev.sxg.disclosure.csaf;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs every case that the standard's committee lists in {@code testcases.json}. */
class ValidatorCasesTest {
  private static final Set<String> NOT_CHECKED = Set.of("6.3.6", "6.3.7", "6.3.8");

  record Case(String test, String group, String file, boolean fails, boolean valid) {
    Findings check(CheckLevel level) throws IOException {
      CsafChecker checker = CsafChecker.create().withLevel(level);
      // The sample catalogue is short: it lacks weaknesses that the other tests' cases name.
      if (test.equals("6.1.11")) {
        checker = checker.withCweCatalogue(Samples.file("cwe.tsv"));
      }
      return checker.check(Samples.shared("validator/" + file)).findings();
    }

    /** Listed as valid, though each has two hashes of one algorithm, which 6.1.25 forbids. */
    boolean repeatsAnAlgorithm() {
      return file.endsWith("6-2-08-02.json") || file.endsWith("6-2-09-02.json");
    }
  }

  static List<Case> cases() {
    List<Case> cases = new ArrayList<>();
    for (JsonNode test : Samples.read(Samples.shared("validator/testcases.json")).get("tests")) {
      for (String list : List.of("failures", "valid")) {
        for (JsonNode file : test.path(list)) {
          cases.add(
              new Case(
                  test.get("id").asText(),
                  test.get("group").asText(),
                  file.get("name").asText(),
                  list.equals("failures"),
                  file.get("valid").asBoolean()));
        }
      }
    }
    return cases;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void eachCaseGetsItsFindingAndItsVerdict(Case example) throws IOException {
    Findings findings = example.check(CheckLevel.INFORMATIVE);
    Level ofFailure =
        switch (example.group()) {
          case "mandatory" -> Level.ERROR;
          case "optional" -> Level.WARNING;
          default -> Level.INFO;
        };
    Set<Level> expected = example.fails() ? Set.of(ofFailure) : Set.of();
    assertEquals(
        NOT_CHECKED.contains(example.test()) ? Set.of(Level.NOT_CHECKED) : expected,
        findings.all().stream()
            .filter(finding -> finding.code().equals(example.test()))
            .map(Finding::level)
            .collect(Collectors.toSet()),
        findings::toString);
    if (example.repeatsAnAlgorithm()) {
      assertEquals("6.1.25", Samples.codes(findings));
    } else {
      assertEquals(example.valid(), findings.isValid(), findings::toString);
    }

    Findings mandatory = example.check(CheckLevel.MANDATORY);
    assertEquals(mandatory.at(Level.ERROR), findings.at(Level.ERROR));
    assertEquals(List.of(), startingWith("6.2.", mandatory));
    assertEquals(List.of(), startingWith("6.3.", mandatory));
    Findings optional = example.check(CheckLevel.OPTIONAL);
    assertEquals(startingWith("6.2.", findings), startingWith("6.2.", optional));
    assertEquals(List.of(), startingWith("6.3.", optional));
  }

  private static List<Finding> startingWith(String section, Findings findings) {
    return findings.all().stream().filter(finding -> finding.code().startsWith(section)).toList();
  }
}
