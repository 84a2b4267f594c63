package dev.sxg.disclosure.csaf;

import static dev.sxg.disclosure.csaf.Samples.check;
import static dev.sxg.disclosure.csaf.Samples.codes;
import static dev.sxg.disclosure.csaf.Samples.draft;
import static dev.sxg.disclosure.csaf.Samples.errors;
import static dev.sxg.disclosure.csaf.Samples.file;
import static dev.sxg.disclosure.csaf.Samples.full;
import static dev.sxg.disclosure.csaf.Samples.minimal;
import static dev.sxg.disclosure.csaf.Samples.places;
import static dev.sxg.disclosure.csaf.Samples.pointers;
import static dev.sxg.disclosure.csaf.Samples.set;
import static dev.sxg.disclosure.csaf.Samples.setJson;
import static dev.sxg.disclosure.csaf.Samples.setText;
import static dev.sxg.disclosure.csaf.Samples.stream;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import java.io.IOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the official cases leave open. */
class MandatoryRulesTest {
  @Test
  void theFullSampleHasNoFindings() throws IOException {
    assertEquals(List.of(), check(full()).all());
    assertEquals(
        List.of(),
        CsafChecker.create()
            .withCweCatalogue(file("cwe.tsv"))
            .check(file("advisory.json"))
            .findings()
            .all());
  }

