package dev.sxg.cli.csaf;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sxg.cli.Cli;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsafCommandTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  @BeforeEach
  void copySamples() throws IOException {
    for (String name :
        List.of(
            "advisory.json",
            "draft.json",
            "cwe.tsv",
            "draft-bad-ids.json",
            "cwe-invented.json",
            "cwe-20.json",
            "csaf-2.1.json",
            "cwe-3-columns.tsv")) {
      Files.copy(Needs.project().resolve("testdata/csaf").resolve(name), folder.resolve(name));
    }
    Files.writeString(
        folder.resolve("swiss.json"), text("advisory.json").replace("\"en-US\"", "\"gsw\""));
    Files.writeString(
        folder.resolve("bad.json"), text("advisory.json").replace("\"en-US\"", "\"zz\""));
  }

  private Run csaf(String arguments) {
    return Cli.in(folder).run(("csaf " + arguments).split(" ", -1));
  }

  private String text(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  @ParameterizedTest
  @CsvSource({
    "check advisory.json draft.json, 0, draft.json: valid",
    "check advisory.json --strict, 0, advisory.json: valid",
    "check swiss.json --strict, 3, undetermined under --strict",
    "check draft-bad-ids.json, 0, warning 6.1.2 at /product_tree/full_product_names/1/product_id",
    "check draft-bad-ids.json --strict, 1, 6.1.6",
    "check cwe-invented.json, 0, give a CWE catalogue (--cwe FILE)",
    "check cwe-invented.json --cwe cwe.tsv, 1, error 6.1.11 at /vulnerabilities/0/cwe/id",
    "check cwe-20.json --cwe cwe-3-columns.tsv, 2, line 1 has more than two columns",
    "check bad.json --strict, 1, bad.json: invalid",
    "check - -, 2, only one input",
    "upgrade - --cwe - -o new.json, 2, only one input",
    "check advisory.json --strict --cwe cwe.tsv, 0, advisory.json: valid",
    "check bad.json advisory.json, 1, error 6.1.12 at /document/lang",
    "check missing.json . bad.json, 2, bad.json: invalid",
    "check advisory.json --cwe advisory.json, 2, advisory.json can't be used",
    "check advisory.json --languages missing, 2, missing: no such file",
    "check, 2, FILE",
    "check advisory.json --level optional, 0, warning 6.2.",
    "check advisory.json --level optional --strict, 1, invalid under --strict",
    "check advisory.json --level informative, 0, not checked 6.3.8",
    "check advisory.json --level all, 2, --level",
    "upgrade draft.json -o new.json, 1, --publisher-name",
    "upgrade draft.json -o new.json --publisher-namespace example.com, 2, not an absolute URI",
    "upgrade draft.json -o ./draft.json, 2, would replace the advisory",
    "render advisory.json -o advisory.json, 2, would replace the advisory",
    "render advisory.json -o no/page.html, 2, folder does not exist",
    "render bad.json -o page.html, 0, is not valid CSAF",
    "render bad.json -o page.html --strict, 1, nothing was written",
    "check csaf-2.1.json, 1, CSAF 2.1 is not supported",
    "render csaf-2.1.json -o page.html, 0, render.left-out at /vulnerabilities/0/metrics",
    "render --help, 0, Examples:",
  })
  void exitCodes(String arguments, int exitCode, String words) {
    Run run = csaf(arguments).exitedWith(exitCode);
    assertTrue((run.out() + run.err()).contains(words), run::toString);
  }

  @Test
  void jsonIsOneObjectForEachFile() throws IOException {
    List<String> lines =
        Cli.in(folder)
            .stdin(text("draft.json"))
            .run("csaf", "check", "--json", "bad.json", "-")
            .exitedWith(1)
            .out()
            .lines()
            .toList();
    assertEquals(2, lines.size());
    JsonNode bad = JSON.readTree(lines.get(0));
    assertEquals("invalid", bad.get("verdict").asText());
    assertEquals("6.1.12", bad.at("/findings/0/test").asText());
    assertEquals("/document/lang", bad.at("/findings/0/pointer").asText());
    assertTrue(bad.get("url").isNull());
    assertEquals("[{\"code\":\"6.1.12\",\"status\":\"failed\"}]", bad.get("checks").toString());
    assertEquals("draft-2020-11", JSON.readTree(lines.get(1)).get("dialect").asText());
  }

  @Test
  void jsonListsWhatWasNotChecked() throws IOException {
    assertEquals(
        "[{\"code\":\"6.1.12\",\"status\":\"skipped\"}]",
        JSON.readTree(csaf("check --json swiss.json").succeeded().out()).get("checks").toString());
  }

  @Test
  void anUpgradedDraftPassesTheCheckAndRenders() throws IOException {
    String publisher = " --publisher-name Example --publisher-namespace https://example.com";
    assertEquals(
        "new.json",
        JSON.readTree(csaf("upgrade draft.json --json -o new.json" + publisher).succeeded().out())
            .get("output")
            .asText());
    csaf("check new.json --strict --cwe cwe.tsv").succeeded();
    assertEquals(text("new.json"), csaf("upgrade draft.json -o -" + publisher).succeeded().out());
    assertEquals("", csaf("render new.json -o page.html").succeeded().err());
    assertTrue(text("page.html").contains("Widget Server 2.4.1"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"upgrade", "render"})
  void unreadableInputLeavesTheOutputAlone(String command) throws IOException {
    Files.writeString(folder.resolve("old"), "kept");
    csaf(command + " cwe.tsv -o old").exitedWith(1);
    assertEquals("kept", text("old"));
  }

  @Test
  void printedFindingsAreBoundedAndInert() {
    String keys =
        IntStream.range(0, 5000)
            .mapToObj(i -> "\"\\u001b[2J\\n" + i + "\":1")
            .collect(Collectors.joining(",", "{", "}"));
    String out = Cli.in(folder).stdin(keys).run("csaf", "check", "-").exitedWith(1).out();
    assertTrue(out.lines().count() < 60, out);
    assertFalse(out.contains("\u001b"));
    assertTrue(out.contains("error csaf.structure at /document"));
  }

  @Test
  void oversizedInputIsRefusedInASmallHeap() throws IOException {
    Files.writeString(folder.resolve("deep"), "{\"a\":".repeat(200_000));
    Files.writeString(folder.resolve("line"), "{\"a\":\"" + "a".repeat(40 << 20));
    Files.writeString(folder.resolve("dense"), "{\"a\":[" + "{},".repeat(3 << 20));
    try (RandomAccessFile large = new RandomAccessFile(folder.resolve("large").toFile(), "rw")) {
      large.setLength(200L << 20);
    }
    Run run =
        Cli.in(folder)
            .fork(
                List.of("-Xmx64m"),
                "csaf",
                "check",
                "deep",
                "line",
                "dense",
                "large",
                "advisory.json")
            .exitedWith(1);
    assertEquals("", run.err());
    assertEquals(
        3, run.out().lines().filter(line -> line.contains("error json.limit")).count(), run.out());
    assertTrue(run.out().contains("dense: undetermined\n  error json.memory"), run.out());
    assertTrue(run.out().contains("advisory.json: valid"));
  }

  @Test
  void renderCallsUtf16InvalidAsCheckDoes() throws IOException {
    Files.writeString(folder.resolve("wide.json"), text("advisory.json"), StandardCharsets.UTF_16);
    assertTrue(
        csaf("render wide.json -o - --strict").exitedWith(1).err().contains("json.encoding"));
    assertTrue(csaf("render wide.json -o -").succeeded().out().contains("is not valid CSAF"));
  }

  @Test
  void aCatalogueMayComeFromStdinOrAPipe() throws Exception {
    String weaknesses = text("cwe.tsv");
    Cli.in(folder)
        .stdin(weaknesses)
        .run("csaf", "check", "advisory.json", "--strict", "--cwe", "-")
        .succeeded();
    Run.in(folder, Needs.program("mkfifo"), "pipe").succeeded();
    FutureTask<Path> writing =
        new FutureTask<>(() -> Files.writeString(folder.resolve("pipe"), weaknesses));
    Thread writer = new Thread(writing);
    writer.setDaemon(true);
    writer.start();
    csaf("check advisory.json --strict --cwe pipe").succeeded();
    writing.get();
  }

  @Test
  void aWarningFailsOnlyUnderStrict() throws IOException {
    Files.writeString(folder.resolve("marked.json"), "\ufeff" + text("advisory.json"));
    csaf("check marked.json").succeeded();
    assertTrue(
        csaf("check marked.json --strict").exitedWith(1).out().contains("invalid under --strict"));
  }
}
