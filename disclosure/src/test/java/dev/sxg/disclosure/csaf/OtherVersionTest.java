package dev.sxg.disclosure.csaf;

import static dev.sxg.disclosure.csaf.Samples.minimal;
import static dev.sxg.disclosure.csaf.Samples.page;
import static dev.sxg.disclosure.csaf.Samples.places;
import static dev.sxg.disclosure.csaf.Samples.read;
import static dev.sxg.disclosure.csaf.Samples.setText;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OtherVersionTest {
  private final Path file = Samples.file("csaf-2.1.json");

  @Test
  void checkAndUpgradeSayOnlyThatTheVersionIsNotSupported() throws IOException {
    CsafChecker checker = CsafChecker.create();
    for (Findings findings :
        List.of(
            checker.check(file).findings(),
            CsafUpgrader.create(checker).upgrade(file).findings())) {
      assertEquals(1, findings.all().size());
      assertEquals(
          List.of("csaf.unsupported-version /document/csaf_version"),
          places(findings, Level.ERROR));
    }
    assertEquals(Optional.empty(), checker.check(file).dialect());
  }

  @ParameterizedTest
  @CsvSource({
    "3.0, csaf.unsupported-version",
    "2, csaf.structure",
    "2.00, csaf.structure",
    "v2.0, csaf.structure"
  })
  void aSlipIsNoOtherVersion(String version, String code) throws IOException {
    assertEquals(
        code, Samples.codes(Samples.check(setText(minimal(), "/document/csaf_version", version))));
  }

  @Test
  void renderSaysWhatItLeavesOut() throws IOException {
    assertEquals(
        List.of("render.left-out /vulnerabilities/0/metrics", "render.left-out /$schema"),
        places(CsafRenderer.render(file).findings(), Level.WARNING));
    Document page = page(read(file));
    assertTrue(page.expectFirst(".notice").text().contains("CSAF 2.1"));
    assertTrue(
        page.expectFirst(".left-out").text().endsWith(": /vulnerabilities/*/metrics, /$schema."));
    assertEquals(0, page(Samples.full()).select(".left-out").size());
    assertTrue(
        page(Samples.draft())
            .expectFirst(".left-out")
            .text()
            .endsWith(": /document/publisher/vendor_id."));
  }

  @Test
  void manyOfOneKindHideNoOtherAndManyKindsAreCut() throws IOException {
    ObjectNode advisory = minimal();
    ArrayNode vulnerabilities = advisory.putArray("vulnerabilities");
    for (int i = 0; i < 300; i++) {
      vulnerabilities.addObject().put("metrics", i);
      advisory.put("x" + i, i);
    }
    String text = page(advisory).expectFirst(".left-out").text();
    assertTrue(
        text.contains(": /vulnerabilities/*/metrics, /x0, ") && text.endsWith("/x48 and more."),
        text);
  }
}