  @Test
  void everyReferenceToAProductOrGroupMustBeDefined() throws IOException {
    List<String> references =
        pointers(full()).stream()
            .filter(
                pointer ->
                    pointer.matches(".*(_reference|(_ids|/products|product_status/\\w+)/\\d+)"))
            .toList();
    assertEquals(20, references.size());
    for (String pointer : references) {
      String test = pointer.contains("group_ids") ? "6.1.4 " : "6.1.1 ";
      assertEquals(List.of(test + pointer), errors(setText(full(), pointer, "NOWHERE")));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      /vulnerabilities/0/scores/0/cvss_v2/temporalScore | 8.2 | 6.1.9
      /vulnerabilities/0/scores/0/cvss_v2/environmentalScore | 8.4 | 6.1.9
      /vulnerabilities/0/scores/0/cvss_v3/baseScore | 9.81 | 6.1.9
      /vulnerabilities/0/scores/0/cvss_v3/baseScore | 98 | 6.1.8
      /vulnerabilities/0/scores/0/cvss_v3/baseSeverity | 'Critical' | 6.1.8
      /vulnerabilities/0/product_status/fixed/0 | '' | csaf.structure
      /vulnerabilities/0/threats/0/group_ids/0 | '' | csaf.structure
      /vulnerabilities/0/scores/0/cvss_v3/temporalScore | 9.2 | 6.1.9
      /vulnerabilities/0/scores/0/cvss_v3/environmentalScore | 9 | 6.1.9
      /vulnerabilities/0/scores/0/cvss_v3/baseSeverity | 'HIGH' | 6.1.9
      /vulnerabilities/0/scores/0/cvss_v3/temporalSeverity | 'HIGH' | 6.1.9
      /vulnerabilities/0/scores/0/cvss_v3/environmentalSeverity | 'HIGH' | 6.1.9
      /vulnerabilities/0/scores/1/cvss_v3/vectorString | 'CVSS:3.0/AV:L' | 6.1.9
      /vulnerabilities/0/scores/0/cvss_v2/vectorString | 'AV:N/AV:N/AC:L/Au:N/C:C/I:C/A:C' | 6.1.9
      /vulnerabilities/0/scores/1/cvss_v3/vectorString | 'CVSS:3.1/AV:L' | 6.1.8
      /vulnerabilities/0/scores/0/cvss_v2/remediationLevel | 'WORKAROUND' | 6.1.10
      /vulnerabilities/0/scores/0/cvss_v3/exploitCodeMaturity | 'NOT_DEFINED' | 6.1.10
      /vulnerabilities/0/scores/1/products/0 | 'OLD' |
      /vulnerabilities/0/product_status/recommended/0 | 'OLD' |
      /vulnerabilities/0/product_status/under_investigation/0 | 'OLD' | 6.1.6
      /product_tree/relationships/0/full_product_name/product_identification_helper | {skus: ['a']} |
      /product_tree/full_product_names/0/product_identification_helper/purl | 'pkg:npm/a?b=1&b=2' | 6.1.13
      /document/source_lang | 'EN-us' | 6.1.28
      /document/source_lang | 'en-GB' |
      /document/category | 'Security\u00a0Advisory' | 6.1.26
      /document/category | 'V\u2013eX' | 6.1.26
      /document/category | 'Csaf_a' | 6.1.26
      /document/category | 'CSAF Base' |
      /document/publisher/namespace | 'https://example.com:port/' | csaf.structure
      /document/publisher/namespace | 'https://a@b@example.com/' | csaf.structure
      /document/publisher/namespace | 'https://' | csaf.structure
      /document/publisher/namespace | 'https://a:b@my_host:8443/' |
      /document/tracking/id | 'A\\n' | csaf.structure
      /vulnerabilities/0/cve | 'CVE-2026-0001\\n' | csaf.structure
      /vulnerabilities/0/release_date | '2026-01-01 00:00:00Z' | csaf.structure
      /vulnerabilities/0/release_date | '2026-01-01T00:00:00.1234567890123-00:00' |
      /product_tree/branches/0/branches/0/name | '2.4 (and LATER)' | 6.1.31
      /product_tree/branches/0/branches/0/name | '>2' | 6.1.31
      /product_tree/branches/0/branches/0/name | '\u2264 2' | 6.1.31
      /product_tree/branches/0/branches/0/name | '2 or later!' | 6.1.31
      /product_tree/branches/0/branches/0/name | '2/later' | 6.1.31
      /product_tree/branches/0/branches/0/name | 'all_versions' | 6.1.31
      /product_tree/branches/0/branches/0/name | '2-and-later' | 6.1.31
      /product_tree/branches/0/branches/0/name | 'prior-to-2' | 6.1.31
      /product_tree/branches/0/branches/0/name | '2.all' |
      /product_tree/branches/0/branches/0/name | 'overall' |
      /product_tree/branches/0/branches/0/name | 'after 2' | 6.1.31
      /product_tree/branches/0/branches/0/name | 'firewall 2_all.deb' |
      """)
  void oneChangeGivesOneErrorAtItsPlace(String pointer, String json, @Nullable String code)
      throws IOException {
    assertEquals(
        code == null ? List.of() : List.of(code + " " + pointer),
        errors(setJson(full(), pointer, json)));
  }

  @Test
  void doubtfulThingsAreWarnings() throws IOException {
    String metric = "/vulnerabilities/0/scores/0/cvss_v3/modifiedScope";
    Findings findings = check(setText(setText(full(), metric, "CHANGED"), "/document/a~1b~0", "x"));
    assertTrue(findings.isValid());
    assertEquals(
        List.of("csaf.unknown-property /document/a~1b~0", "6.1.10 " + metric),
        places(findings, Level.WARNING));
  }

  @ParameterizedTest
  @CsvSource({
    "en,,",
    "EN-gb,,",
    "iw,,",
    "sh,,",
    "en-EU,,",
    "de-XK,,",
    "x-any,,",
    "i-default,,",
    "en-u-zz-x-zz-zz,,",
    "zz,6.1.12,",
    "en-UK,6.1.12,",
    "english,6.1.12,",
    "zh-Hans-ZY,6.1.12,",
    "de-1996-1996,6.1.12,",
    "en-a-bb-a-cc,6.1.12,",
    "gsw,,6.1.12",
    "zh-Hans-CN,,6.1.12",
    "es-419,,6.1.12"
  })
  void languagesWithoutARegistry(String tag, @Nullable String error, @Nullable String unchecked)
      throws IOException {
    for (String pointer : List.of("/document/lang", "/document/source_lang")) {
      Findings findings = check(setText(minimal(), pointer, tag));
      assertEquals(
          error == null ? List.of() : List.of(error + " " + pointer),
          places(findings, Level.ERROR));
      assertEquals(unchecked != null, !findings.at(Level.NOT_CHECKED).isEmpty());
    }
  }

  /** Each revision is a number and a time of day. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      final | 2 | 1@12:00:00+02:00 2@11:00:00Z |
      final | 1 | 1@12:00:00-02:00 2@13:00:00Z | 6.1.14 6.1.21
      final | 1 | 1@23:59:60Z 2@23:59:59.9Z | 6.1.14 6.1.21
      final | 1 | 1@10:00:00.0000000002Z 2@10:00:00.0000000001Z | 6.1.14 6.1.21
      draft | 1.0.0-rc.1 | 1.0.0@10:00:00Z |
      final | 1.0.0+a | 1.0.0+b@10:00:00Z |
      interim | 1.0.0-rc | 1.0.0@10:00:00Z | 6.1.16 6.1.17 6.1.20
      interim | 0 | 0@10:00:00Z | 6.1.17 6.1.18
      draft | 0.2.0 | 0.1.0@09:00:00Z 0.2.0@10:00:00Z |
      final | 3.0.0 | 1.9.0@09:00:00Z 3.0.0@10:00:00Z | 6.1.21
      final | 99999999999999999999 | 1@09:00:00Z 99999999999999999999@10:00:00Z | 6.1.21
      final | 1 | 1.0.0@10:00:00Z | 6.1.16 6.1.30
      """)
  void revisions(String status, String version, String history, @Nullable String expected)
      throws IOException {
    ObjectNode advisory = minimal();
    ArrayNode items =
        advisory
            .withObject("/document/tracking")
            .put("status", status)
            .put("version", version)
            .putArray("revision_history");
    for (String item : history.split(" ", -1)) {
      String[] parts = item.split("@", -1);
      items
          .addObject()
          .put("number", parts[0])
          .put("date", "2016-12-31T" + parts[1])
          .put("summary", "S");
    }
    assertEquals(Objects.toString(expected, ""), codes(check(advisory)));
  }

  @ParameterizedTest
  @CsvSource({"2026-01-01T01:00:00.0+01:00,6.1.24", "2026-01-01T00:00:01Z,''"})
  void involvementsCompareInstants(String date, String expected) throws IOException {
    String items =
        "[{involvements: [{party: 'user', status: 'open', date: '2026-01-01T00:00:00Z'}, {party: 'user', status: 'open', date: '"
            + date
            + "'}]}]";
    assertEquals(expected, codes(check(setJson(minimal(), "/vulnerabilities", items))));
  }

  @Test
  void aReferenceWithoutACategoryIsExternal() throws IOException {
    ObjectNode advisory = setText(minimal(), "/document/category", "csaf_informational_advisory");
    assertEquals("6.1.27.1 6.1.27.2", codes(check(advisory)));
    setJson(advisory, "/document/notes", "[{category: 'general', text: 'T'}]");
    assertEquals(
        "",
        codes(
            check(
                setJson(
                    advisory,
                    "/document/references",
                    "[{summary: 'S', url: 'https://example.com'}]"))));
  }

  @Test
  void flagsConflictExactlyWhenTheirExpandedProductsMeet() throws IOException {
    Random random = new Random(33);
    int conflicts = 0;
    for (int round = 0; round < 300; round++) {
      ObjectNode advisory = minimal();
      ArrayNode groups = advisory.withArray("/product_tree/product_groups");
      ArrayNode flags = advisory.withArray("/vulnerabilities").addObject().putArray("flags");
      List<Set<String>> flagged = List.of(new HashSet<>(), new HashSet<>());
      flagged.forEach(unused -> flags.addObject().put("label", "component_not_present"));
      for (int group = random.nextInt(16); group >= 0; group--) {
        int flag = random.nextInt(2);
        List<String> members =
            random.ints(2 + random.nextInt(3), 0, 300).mapToObj(n -> "P" + n).toList();
        members.forEach(
            groups.addObject().put("group_id", "G" + group).putArray("product_ids")::add);
        for (int each : random.nextInt(60) == 0 ? List.of(0, 1) : List.of(flag)) {
          flagged.get(each).addAll(members);
          flags.get(each).withArrayProperty("group_ids").add("G" + group);
        }
        String direct = "P" + random.nextInt(300);
        flagged.get(1 - flag).add(direct);
        flags.get(1 - flag).withArrayProperty("product_ids").add(direct);
      }
      boolean meet = !Collections.disjoint(flagged.get(0), flagged.get(1));
      assertEquals(meet, check(advisory).has("6.1.33"), advisory::toString);
      conflicts += meet ? 1 : 0;
    }
    assertTrue(conflicts > 50 && conflicts < 250, conflicts + " conflicts");
  }

  @Test
  void aLongChainOfRelationshipsIsACircleOnlyWhenClosed() throws IOException {
    ObjectNode advisory = minimal();
    ArrayNode chain = advisory.withArray("/product_tree/relationships");
    int length = 30_000;
    for (int i = 0; i < length; i++) {
      String next = i + 1 < length ? "R" + (i + 1) : "A";
      chain
          .addObject()
          .put("category", "installed_on")
          .put("product_reference", next)
          .put("relates_to_product_reference", next)
          .putObject("full_product_name")
          .put("name", "R")
          .put("product_id", "R" + i);
    }
    assertEquals(List.of(), errors(advisory));
    setText(advisory, "/product_tree/relationships/" + (length - 1) + "/product_reference", "R7");
    assertEquals(
        List.of("6.1.3 /product_tree/relationships/7/full_product_name/product_id"),
        errors(advisory));
  }

  @ParameterizedTest
  @CsvSource({
    "/document/lang, en-x, -a, ''",
    "/document/lang, en-a, -bb, ''",
    "/document/lang, en, -12345, 6.1.12",
    "/document/category, a, ' ', csaf.structure",
    "/document/tracking/version, 1.1.0+a, .b, ''",
    "/document/tracking/revision_history/0/number, 1.0.0-a, .1, 6.1.19",
    "/document/publisher/namespace, https://example.com, /%20, ''",
    "/product_tree/full_product_names/0/product_identification_helper/cpe, cpe:2.3:a:, a\\!, csaf.structure",
    "/product_tree/full_product_names/0/product_identification_helper/cpe, cpe:/a:, b, ''",
    "/product_tree/full_product_names/0/product_identification_helper/purl, pkg:generic/a, /b, ''",
    "/product_tree/branches/0/branches/0/name, 1, (alla, ''",
    "/vulnerabilities/0/scores/1/cvss_v3/vectorString, CVSS:3.0/AV:L, /AV:L, 6.1.9",
  })
  void longStringsOverflowNoStack(String pointer, String start, String unit, String expected)
      throws IOException {
    Findings findings = check(setText(full(), pointer, start + unit.repeat(100_000)));
    assertEquals(expected, codes(findings));
    findings.all().forEach(finding -> assertTrue(finding.message().length() < 400));
  }

  @Test
  void findingsOfOneKindAreBoundedAndHideNoOther() throws IOException {
    ObjectNode advisory = setText(minimal(), "/document/lang", "zz");
    ArrayNode fixed =
        advisory
            .withArray("/vulnerabilities")
            .addObject()
            .putObject("product_status")
            .putArray("fixed");
    IntStream.range(0, 1000).forEach(i -> fixed.add("P" + i));
    List<Finding> all = check(advisory).all();
    assertEquals(102, all.size());
    assertEquals("6.1.12", all.get(100).code());
    assertTrue(all.get(101).message().startsWith("900 more"));
  }

  @Test
  void aDraftGetsOnlyItsStructureChecked() throws IOException {
    assertEquals(
        List.of(),
        errors(setText(draft(), "/vulnerabilities/0/product_status/fixed/0", "NOWHERE")));
    assertEquals(
        List.of("csaf.structure /document/type"), errors(set(draft(), "/document/type", null)));
    assertEquals(
        Optional.of(Dialect.FINAL_2_0),
        CsafChecker.create().check(stream(setText(minimal(), "/document/type", "x"))).dialect());
  }

  @ParameterizedTest
  @CsvSource({"id, CWE-020", "name, ''"})
  void aMalformedWeaknessIsNotLookedUp(String property, String text) throws IOException {
    String pointer = "/vulnerabilities/0/cwe/" + property;
    CsafChecker checker = CsafChecker.create().withCweCatalogue(file("cwe.tsv"));
    Findings findings = checker.check(Samples.stream(setText(full(), pointer, text))).findings();
    assertEquals(List.of("csaf.structure " + pointer), places(findings, Level.ERROR));
  }

  @Test
  void mixedVersioningIsNamedOnceAtTheOddOneOut() throws IOException {
    String version = "/document/tracking/version";
    assertEquals(
        List.of("6.1.30 " + version, "6.1.16 " + version), errors(setText(full(), version, "2")));
    String first = "/document/tracking/revision_history/0/number";
    assertEquals(List.of("6.1.30 " + first), errors(setText(full(), first, "1")));
  }
}
