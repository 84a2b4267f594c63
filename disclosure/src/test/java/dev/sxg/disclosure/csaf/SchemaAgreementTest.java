package dev.sxg.disclosure.csaf;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.JsonReader;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.rules.MandatoryTests;
import dev.sxg.disclosure.csaf.internal.structure.Structure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the structure rules against the official schemas, run by an independent validator. */
class SchemaAgreementTest {
  private static final long SEED = Long.getLong("csaf.seed", 20201124);
  private static final int EDITS = Integer.getInteger("csaf.edits", 12);
  private static final String LETTERS = "aZx0 19-_.:/+*?\\%@#[]é<TN";
  private static final List<JsonNode> STRANGERS =
      List.copyOf(
          Samples.json(
                  "[null, true, 0, 10, 10.1, -0.1, '', 'x', ' x', [], ['x'], ['x', 'x'], {}, {x: 1}, [{}]]")
              .valueStream()
              .toList());

  /** What RFC 3339 forbids but the validator lets pass: text after Z, an offset with no colon. */
  private static final Pattern LAX_TIME = Pattern.compile(".*\\dZ.+|.*T.*[+-]\\d\\d[^:]\\d\\d");

  /** The same for RFC 3986: a bracket with no host, a port that is no number, a second @. */
  private static final Pattern LAX_URI =
      Pattern.compile(
          "\\w+:(?!/).*[\\[\\]].*"
              + "|\\w+://[^/?#@\\[]*:\\d*+[^/?#@]+(?:[/?#].*)?"
              + "|\\w+://[^/?#]*@[^/?#]*@.*");

  private final Schema finalSchema = schema("schema/csaf_json_schema.json");
  private final Schema draftSchema = schema("draft-2020-11/csaf_json_schema.json");
  private final List<String> disagreements = new ArrayList<>();
  private int valid;
  private int invalid;

  static Schema schema(String name) {
    SchemaRegistry registry =
        SchemaRegistry.withDefaultDialect(
            SpecificationVersion.DRAFT_2020_12,
            builder ->
                builder
                    .schemaRegistryConfig(
                        SchemaRegistryConfig.builder().formatAssertionsEnabled(true).build())
                    .schemas(
                        url ->
                            url.startsWith("https://www.first.org/cvss/")
                                ? Samples.read(
                                        Samples.shared("schema/" + url.replaceAll(".*/|\\?.*", "")))
                                    .toString()
                                : null));
    return registry.getSchema(Samples.read(Samples.shared(name)));
  }

  private void compare(boolean draft, JsonNode document, String change) throws IOException {
    FindingLog log = new FindingLog();
    Value root = JsonReader.read(Samples.stream(document), log).orElseThrow();
    if (draft) {
      Structure.checkDraft(root, log);
    } else {
      Structure.checkFinal(root, log);
      // No broken structure may crash the tests that follow it.
      MandatoryTests.run(root, null, null, new FindingLog());
    }
    List<?> theirs = (draft ? draftSchema : finalSchema).validate(document);
    if (theirs.isEmpty() != log.findings().isValid()) {
      disagreements.add(change + ": ours " + log.findings().at(Level.ERROR) + ", theirs " + theirs);
    }
    valid += theirs.isEmpty() ? 1 : 0;
    invalid += theirs.isEmpty() ? 0 : 1;
  }

  private void compare(boolean draft, ObjectNode original, String pointer, @Nullable JsonNode value)
      throws IOException {
    if (value != null && isWronglyAccepted(pointer, value.asText())) {
      assertFalse(Samples.check(Samples.set(original.deepCopy(), pointer, value)).isValid());
      return;
    }
    compare(draft, Samples.set(original.deepCopy(), pointer, value), pointer + " = " + value);
  }

  private static boolean isWronglyAccepted(String pointer, String text) {
    return pointer.endsWith("date")
        ? LAX_TIME.matcher(text).matches()
        : pointer.matches(".*(url|uri|namespace|urls/\\d+)") && LAX_URI.matcher(text).matches();
  }

  private void assertAgreement(int leastOfEachVerdict) {
    assertEquals(
        "", disagreements.stream().limit(40).collect(Collectors.joining("\n")), "seed " + SEED);
    assertTrue(
        valid >= leastOfEachVerdict && invalid >= leastOfEachVerdict,
        valid + " valid, " + invalid + " invalid");
  }

