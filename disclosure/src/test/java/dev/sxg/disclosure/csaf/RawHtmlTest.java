package dev.sxg.disclosure.csaf;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RawHtmlTest {
  private static final String NOTE = "/vulnerabilities/0/notes/0/text";

  private final ObjectNode draft = Samples.read(Samples.file("draft-html.json"));

  private List<String> warnings() throws IOException {
    Findings findings =
        CsafUpgrader.create(CsafChecker.create()).upgrade(Samples.stream(draft)).findings();
    return Samples.places(findings, Level.WARNING).stream()
        .filter(place -> place.startsWith("upgrade.html"))
        .toList();
  }

  @Test
  void upgradeWarnsOfEachTextWithHtml() throws IOException {
    Samples.setText(draft, "/document/title", "A<br/>B");
    assertEquals(List.of("upgrade.html /document/title", "upgrade.html " + NOTE), warnings());
  }

  @Test
  void aTextPastTheLimitOfMarkdownIsSearchedToo() throws IOException {
    Samples.setText(draft, NOTE, "a ".repeat(60_000) + "<a href='x'>");
    assertEquals(List.of("upgrade.html " + NOTE), warnings());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "`<script>`",
        "```\n<p>\n```",
        "<3.1 and >2",
        "<https://example.com>",
        "<a@example.com>",
        "&lt;b>"
      })
  void whatMarkdownTakesAsTextIsNoHtml(String text) throws IOException {
    Samples.setText(draft, NOTE, text);
    assertEquals(List.of(), warnings());
  }
}
