package dev.sxg.disclosure.csaf;

import static dev.sxg.disclosure.csaf.Samples.minimal;
import static dev.sxg.disclosure.csaf.Samples.setJson;
import static dev.sxg.disclosure.csaf.Samples.setText;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the committee's cases leave open in sections 6.2 and 6.3; many tests have no valid case. */
class CheckLevelTest {
  private static final String VECTOR = "CVSS:3.1/AV:L/AC:L/PR:H/UI:R/S:U/C:H/I:H/A:H";

  private static Findings check(JsonNode json) throws IOException {
    return CsafChecker.create()
        .withLevel(CheckLevel.INFORMATIVE)
        .check(Samples.stream(json))
        .findings();
  }

  private static List<String> places(String test, JsonNode json) throws IOException {
    return check(json).all().stream()
        .filter(finding -> finding.code().equals(test))
        .map(finding -> finding.location().toString())
        .toList();
  }

  private static ObjectNode withVulnerability(String json) {
    return setJson(minimal(), "/vulnerabilities", "[" + json + "]");
  }

  @Test
  void aCarefulAdvisoryGetsOnlyTheThreeTestsThatAreNotChecked() throws IOException {
    Findings findings =
        check(
            Samples.json(
                """
        {document: {category: 'csaf_base', csaf_version: '2.0',
          distribution: {tlp: {label: 'WHITE'}}, lang: 'en',
          publisher: {category: 'vendor', name: 'Example', namespace: 'https://example.com'},
          references: [{category: 'self', summary: 'S', url: 'https://example.com/ex_1+a.json'}],
          title: 'T',
          tracking: {current_release_date: '2026-01-01T00:00:00Z', id: 'EX_#1+A',
            initial_release_date: '2025-12-31T23:00:00-01:00',
            revision_history: [{date: '2026-01-01T00:00:00Z', number: '1.0.0', summary: 'S'}],
            status: 'final', version: '1.0.0+build'}}}
        """));
    assertEquals(List.of("6.3.6", "6.3.7", "6.3.8"), Samples.places(findings, Level.NOT_CHECKED));
    assertEquals(3, findings.all().size(), findings::toString);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{product_status: {recommended: ['A']}}",
        "{scores: [{products: ['A']}]}",
        "{flags: [{product_ids: ['A']}]}",
        "{remediations: [{product_ids: ['A']}]}",
        "{threats: [{product_ids: ['A']}]}"
      })
  void everyKindOfReferenceUsesAProduct(String vulnerability) throws IOException {
    ObjectNode root = withVulnerability(vulnerability);
    assertEquals(2, places("6.2.1", root).size());
    setJson(
        root,
        "/product_tree/relationships",
        "[{product_reference: 'B', relates_to_product_reference: 'C', full_product_name: {product_id: 'D'}}]");
    assertEquals(
        List.of("/product_tree/relationships/0/full_product_name/product_id"),
        places("6.2.1", root));
    setJson(root, "/product_tree/product_groups", "[{group_id: 'G', product_ids: ['A', 'D']}]");
    assertEquals(List.of(), places("6.2.1", root));
  }

  @Test
  void remediationsReachThroughGroupsAndOnlyAffectedProductsNeedScores() throws IOException {
    ObjectNode root =
        withVulnerability(
            """
            {product_status: {known_affected: ['A', 'B'], under_investigation: ['C']},
             remediations: [{group_ids: ['G']}], scores: [{products: ['A']}]}
            """);
    setJson(root, "/product_tree/product_groups", "[{group_id: 'G', product_ids: ['A', 'B']}]");
    assertEquals(
        List.of("/vulnerabilities/0/product_status/under_investigation/0"), places("6.2.2", root));
    assertEquals(
        List.of("/vulnerabilities/0/product_status/known_affected/1"), places("6.2.3", root));
  }

  @Test
  void onlyAnInvolvementWithoutADateIsNamed() throws IOException {
    ObjectNode root = withVulnerability("{involvements: [{date: '2026-01-01T00:00:00Z'}, {}]}");
    assertEquals(List.of("/vulnerabilities/0/involvements/1"), places("6.2.7", root));
  }

  @ParameterizedTest
  @CsvSource({"MD5, MD5, 1, 0", "sha1, SHA1, 0, 1", "md5, sha256, 0, 0", "md5, sha1, 0, 0"})
  void aWeakHashNeedsAnother(String first, String second, int md5, int sha1) throws IOException {
    ObjectNode root =
        setJson(
            minimal(),
            "/product_tree/full_product_names/0/product_identification_helper",
            "{hashes: [{file_hashes: [{algorithm: '%s', value: '%s'}, {algorithm: '%s', value: '%s'}]}]}"
                .formatted(first, "a".repeat(63), second, "a".repeat(64)));
    assertEquals(md5, places("6.2.8", root).size());
    assertEquals(sha1, places("6.2.9", root).size());
    assertEquals(1, places("6.3.5", root).size());
  }

  @ParameterizedTest
  @CsvSource({
    "self, https://example.com/ex-1.json, false",
    "self, http://example.com/ex-1.json, true",
    "self, https://example.com/EX-1.json, true",
    "external, https://example.com/ex-1.json, true"
  })
  void canonicalUrls(String category, String url, boolean fails) throws IOException {
    String references = "[{category: '%s', summary: 'S', url: '%s'}]".formatted(category, url);
    assertEquals(
        fails, check(setJson(minimal(), "/document/references", references)).has("6.2.11"));
  }

  @Test
  void sortingNamesOneKeyOfEachObjectAtAnyDepth() throws IOException {
    JsonNode root = Samples.json("{a: [[{c: 1, b: 1, a: 1}]], b: {a: 1, b: 1}}");
    assertEquals(List.of("/a/0/0/b"), places("6.2.13", root));
  }

  @ParameterizedTest
  @CsvSource({
    "QAA, true",
    "qtz, true",
    "qua, false",
    "qu, false",
    "aa, false",
    "en-Qabx, true",
    "en-Qaby, false",
    "en-Latn-XK, true",
    "ar-QA, false",
    "x-own, true",
    "en-x-own, true",
    "en-u-xa, false"
  })
  void privateLanguages(String tag, boolean fails) throws IOException {
    assertEquals(fails, check(setText(minimal(), "/document/lang", tag)).has("6.2.14"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "A | '%s', environmentalScore: 6.5 | true",
        "B | '%s', environmentalScore: 6.5 | false",
        "A | '%s/MC:N/MI:N/MA:N', environmentalScore: 0.0 | false",
        "A | '%s/MC:N/MI:N/MA:X', modifiedAvailabilityImpact: 'NONE' | false",
        "A | '%s/MC:N/MI:N/MA:L', modifiedAvailabilityImpact: 'NONE' | true"
      })
  void scoresOfFixedProducts(String scored, String cvss, boolean fails) throws IOException {
    ObjectNode root =
        withVulnerability(
            "{product_status: {fixed: ['A']}, scores: [{products: ['%s'], cvss_v3: {vectorString: %s}}]}"
                .formatted(scored, cvss.formatted(VECTOR)));
    assertEquals(fails, check(root).has("6.2.19"));
  }

  @Test
  void anUnknownPropertyIsReportedOnceAndCounted() throws IOException {
    ObjectNode root = minimal();
    for (int i = 0; i < 105; i++) {
      root.put("x" + i, i);
    }
    Findings findings = check(root);
    assertFalse(findings.has("csaf.unknown-property"));
    assertEquals(101, places("6.2.20", root).size());
    assertTrue(Samples.check(root).has("csaf.unknown-property"));
  }

  @Test
  void aVersion3ScoreInAnotherItemCountsForItsProducts() throws IOException {
    ObjectNode root =
        withVulnerability(
            """
            {scores: [{products: ['A'], cvss_v2: {}}, {products: ['B', 'C'], cvss_v2: {}},
              {products: ['A', 'B'], cvss_v3: {}}]}
            """);
    assertEquals(List.of("/vulnerabilities/0/scores/1"), places("6.3.1", root));
  }

  @Test
  void aDraftSaysThatTheTestsWereNotRun() throws IOException {
    assertTrue(Samples.places(check(Samples.draft()), Level.NOT_CHECKED).contains("csaf.draft"));
    assertFalse(
        Samples.places(Samples.check(Samples.draft()), Level.NOT_CHECKED).contains("csaf.draft"));
  }

  @Test
  void aValueOfTheWrongTypeAnywhereGivesAnErrorAndNoException() throws IOException {
    ObjectNode full = Samples.full();
    for (String pointer : Samples.pointers(full)) {
      assertFalse(check(setJson(full.deepCopy(), pointer, "[null]")).isValid(), pointer);
    }
  }
}
