package dev.sxg.disclosure.csaf;

import static dev.sxg.disclosure.csaf.Samples.JSON;
import static dev.sxg.disclosure.csaf.Samples.check;
import static dev.sxg.disclosure.csaf.Samples.codes;
import static dev.sxg.disclosure.csaf.Samples.draft;
import static dev.sxg.disclosure.csaf.Samples.errors;
import static dev.sxg.disclosure.csaf.Samples.full;
import static dev.sxg.disclosure.csaf.Samples.json;
import static dev.sxg.disclosure.csaf.Samples.places;
import static dev.sxg.disclosure.csaf.Samples.pointers;
import static dev.sxg.disclosure.csaf.Samples.read;
import static dev.sxg.disclosure.csaf.Samples.set;
import static dev.sxg.disclosure.csaf.Samples.setJson;
import static dev.sxg.disclosure.csaf.Samples.setText;
import static dev.sxg.disclosure.csaf.Samples.shared;
import static dev.sxg.disclosure.csaf.Samples.stream;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.upgrade.Repairs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CsafUpgraderTest {
  private static final CsafUpgrader UPGRADER =
      CsafUpgrader.create(CsafChecker.create())
          .withPublisherName("Example")
          .withPublisherNamespace("https://example.com");

  private record Result(JsonNode json, Findings findings) {
    String text(String pointer) {
      return json.at(pointer).asText();
    }
  }

  private static Result upgrade(CsafUpgrader upgrader, JsonNode draft) throws IOException {
    CsafOutput output = upgrader.upgrade(stream(draft));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    output.writeTo(out);
    return new Result(JSON.readTree(out.toByteArray()), output.findings());
  }

  private static Result upgrade(JsonNode draft) throws IOException {
    return upgrade(UPGRADER, draft);
  }

  private static Set<String> values(JsonNode json) {
    return pointers(json).stream()
        .map(json::at)
        .filter(JsonNode::isValueNode)
        .map(JsonNode::asText)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static Set<String> onlyIn(JsonNode one, JsonNode other) {
    Set<String> values = values(one);
    values.removeAll(values(other));
    return values;
  }

  @Test
  void theCiscoExampleBecomesValidAndLosesNothing() throws IOException {
    JsonNode draft = read(shared("draft-2020-11/CVE-2018-0171-modified.json"));
    Result result = upgrade(draft);
    assertEquals(List.of(), result.findings().at(Level.ERROR));
    assertEquals(List.of(), check(result.json()).all());
    assertEquals(
        List.of(),
        SchemaAgreementTest.schema("schema/csaf_json_schema.json").validate(result.json()));
    assertEquals(Set.of(), onlyIn(draft, result.json()));
    assertEquals(
        Set.of("1", "2", "3", "4", "5", "6", "7", "Example", "https://example.com"),
        onlyIn(result.json(), draft));
    assertEquals(
        draft.at("/vulnerabilities/0/product_status/known_affected"),
        result.json().at("/vulnerabilities/0/remediations/0/product_ids"));
  }

  @Test
  void theRedHatExampleIsReportedForFourUndefinedProducts() throws IOException {
    JsonNode draft = read(shared("draft-2020-11/cvrf-rhba-2018-0489-modified.json"));
    assertEquals("6.1.1 6.1.29", codes(upgrade(draft).findings()));
    Result result = upgrade(UPGRADER.withRemediationsForFixedProducts(), draft);
    assertEquals("6.1.1", codes(result.findings()));
    assertEquals(
        4,
        result.findings().at(Level.ERROR).stream()
            .map(error -> result.text(error.location().toString()))
            .distinct()
            .count());
    assertEquals("Moderate", result.text("/document/aggregate_severity/text"));
    assertTrue(result.findings().has("upgrade.moved"));
    assertFalse(result.findings().has("csaf.unknown-property"));
  }

  @Test
  void everyPropertyOfTheDraftFindsItsPlace() throws IOException {
    Result result = upgrade(draft());
    assertEquals(List.of(), errors(result.json()));
    assertEquals(List.of(), check(result.json()).at(Level.WARNING));
    assertEquals(
        Set.of("EX", "Security Advisory", "contact_accepted"), onlyIn(draft(), result.json()));
    for (String lost : onlyIn(draft(), result.json())) {
      assertTrue(
          result.findings().all().stream().anyMatch(finding -> finding.message().contains(lost)),
          lost);
    }
    assertTrue(
        result.findings().at(Level.INFO).stream()
            .anyMatch(finding -> finding.message().contains("ex-2026-001.json")));
  }

  @Test
  void thePublisherIsAskedForAndNotInvented() throws IOException {
    Result result = upgrade(CsafUpgrader.create(CsafChecker.create()), draft());
    assertEquals(
        List.of(
            "csaf.structure /document/publisher/name",
            "csaf.structure /document/publisher/namespace"),
        places(result.findings(), Level.ERROR));
    assertTrue(result.findings().at(Level.ERROR).get(0).cure().contains("publisher's name"));
    assertThrows(IllegalArgumentException.class, () -> UPGRADER.withPublisherName(" "));
    assertThrows(
        IllegalArgumentException.class, () -> UPGRADER.withPublisherNamespace("example.com"));
  }

  @ParameterizedTest
  @CsvSource({
    "Security Advisory,csaf_security_advisory",
    "VEX,csaf_vex",
    "informational-advisory,csaf_base",
    "csaf_mine,csaf_base",
    "' -My notice._',My notice",
    "--,csaf_base"
  })
  void categories(String type, String category) throws IOException {
    Result result = upgrade(setText(draftWithImpact(), "/document/type", type));
    assertEquals(category, result.text("/document/category"));
    assertTrue(result.findings().has("upgrade.category") && result.findings().isValid());
  }

  private static ObjectNode draftWithImpact() {
    return setJson(
        draft(),
        "/vulnerabilities/0/threats",
        "[{type: 'impact', details: 'None', product_ids: ['OS']}]");
  }

  @ParameterizedTest
  @CsvSource({
    "2,1,2,2 1 2,''",
    "1.1.0,1.0.0,1.1.0,1.1.0 1.0.0 1.1.0,''",
    "1.10,1.9,1.10,2 1 2,''",
    "2,1.0.0.1,2.0,2 1 2,''",
    "2,1.0,1.1,2 1 2,upgrade.version",
    "1.2,1.0,1.1,1.2 1 2,csaf.structure",
    "1.1,1.1,1.0,2 2 1,6.1.14 6.1.16 6.1.21",
    "1.0,1.0,1.0,1 1 1,6.1.22",
    "1,0,1,1 0 1,6.1.18"
  })
  void versions(String version, String first, String second, String expected, String codes)
      throws IOException {
    List<String> places =
        Stream.of("version", "revision_history/0/number", "revision_history/1/number")
            .map("/document/tracking/"::concat)
            .toList();
    Result result =
        upgrade(
            setText(
                setText(setText(draft(), places.get(0), version), places.get(1), first),
                places.get(2),
                second));
    assertEquals(expected, places.stream().map(result::text).collect(Collectors.joining(" ")));
    assertEquals(codes, codes(result.findings()));
  }

  @Test
  void eachRepairIsMadeAndReported() throws IOException {
    ObjectNode draft = draft();
    setText(draft, "/document/tracking/id", " EX\n-1\t");
    setJson(draft, "/document/acknowledgments/0/organizations", "['One', 'Two']");
    setText(draft, "/product_tree/branches/0/branches/0/name", "before 2.4.1");
    setJson(draft, "/product_tree/product_groups/0/product_ids", "['OLD', 'NEW', 'OLD']");
    set(draft, "/product_tree/relationships/0/full_product_name", null);
    setJson(
        draft,
        "/product_tree/relationships/0/full_product_names",
        "[{name: 'N', product_id: 'OLD-ON-OS'}, {name: 'M', product_id: 'M', cpe: 'cpe:/a:m'}]");
    setJson(
        draft,
        "/vulnerabilities/0/involvements",
        "[{party: 'user', status: 'open'}, {status: 'open', party: 'user'}]");
    Result result = upgrade(draft);
    assertEquals(List.of(), result.findings().at(Level.ERROR));
    assertEquals("EX-1", result.text("/document/tracking/id"));
    assertEquals(json("{organization: 'Two'}"), result.json().at("/document/acknowledgments/1"));
    assertEquals(
        "cpe:/a:m",
        result.text(
            "/product_tree/relationships/1/full_product_name/product_identification_helper/cpe"));
    assertTrue(
        Stream.of("id", "split", "version-range", "repeats")
            .map("upgrade."::concat)
            .allMatch(result.findings()::has));
  }

  @ParameterizedTest
  @CsvSource({"1000,0", "1001,1"})
  void theProductsAddedToRemediationsAreBounded(int remediations, int left) throws IOException {
    ObjectNode draft = draft();
    ObjectNode vulnerability = draft.putArray("vulnerabilities").addObject();
    ArrayNode affected = vulnerability.putObject("product_status").putArray("known_affected");
    IntStream.range(0, 5000).forEach(i -> affected.add("P" + i));
    ArrayNode items = vulnerability.putArray("remediations");
    IntStream.range(0, remediations).forEach(i -> items.addObject());
    new Repairs(new FindingLog()).content(Value.root(draft), false);
    assertEquals(left, items.valueStream().filter(JsonNode::isEmpty).count());
  }

  @Test
  void unknownValuesSurvive() throws IOException {
    ObjectNode draft = setText(draft(), "/document/notes/0/category", "faq");
    draft.put("x", "é😀\ud800").put("y", new BigDecimal("1.5"));
    Result result = upgrade(draft);
    assertEquals("é😀\ud800", result.text("/x"));
    assertEquals("1.5", result.text("/y"));
    assertEquals("summary", result.text("/document/notes/0/type"));
  }

  @Test
  void aFinalDocumentIsUnchanged() throws IOException {
    Result result = upgrade(UPGRADER.withPublisherName("Other"), full());
    assertEquals(full(), result.json());
    assertTrue(result.findings().has("upgrade.not-a-draft"));
  }

  @Test
  void inputThatWouldLosePartsIsRefused() throws IOException {
    String draft = draft().toString();
    for (String text : List.of(draft + "{}", "{\"document\":1," + draft.substring(1), "{}")) {
      CsafOutput output = UPGRADER.upgrade(new ByteArrayInputStream(text.getBytes(UTF_8)));
      assertFalse(output.hasContent() || output.findings().isValid());
      assertThrows(
          IllegalStateException.class, () -> output.writeTo(OutputStream.nullOutputStream()));
    }
    assertTrue(
        UPGRADER.upgrade(new ByteArrayInputStream(draft.getBytes(UTF_16LE))).findings().isValid());
  }

  @Test
  void aBrokenDraftIsJudgedByWhatIsWritten() throws IOException {
    for (String pointer : pointers(draft())) {
      for (String stranger : List.of("null", "[1]", "{}")) {
        CsafOutput output = UPGRADER.upgrade(stream(setJson(draft(), pointer, stranger)));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        if (output.hasContent()) {
          output.writeTo(out);
        }
        assertEquals(
            output.findings().isValid(),
            CsafChecker.create()
                .check(new ByteArrayInputStream(out.toByteArray()))
                .findings()
                .isValid(),
            pointer);
      }
    }
  }
}
