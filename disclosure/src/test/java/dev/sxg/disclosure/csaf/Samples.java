package dev.sxg.disclosure.csaf;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import dev.sxg.testing.Needs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jspecify.annotations.Nullable;

/** Advisories for tests. JSON in tests may use single quotes and bare keys. */
final class Samples {
  static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
          .build();

  private Samples() {}

  /** A valid advisory that uses every property of the final standard. */
  static ObjectNode full() {
    return read(file("advisory.json"));
  }

  /** A valid draft that uses every property of its schema. */
  static ObjectNode draft() {
    return read(file("draft.json"));
  }

  /** The least that is valid, with the products A, B and C. */
  static ObjectNode minimal() {
    return (ObjectNode)
        json(
            """
        {document: {category: 'csaf_base', csaf_version: '2.0', title: 'T',
          publisher: {category: 'vendor', name: 'Example', namespace: 'https://example.com'},
          tracking: {id: 'EX-1', status: 'final', version: '1',
            current_release_date: '2026-01-01T00:00:00Z',
            initial_release_date: '2026-01-01T00:00:00Z',
            revision_history: [{date: '2026-01-01T00:00:00Z', number: '1', summary: 'S'}]}},
         product_tree: {full_product_names: [{name: 'A', product_id: 'A'},
           {name: 'B', product_id: 'B'}, {name: 'C', product_id: 'C'}]}}
        """);
  }

  static Path file(String name) {
    return Needs.project().resolve("testdata/csaf").resolve(name);
  }

  static Path shared(String name) {
    return Needs.shared("disclosure/csaf/" + name);
  }

  static List<Path> examples() throws IOException {
    try (Stream<Path> files =
        Stream.concat(Files.walk(shared("examples")), Files.walk(shared("draft-2020-11")))) {
      return files
          .filter(
              file -> file.toString().endsWith(".json") && !file.endsWith("csaf_json_schema.json"))
          .sorted()
          .toList();
    }
  }

  static ObjectNode read(Path file) {
    try {
      return (ObjectNode) JSON.readTree(file.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static JsonNode json(String text) {
    try {
      return JSON.readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sets the value at a pointer whose parent exists; null removes it. */
  static ObjectNode set(ObjectNode root, String pointer, @Nullable JsonNode value) {
    JsonPointer path = JsonPointer.compile(pointer);
    JsonNode parent = root.at(path.head());
    if (parent instanceof ArrayNode array) {
      int index = path.last().getMatchingIndex();
      array.remove(index);
      if (value != null) {
        array.insert(index, value);
      }
    } else if (value == null) {
      ((ObjectNode) parent).remove(path.last().getMatchingProperty());
    } else {
      ((ObjectNode) parent).set(path.last().getMatchingProperty(), value);
    }
    return root;
  }

  static ObjectNode setJson(ObjectNode root, String pointer, String json) {
    return set(root, pointer, json(json));
  }

  static ObjectNode setText(ObjectNode root, String pointer, String text) {
    return set(root, pointer, new TextNode(text));
  }

  /** The pointer of every value below the top. */
  static List<String> pointers(JsonNode root) {
    List<String> all = new ArrayList<>(List.of(""));
    for (int i = 0; i < all.size(); i++) {
      String parent = all.get(i);
      JsonNode node = root.at(parent);
      node.fieldNames().forEachRemaining(name -> all.add(parent + "/" + name));
      for (int index = 0; node.isArray() && index < node.size(); index++) {
        all.add(parent + "/" + index);
      }
    }
    return all.subList(1, all.size());
  }

  static InputStream stream(JsonNode json) throws IOException {
    return new ByteArrayInputStream(JSON.writeValueAsBytes(json));
  }

  static Document page(JsonNode advisory) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    CsafRenderer.render(stream(advisory)).writeTo(out);
    return Jsoup.parse(out.toString(StandardCharsets.UTF_8));
  }

  static Findings check(JsonNode json) throws IOException {
    return CsafChecker.create().check(stream(json)).findings();
  }

  /** The code and pointer of each finding of a level. */
  static List<String> places(Findings findings, Level level) {
    return findings.at(level).stream()
        .map(finding -> (finding.code() + " " + finding.location()).strip())
        .toList();
  }

  static List<String> errors(JsonNode json) throws IOException {
    return places(check(json), Level.ERROR);
  }

  /** The codes of the errors, sorted, once each and separated by blanks. */
  static String codes(Findings findings) {
    return findings.at(Level.ERROR).stream()
        .map(Finding::code)
        .distinct()
        .sorted()
        .collect(Collectors.joining(" "));
  }
}
