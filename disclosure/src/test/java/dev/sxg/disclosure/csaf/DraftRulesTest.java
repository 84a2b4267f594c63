package dev.sxg.disclosure.csaf;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DraftRulesTest {
  /** A sound draft with the products A and B. */
  private static ObjectNode draft() {
    ObjectNode draft = Samples.read(Samples.file("draft-bad-ids.json"));
    draft.remove("vulnerabilities");
    return Samples.setJson(
        draft,
        "/product_tree/full_product_names",
        "[{name: 'A', product_id: 'A'}, {name: 'B', product_id: 'B'}]");
  }

  private static String warnings(ObjectNode draft) throws IOException {
    Findings findings = Samples.check(draft);
    assertEquals(List.of(), findings.at(Level.ERROR));
    return findings.at(Level.WARNING).stream()
        .map(Finding::code)
        .filter(code -> code.startsWith("6."))
        .collect(Collectors.joining(" "));
  }

  @Test
  void repeatedUndefinedAndContradictoryIdsAreWarnings() throws IOException {
    Findings findings = CsafChecker.create().check(Samples.file("draft-bad-ids.json")).findings();
    assertEquals(
        List.of(
            "6.1.2 /product_tree/full_product_names/1/product_id",
            "6.1.1 /vulnerabilities/0/product_status/known_affected/1",
            "6.1.6 /vulnerabilities/0/product_status/known_not_affected/0"),
        Samples.places(findings, Level.WARNING));
    assertTrue(findings.isValid());
    assertFalse(findings.isStrictlyValid());
  }

  @Test
  void whatOnlyTheFinalStandardAsksIsNoWarning() throws IOException {
    assertEquals("", warnings(Samples.draft()));
    assertEquals(
        "",
        warnings(
            Samples.setJson(
                draft(),
                "/vulnerabilities",
                "[{remediations: [{type: 'workaround', details: 'D'}]}]")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "6.1.1 | /product_tree/product_groups | [{group_id: 'G', product_ids: ['A', 'X']}]",
        "6.1.4 | /vulnerabilities | [{threats: [{type: 'impact', details: 'D', group_ids: ['G']}]}]",
        "6.1.5 | /product_tree/product_groups | [{group_id: 'G', product_ids: ['A', 'B']}, {group_id: 'G', product_ids: ['B', 'A']}]",
        "6.1.11 | /vulnerabilities | [{cwe: {id: 'CWE-79', name: 'Improper Input Validation'}}]",
        "6.1.22 | /document/tracking/revision_history | [{number: '1.0', date: '2026-01-01T00:00:00Z', summary: 'S'}, {number: '1.0', date: '2026-01-02T00:00:00Z', summary: 'T'}]",
        "6.1.23 | /vulnerabilities | [{cve: 'CVE-2026-0001'}, {cve: 'CVE-2026-0001', title: 'T'}]",
      })
  void eachFaultHasTheNumberOfTheFinalTest(String test, String pointer, String json)
      throws IOException {
    assertEquals(test, warnings(Samples.setJson(draft(), pointer, json)));
  }

  @ParameterizedTest
  @CsvSource({"B, C, ''", "B, A, 6.1.2 6.1.3 6.1.1", "C, C, 6.1.3", "X, C, 6.1.1"})
  void bothFormsOfARelationshipDefineProducts(String other, String defined, String expected)
      throws IOException {
    String product = "{name: 'N', product_id: '" + defined + "'}";
    for (String form :
        List.of("full_product_name: " + product, "full_product_names: [" + product + "]")) {
      ObjectNode draft = draft();
      Samples.setJson(draft, "/vulnerabilities", "[{product_status: {fixed: ['C']}}]");
      Samples.setJson(
          draft,
          "/product_tree/relationships",
          "[{relationship_type: 'installed_on', product_reference: 'A', relates_to_product_reference: '%s', %s}]"
              .formatted(other, form));
      assertEquals(expected, warnings(draft), form);
    }
  }

  @Test
  void warningsPastTheLimitAreCounted() throws IOException {
    ObjectNode draft = draft();
    ArrayNode fixed =
        draft.putArray("vulnerabilities").addObject().putObject("product_status").putArray("fixed");
    IntStream.range(0, 130).forEach(i -> fixed.add("X" + i));
    List<Finding> warnings = Samples.check(draft).at(Level.WARNING);
    assertEquals(101, warnings.size());
    assertEquals("30 more of this kind are not listed", warnings.get(100).message());
  }
}
