package dev.sxg.disclosure.csaf;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CsafProbeTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {'document': {'csaf_version': '2.0'}} | true |
      {'a': [{'b': {}}], 'document': {'tracking': {}, 'publisher': {}}} | true |
      {'document': {'csaf_version': '2.0', 'tit | true |
      {'a': 1,, 'document': {'distribution': {'tlp': {'label': 'RED'}}, 'csaf_version': '2.0'}} | true | RED
      {'document': {'csaf_version': 2, 'distribution': {'tlp': {'url': 'u', 'label': 'WHITE'}}}} | true | WHITE
      {'document': {'distribution': {'tlp': {'label': 'AMBER', 'label': 'WHITE'}}, 'csaf_version': 2}} | true | AMBER
      {'document': {'csaf_version': 2, 'distribution': {'tlp': {'label': 'CLEAR', 'label': 'RED'}}}} | true | RED
      {'document': {'csaf_version': 2, 'distribution': {'tlp': {'label': 'WHITE', 'label': 'GREEN'}}}} | true | GREEN
      {'document': {'csaf_version': 2, 'distribution': {'tlp': 'RED'}}} | true | UNKNOWN
      {'document': {'csaf_version': 2, 'x': {'tlp': {'label': 'RED'}}}} | true |
      {'document': {'csaf_version': 2}}, 'distribution': {'tlp': {'label': 'RED'}}} | true | RED
      {'properties': {'document': {'csaf_version': {}}}} | false |
      {'document': {'publisher': 'A', 'title': 'csaf_version'}} | false |
      {'document': ['csaf_version']} | false |
      [{'document': {'csaf_version': '2.0'}}] | false |
      not JSON | false |
      `` | false |
      """)
  void tellsAdvisoriesAndTheirLabels(String json, boolean csaf, @Nullable String label)
      throws IOException {
    for (Charset charset : List.of(UTF_8, UTF_16LE)) {
      Path file =
          Files.writeString(folder.resolve("a.json"), "\uFEFF" + json.replace('\'', '"'), charset);
      assertEquals(csaf, CsafProbe.isCsaf(file));
      assertEquals(Optional.ofNullable(label), CsafProbe.tlpLabel(file));
    }
  }

  @Test
  void searchesBrokenTextAcrossItsBuffers() throws IOException {
    for (int padding = 16_365; padding < 16_390; padding++) {
      Path file =
          Files.writeString(
              folder.resolve("a.json"), "{," + " ".repeat(padding) + "\"csaf_version\": 2");
      assertTrue(CsafProbe.isCsaf(file));
    }
  }
}
