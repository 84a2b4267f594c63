package dev.sxg.disclosure.csaf;

import static dev.sxg.disclosure.csaf.Samples.minimal;
import static dev.sxg.disclosure.csaf.Samples.page;
import static dev.sxg.disclosure.csaf.Samples.read;
import static dev.sxg.disclosure.csaf.Samples.setJson;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProductNamesTest {
  /** Few, and made to collide with each other and with what tells products apart. */
  private static final List<String> WORDS =
      List.of("W", "w", "W ", "W\u200b", "W 1", "1", "<1", "W [P1]", "W [p1] #1", "W (1)", "V W");

  private static final List<String> CATEGORIES =
      List.of("vendor", "product_name", "product_version", "product_version_range", "patch_level");
  private static final List<String> RELATIONS =
      List.of("installed_on", "installed_with", "default_component_of", "optional_component_of");

  /** Each product's name by its ID, as a list of affected products shows it. */
  private static Map<String, String> names(ObjectNode advisory) throws IOException {
    List<String> ids =
        advisory.path("product_tree").findValuesAsText("product_id").stream().distinct().toList();
    ArrayNode affected =
        advisory
            .putArray("vulnerabilities")
            .addObject()
            .putObject("product_status")
            .putArray("known_affected");
    ids.forEach(affected::add);
    List<String> shown = page(advisory).select(".card.affected li").eachText();
    assertEquals(ids.size(), shown.size());
    Map<String, String> names = new LinkedHashMap<>();
    for (int i = 0; i < ids.size(); i++) {
      names.put(ids.get(i), shown.get(i));
    }
    return names;
  }

  private static List<String> words(String text) {
    return Stream.of(text.toLowerCase(Locale.ROOT).replace("\u200b", "").split("[\\s\\h()]+"))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  private static void assertDistinct(Map<String, String> names) {
    Set<String> seen = new HashSet<>();
    names.values().forEach(name -> assertTrue(seen.add(name.toLowerCase(Locale.ROOT)), name));
  }

  private static void assertFaithful(ObjectNode advisory) throws IOException {
    Map<String, String> names = names(advisory);
    assertDistinct(names);
    assertPaths(advisory.path("product_tree"), "", names);
  }

  private static void assertPaths(JsonNode parent, String above, Map<String, String> names) {
    for (JsonNode branch : parent.path("branches")) {
      String path = above + " " + branch.get("name").asText();
      if (branch.has("product")) {
        String name = names.getOrDefault(branch.at("/product/product_id").asText(), "");
        String all = path + " " + branch.at("/product/name").asText();
        assertTrue(words(name).containsAll(words(all)), name + " lacks some of" + all);
      }
      assertPaths(branch, path, names);
    }
  }

  private static void product(ObjectNode product, String name, String id) {
    product.put("name", name).put("product_id", id);
  }

  private static void relate(ObjectNode tree, String first, String kind, String second, String id) {
    ObjectNode relationship = tree.withArrayProperty("relationships").addObject();
    relationship
        .put("category", kind)
        .put("product_reference", first)
        .put("relates_to_product_reference", second);
    product(relationship.putObject("full_product_name"), "W", id);
  }

  private static String pick(List<String> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static String newId(List<String> ids) {
    ids.add((ids.size() % 2 == 0 ? "P" : "p") + ids.size() / 2);
    return ids.get(ids.size() - 1);
  }

  private static void grow(ObjectNode parent, int depth, List<String> ids, Random random) {
    for (int i = random.nextInt(3); i >= 0; i--) {
      ObjectNode branch = parent.withArrayProperty("branches").addObject();
      branch.put("category", pick(CATEGORIES, random)).put("name", pick(WORDS, random));
      if (random.nextInt(4) < depth) {
        product(branch.putObject("product"), pick(WORDS, random), newId(ids));
      } else {
        grow(branch, depth + 1, ids, random);
      }
    }
  }

  @Test
  void theAffectedRangeAndTheFixedVersionAreShown() throws IOException {
    Document page = page(read(Samples.file("render-versions.json")));
    assertEquals("Example Widget <3.1.4", page.expectFirst(".card.affected li").text());
    assertEquals("Example Widget 3.1.4", page.expectFirst(".card.fixed li").text());
  }

  @ParameterizedTest
  @MethodSource("dev.sxg.disclosure.csaf.Samples#examples")
  void noTwoProductsOfAnExampleReadAlike(Path file) throws IOException {
    assertFaithful(read(file));
  }

  @Test
  void noTwoProductsOfAGeneratedTreeReadAlike() throws IOException {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      ObjectNode advisory = minimal();
      ObjectNode tree = advisory.putObject("product_tree");
      List<String> ids = new ArrayList<>();
      grow(tree, 0, ids, random);
      for (int i = 0; i < 6; i++) {
        product(
            tree.withArrayProperty("full_product_names").addObject(),
            pick(WORDS, random),
            newId(ids));
      }
      // All IDs come first, so that relationships also refer forward and in circles.
      for (String id : Stream.generate(() -> newId(ids)).limit(6).toList()) {
        relate(tree, pick(ids, random), pick(RELATIONS, random), pick(ids, random), id);
      }
      assertFaithful(advisory);
    }
  }

  @Test
  void aNameSaysEachThingOnce() throws IOException {
    ObjectNode advisory =
        setJson(
            minimal(),
            "/product_tree",
            """
            {branches: [{category: 'vendor', name: 'Acme', branches: [
              {category: 'product_name', name: 'Acme W', branches: [
                {category: 'product_version', name: '1', product: {name: 'Gadget', product_id: 'A'}},
                {category: 'product_version', name: '2',
                 product: {name: 'Acme W LTS 2', product_id: 'B'}}]}]}],
             full_product_names: [{name: 'OS', product_id: 'C'}, {name: 'os', product_id: 'D'}]}
            """);
    ObjectNode tree = advisory.withObjectProperty("product_tree");
    relate(tree, "F", "installed_with", "X", "E");
    relate(tree, "B", "installed_on", "C", "F");
    assertEquals(
        Map.of(
            "A", "Gadget (Acme W 1)",
            "B", "Acme W LTS 2",
            "C", "OS [C]",
            "D", "os [D]",
            "E", "(Acme W LTS 2 installed on OS) installed with X (undefined product ID)",
            "F", "Acme W LTS 2 installed on OS"),
        names(advisory));
  }

  @ParameterizedTest
  @ValueSource(strings = {"A", "R0"})
  void aLongChainOrCircleThatDoublesEachNameStaysBounded(String end) throws IOException {
    ObjectNode advisory = minimal();
    int length = 10_000;
    for (int i = 0; i < length; i++) {
      String next = i + 1 < length ? "R" + (i + 1) : end;
      relate(advisory.withObjectProperty("product_tree"), next, "installed_on", next, "R" + i);
    }
    Map<String, String> names = names(advisory);
    assertDistinct(names);
    names.values().forEach(name -> assertTrue(name.length() <= 510, name));
  }

  @Test
  void aDeepPathKeepsItsVendorAndItsVersion() throws IOException {
    ObjectNode advisory = minimal();
    ObjectNode branch = advisory.putObject("product_tree");
    for (int i = 0; i < 120; i++) {
      branch = branch.putArray("branches").addObject().put("category", "product_family");
      branch.put("name", "first" + i + "\ud83d\ude00".repeat(1000) + "last" + i);
    }
    product(branch.putObject("product"), "last119", "P");
    String name = names(advisory).getOrDefault("P", "");
    assertTrue(name.length() <= 500 && name.contains("first0") && name.contains("last119"), name);
    assertEquals(-1, name.indexOf('?'));
  }
}