  @Test
  void agreesOnThePublishedFilesAndOnMutationsOfThem() throws IOException {
    for (Map<String, String> row : OfficialCasesTest.rows()) {
      compare(false, Samples.read(Samples.shared(row.get("file"))), row.get("file"));
    }
    Random random = new Random(SEED);
    for (Path file : Samples.examples()) {
      ObjectNode example = Samples.read(file);
      boolean draft = example.get("document").has("type");
      compare(draft, example, file.toString());
      List<String> pointers = Samples.pointers(example);
      for (int i = 0; i < (pointers.size() > 1000 ? 1 : 5) * EDITS; i++) {
        String pointer = pointers.get(random.nextInt(pointers.size()));
        List<@Nullable JsonNode> changes = changes(example.at(pointer), random);
        compare(draft, example, pointer, changes.get(random.nextInt(changes.size())));
      }
    }
    assertAgreement(100);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void agreesOnChangesToEveryProperty(boolean draft) throws IOException {
    ObjectNode sample = draft ? Samples.draft() : Samples.full();
    compare(draft, sample, "unchanged");
    assertEquals(1, valid);
    Random random = new Random(SEED);
    for (String pointer : Samples.pointers(sample)) {
      for (JsonNode change : changes(sample.at(pointer), random)) {
        compare(draft, sample, pointer, change);
      }
    }
    assertAgreement(500);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void agreesOnEveryWordOfEveryEnumeration(boolean draft) throws IOException {
    List<Set<JsonNode>> enumerations = new ArrayList<>();
    for (String name :
        List.of(
            "schema/csaf_json_schema",
            "draft-2020-11/csaf_json_schema",
            "schema/cvss-v2.0",
            "schema/cvss-v3.1")) {
      Samples.read(Samples.shared(name + ".json"))
          .findValues("enum")
          .forEach(words -> enumerations.add(new LinkedHashSet<>(words.valueStream().toList())));
    }
    ObjectNode sample = draft ? Samples.draft() : Samples.full();
    for (String pointer : Samples.pointers(sample)) {
      for (JsonNode word :
          enumerations.stream()
              .filter(words -> words.contains(sample.at(pointer)))
              .flatMap(Set::stream)
              .distinct()
              .toList()) {
        compare(draft, sample, pointer, word);
      }
    }
    assertAgreement(20);
  }

  @Test
  void agreesOnTheCornersOfPatternsAndFormats() throws IOException {
    String helper = "/product_tree/full_product_names/0/product_identification_helper/";
    Map<String, String> corners =
        Map.of(
            "/document/lang",
            "x-a i-default I-MINGO i-ami zh-min-nan de-1996 de-CH-1901 en-a-bb-x-c en-a en-x abcd es-419 a en-a-b sl-rozaj-biske zh-abc-def-ghi-jkl en_US",
            "/document/tracking/version",
            "0 01 1.0 1.0.0-0 1.0.0-00 1.0.0-00a 1.0.0-a..b 1.0.0+00 1-a 1.0.0-a+b.c 1.0.0-- 1.0.0.0 1+a",
            "/document/tracking/current_release_date",
            "2024-02-29T00:00:00Z 2023-02-29T00:00:00Z 2026-01-01t00:00:00z 2016-12-31T23:59:60Z 2016-12-31T15:59:60-08:00 2016-12-31T23:58:60Z 2026-01-01T24:00:00Z 2026-01-01T00:00Z 2026-01-01T00:00:00 2026-01-01 2026-01-01T00:00:00.Z 2026-01-01T00:00:00+24:00",
            "/document/publisher/namespace",
            "urn:a:b mailto:a@example.com //example.com example.com https://[::1]:8/ https://example.com/?a[]=1 https://example.com/%zz https://é.example https://example.com/a|b https://example.com/#a#b",
            helper + "cpe",
            "cpe:/ CPE:/a cpe:/a:1:2:3:4:5:6 cpe:/a:1:2:3:4:5:6:7 x-cpe:/a:b cpe:2.3:a:b:c:*:*:*:*:*:*:* cpe:2.3:a:b:c:*:*:*:*:*:*:*:*:* cpe:2.3:a:??b*:c\\!:-:*:*:en-US:*:*:*:* cpe:2.3:a:b\\.:c:*:*:*:*:*:*:*:* cpe:2.3:a:**:c:*:*:*:*:*:*:*:*",
            helper + "purl",
            "pkg:a/b pkg:a/ pkg:1/b PKG:a/b pkg:a+b/c");
    for (Map.Entry<String, String> corner : corners.entrySet()) {
      for (String text : corner.getValue().split(" ", -1)) {
        compare(false, Samples.full(), corner.getKey(), new TextNode(text));
      }
    }
    assertAgreement(25);
  }

  /** Values to put in the place of one; null stands for removing it. */
  private static List<@Nullable JsonNode> changes(JsonNode original, Random random) {
    List<@Nullable JsonNode> changes = new ArrayList<>(STRANGERS);
    changes.add(null);
    if (original instanceof ArrayNode array) {
      changes.add(array.deepCopy().add(array.get(0)));
    } else if (original instanceof ObjectNode object) {
      changes.add(object.deepCopy().put("extra", 1));
    }
    for (int i = 0; original.isTextual() && i < EDITS; i++) {
      StringBuilder text = new StringBuilder(original.textValue());
      int at = random.nextInt(text.length() + 1);
      int letter = random.nextInt(LETTERS.length());
      changes.add(
          new TextNode(
              text.replace(
                      at,
                      at + random.nextInt(2),
                      random.nextInt(4) == 0 ? "" : LETTERS.substring(letter, letter + 1))
                  .toString()));
    }
    return changes;
  }
}
