package dev.sxg.disclosure.csaf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CweNamesTest {
  private static final String CWE_280 =
      "Improper Handling of Insufficient Permissions or Privileges";

  private static ObjectNode advisory(String... idsAndNames) {
    ObjectNode advisory = Samples.minimal();
    ArrayNode items = advisory.putArray("vulnerabilities");
    for (int i = 0; i < idsAndNames.length; i += 2) {
      items.addObject().putObject("cwe").put("id", idsAndNames[i]).put("name", idsAndNames[i + 1]);
    }
    return advisory;
  }

  private static CsafChecker checker(String list) throws IOException {
    return CsafChecker.create().withCweCatalogue(new ByteArrayInputStream(list.getBytes(UTF_8)));
  }

  private static String summary(CsafChecker checker, JsonNode advisory) throws IOException {
    return checker.check(Samples.stream(advisory)).findings().all().stream()
        .map(finding -> finding.level() + " " + finding.code() + " " + finding.location())
        .collect(Collectors.joining(", "))
        .replace("/vulnerabilities/0/cwe/", "");
  }

  @ParameterizedTest
  @CsvSource({
    "CWE-20, Improper Input Validation, ''",
    "CWE-99999, Made up, WARNING 6.1.11 id",
    "CWE-16, Configuration, WARNING 6.1.11 id",
    "CWE-200, Information Exposure, WARNING 6.1.11 name",
    "CWE-20, improper input validation, WARNING 6.1.11 name",
    "CWE-20, 'Improper Input Validation ', WARNING 6.1.11 name",
    "CWE-1187, Use of Uninitialized Resource, WARNING 6.1.11 name",
    "CWE-79, Improper Input Validation, ERROR 6.1.11 name",
    "CWE-79, ' improper input validation', ERROR 6.1.11 name",
    "CWE-99999, Improper Input Validation, ERROR 6.1.11 name",
  })
  void theBuiltInListRefusesOnlyTheNameOfAnotherId(String id, String name, String expected)
      throws IOException {
    assertEquals(expected, summary(CsafChecker.create(), advisory(id, name)));
  }

  @Test
  void everyEntryOfTheBuiltInListPasses() throws IOException {
    List<String> entries = new ArrayList<>();
    try (InputStream in =
        CsafChecker.class.getResourceAsStream("internal/catalogue/CWE_4.10.json")) {
      JsonNode list = Samples.JSON.readTree(in);
      assertEquals("2023-01-31", list.get("date").asText());
      for (JsonNode entry : list.get("weaknesses")) {
        entries.add("CWE-" + entry.get("cweid").asText());
        entries.add(entry.get("name").asText());
      }
    }
    assertEquals(2 * 958, entries.size());
    assertEquals("", summary(CsafChecker.create(), advisory(entries.toArray(String[]::new))));
  }

  @Test
  void theOfficialCaseFailsWithoutACatalogue() throws IOException {
    Path file = Samples.shared("validator/mandatory/oasis_csaf_tc-csaf_2_0-2021-6-1-11-01.json");
    assertEquals("6.1.11", Samples.codes(CsafChecker.create().check(file).findings()));
  }

  @Test
  void aCatalogueReplacesTheBuiltInList() throws IOException {
    CsafChecker checker = checker("79,Improper Input Validation");
    assertEquals("", summary(checker, advisory("CWE-79", "Improper Input Validation")));
    assertEquals(
        "ERROR 6.1.11 id", summary(checker, advisory("CWE-20", "Improper Input Validation")));
    assertEquals(
        "ERROR 6.1.11 name", summary(checker, advisory("CWE-79", "Improper Input Validation ")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "<Weakness ID='280' Name='" + CWE_280 + " '/>",
        "CWE-ID,Name,Status\n280,\"" + CWE_280 + " \",Draft\n",
        "280,\"" + CWE_280 + " \"\n",
        "280\t" + CWE_280 + " \tDraft\n",
        "CWE-280\t" + CWE_280 + " \r\n"
      })
  void aListedBlankMayBeKeptOrDropped(String list) throws IOException {
    CsafChecker checker = list.isEmpty() ? CsafChecker.create() : checker(list);
    assertEquals("", summary(checker, Samples.read(Samples.file("cwe-280-blank.json"))));
    assertEquals("", summary(checker, advisory("CWE-280", CWE_280)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "20\tStable\tImproper Input Validation",
        "20,Stable,Improper Input Validation",
        "20,Improper Input Validation,Stable",
        "20 | Stable | improper input validation",
        "\"20\";\"Stable\";\"Improper Input Validation\"",
        "Number\tStatus\tTitle\n99999\tDraft\tNew\n20\tStable\tImproper Input Validation"
      })
  void aTableThatWouldBeMisreadIsRefused(String list) {
    String message = assertThrows(IOException.class, () -> checker(list)).getMessage();
    assertTrue(message.contains("has more than two columns"), message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "20\tImproper Input Validation\tStable",
        "20,\"Improper Input Validation\",Stable",
        "20;Improper Input Validation;;",
        "ID\tStatus\tName\n20\tStable\tImproper Input Validation"
      })
  void aTableWhoseNamesCanBeFoundIsRead(String list) throws IOException {
    assertEquals("", summary(checker(list), Samples.read(Samples.file("cwe-20.json"))));
  }
}
