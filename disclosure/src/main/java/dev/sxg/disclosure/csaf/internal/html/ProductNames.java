package dev.sxg.disclosure.csaf.internal.html;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.value.ProductTree;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Names each product by all that the product tree says of it, so that no two read alike. A
 * product's own name often lacks the version, which only its branch gives.
 */
final class ProductNames {
  /** Without a bound, each relationship of relationships could double the length. */
  private static final int MAX_LENGTH = 500;

  private static final int MAX_ID = 100;

  /** The branches whose name the next one often repeats, as in Acme, Acme Server. */
  private static final Set<String> BRANDS = Set.of("vendor", "product_family", "product_name");

  private final Map<String, JsonNode> definitions = new HashMap<>();
  private final IdentityHashMap<JsonNode, Value> relationships = new IdentityHashMap<>();
  private final IdentityHashMap<JsonNode, String> names = new IdentityHashMap<>();

  ProductNames(Value root) {
    List<Value> products = ProductTree.products(root);
    for (Value product : products) {
      definitions.putIfAbsent(product.get("product_id").text(), product.json());
      names.put(product.json(), ownName(product));
    }
    nameBranches(root.get("product_tree"), "", "");
    nameRelationships(root);
    tellApart(products);
  }

  /** The name of the product that is defined here. */
  String of(Value product) {
    return names.getOrDefault(product.json(), "");
  }

  /** The name of the product that an ID refers to. */
  String ofId(Value id) {
    String name = names.get(definitions.get(id.text()));
    return name == null ? Phrases.cut(id.text(), MAX_LENGTH) + " (undefined product ID)" : name;
  }

  private static String ownName(Value product) {
    String name = product.get("name").text();
    return Phrases.cut(name.isBlank() ? product.get("product_id").text() : name, MAX_LENGTH);
  }

  // The reader's limit on depth bounds this recursion.
  private void nameBranches(Value parent, String above, String parentName) {
    boolean brand = BRANDS.contains(parent.get("category").text());
    for (Value branch : parent.items("branches")) {
      String name = Phrases.cut(branch.get("name").text(), MAX_LENGTH);
      boolean repeats = brand && (name + " ").startsWith(parentName + " ");
      String before = repeats ? above : path(above, parentName);
      describe(branch.get("product"), path(before, name));
      nameBranches(branch, before, name);
    }
  }

  private static String path(String start, String end) {
    return Phrases.cut(Words.join(" ", start, end), MAX_LENGTH);
  }

  /** Names the parts before the whole, with no recursion, as a chain may be of any length. */
  private void nameRelationships(Value root) {
    List<Value> all = ProductTree.relationships(root);
    all.stream()
        .filter(relationship -> product(relationship).json().isObject())
        .forEach(relationship -> relationships.put(product(relationship).json(), relationship));
    Set<JsonNode> entered = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Value> open = new ArrayDeque<>();
    for (Value start : all) {
      if (entered.add(start.json())) {
        open.push(start);
      }
      while (!open.isEmpty()) {
        Value first = open.element().get("product_reference");
        Value second = open.element().get("relates_to_product_reference");
        Value firstPart = definedBy(first);
        Value secondPart = definedBy(second);
        if (firstPart != null && entered.add(firstPart.json())) {
          open.push(firstPart);
        } else if (secondPart != null && entered.add(secondPart.json())) {
          open.push(secondPart);
        } else {
          // In a circle, a part that is still open goes by its own name.
          Value done = open.pop();
          describe(
              product(done), Phrases.pair(part(first), relation(done), part(second), MAX_LENGTH));
        }
      }
    }
  }

  private static Value product(Value relationship) {
    return relationship.get("full_product_name");
  }

  private @Nullable Value definedBy(Value id) {
    return relationships.get(definitions.get(id.text()));
  }

  private String part(Value id) {
    return definedBy(id) == null ? ofId(id) : "(" + ofId(id) + ")";
  }

  private static String relation(Value relationship) {
    return switch (relationship.get("category").text()) {
      case "default_component_of" -> " as a default component of ";
      case "external_component_of" -> " as an external component of ";
      case "optional_component_of" -> " as an optional component of ";
      case "installed_on" -> " installed on ";
      case "installed_with" -> " installed with ";
      default -> " related to ";
    };
  }

  /** Gives a product its own name and its place in the tree, or the one that says both. */
  private void describe(Value product, String place) {
    if (!product.json().isObject()) {
      return;
    }
    String own = ownName(product);
    if (Phrases.says(place, own)) {
      names.put(product.json(), place);
    } else if (!Phrases.says(own, place)) {
      names.put(product.json(), Phrases.pair(own, " (", place, MAX_LENGTH - 1) + ")");
    }
  }

  /** Adds the ID to names that read alike, and a number if even that leaves them alike. */
  private void tellApart(List<Value> products) {
    Set<String> taken = new HashSet<>();
    Set<String> shared = new HashSet<>();
    for (Value product : products) {
      String reading = Phrases.reading(of(product));
      if (!taken.add(reading)) {
        shared.add(reading);
      }
    }
    if (shared.isEmpty()) {
      return;
    }
    int number = 0;
    for (Value product : products) {
      if (shared.contains(Phrases.reading(of(product)))) {
        String withId =
            of(product) + " [" + Phrases.cut(product.get("product_id").text(), MAX_ID) + "]";
        String name = withId;
        while (!taken.add(Phrases.reading(name))) {
          number++;
          name = withId + " #" + number;
        }
        names.put(product.json(), name);
      }
    }
  }
}
