package dev.sxg.disclosure.csaf;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class CataloguesTest {
  private static final String NAME = "Reading, then \"Writing\"; & More";
  private static final String QUOTED = '"' + NAME.replace("\"", "\"\"") + '"';
  private static final String REGISTRY =
      """
      File-Date: 2026-01-01
      %%
      Type: language
      Subtag: gsw
      Description: A description that goes
        Subtag: zzz
      %%
      Type: language
      Subtag: qaa..qtz
      %%
      Type: extlang
      Subtag: yue
      %%
      Type: script
      Subtag: Hans
      %%
      Type: region
      Subtag: 419
      %%
      Type: grandfathered
      Tag: art-lojban
      %%
      Type: variant
      Subtag: 1996
      """;

  @TempDir Path folder;

  static List<String> weaknessLists() {
    return List.of(
        "<?xml version='1.0'?><Weakness_Catalog xmlns='http://cwe.mitre.org/cwe-7'><Weaknesses><Weakness ID='20' Name='"
            + NAME.replace("&", "&amp;")
            + "'/></Weaknesses><Categories><Category ID='21' Name='C'/></Categories></Weakness_Catalog>",
        "CWE-ID,Name,Status,Description\n19,Other,Draft,\"Two\n21,lines\",\n20,"
            + QUOTED
            + ",Stable,\"A, b\",\n\n",
        "Title\r\n\"CWE-ID\";\"Name\";\"Status\"\r\n20;" + QUOTED + ";Stable\r\n;;\r\n",
        "id\tname\nCWE-20\t" + NAME + "\n",
        "Status,Name,CWE\nStable," + QUOTED + ",20.0\n",
        "Name;ID\n" + QUOTED + ";20\n",
        "20 " + NAME.replace(' ', '\u00a0'),
        "CWE-20," + NAME + "\r# A remark\r\r19,Other",
        "\"CWE-20\"," + QUOTED + "\n",
        "  cwe-20: " + NAME + "  \n",
        "20 " + NAME);
  }

  @ParameterizedTest
  @MethodSource("weaknessLists")
  void eachFormOfTheCweListGivesTheSameNames(String text) throws IOException {
    for (byte[] bytes :
        List.of(
            text.getBytes(UTF_8),
            ("\uFEFF" + text).getBytes(UTF_8),
            ("\uFEFF" + text).getBytes(UTF_16LE),
            zip(text))) {
      CsafChecker checker =
          CsafChecker.create().withCweCatalogue(Files.write(folder.resolve("cwe"), bytes));
      assertEquals(List.of(), errors(checker, "CWE-20", NAME));
      assertEquals(
          List.of("6.1.11 /vulnerabilities/0/cwe/name"),
          errors(checker, "CWE-20", NAME.toLowerCase(Locale.ROOT)));
      assertEquals(List.of("6.1.11 /vulnerabilities/0/cwe/id"), errors(checker, "CWE-21", "C"));
    }
  }

  private static List<String> errors(CsafChecker checker, String id, String name)
      throws IOException {
    ObjectNode advisory = Samples.minimal();
    advisory
        .putArray("vulnerabilities")
        .addObject()
        .putObject("cwe")
        .put("id", id)
        .put("name", name);
    return Samples.places(checker.check(Samples.stream(advisory)).findings(), Level.ERROR);
  }

  private static byte[] zip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry("cwe/"));
      zip.putNextEntry(new ZipEntry("cwe/list"));
      zip.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  static List<String> badLists() {
    return List.of(
        "",
        "no entries",
        "<a><b></a>",
        "20,A\nnot an entry",
        "20,A\n20,B",
        "CWE-ID,Name,X\n20,\"open",
        "20," + "a".repeat(100_000),
        "<!DOCTYPE a [<!ENTITY e 'N'>]><Weakness ID='20' Name='&e;'/>");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("badLists")
  void whatIsNoCatalogueIsRefusedByName(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("list"), text);
    assertTrue(
        assertThrows(IOException.class, () -> CsafChecker.create().withCweCatalogue(file))
            .getMessage()
            .startsWith(file + " can't be used"));
    assertTrue(
        assertThrows(IOException.class, () -> CsafChecker.create().withLanguageRegistry(file))
            .getMessage()
            .startsWith(file + " can't be used"));
  }

  @ParameterizedTest
  @CsvSource({
    "gsw,true",
    "qaa,true",
    "qtz,true",
    "qua,false",
    "zzz,false",
    "zh-yue-HANS-CN,true",
    "zh-Hant,false",
    "zh-gsw,false",
    "es-419,true",
    "es-999,false",
    "de-1996,true",
    "de-1997,false",
    "art-lojban,true",
    "en-US,true",
    "EZ,false"
  })
  void theRegistryDecidesLongerSubtags(String tag, boolean valid) throws IOException {
    Path file = Files.writeString(folder.resolve("registry"), REGISTRY.replace("\n", "\r\n"));
    Findings findings =
        CsafChecker.create()
            .withLanguageRegistry(file)
            .check(Samples.stream(Samples.setText(Samples.minimal(), "/document/lang", tag)))
            .findings();
    assertEquals(valid, findings.isStrictlyValid());
    assertEquals(valid ? "" : "6.1.12", Samples.codes(findings));
  }
}
