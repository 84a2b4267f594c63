package dev.sxg.disclosure.csaf.internal.rules;

import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.value.ProductTree;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;

/** Test 6.1.3: a depth-first search, on a stack of its own since chains may be of any length. */
final class CircularDefinitions {
  private static final class Product {
    final Value id;
    final Deque<String> unvisited = new ArrayDeque<>(2);
    boolean onPath;
    boolean reported;

    Product(Value id) {
      this.id = id;
    }
  }

  private CircularDefinitions() {}

  static void check(Value root, FindingLog log) {
    Map<String, Product> products = new LinkedHashMap<>();
    for (Value relationship : ProductTree.relationships(root)) {
      for (Value defined : ProductTree.productsOf(relationship)) {
        Value id = defined.get("product_id");
        if (!id.text().isEmpty()) {
          Product product = products.computeIfAbsent(id.text(), unused -> new Product(id));
          product.unvisited.add(relationship.get("product_reference").text());
          product.unvisited.add(relationship.get("relates_to_product_reference").text());
        }
      }
    }
    Deque<Product> path = new ArrayDeque<>();
    for (Product start : products.values()) {
      start.onPath = true;
      path.push(start);
      while (!path.isEmpty()) {
        Product current = path.element();
        if (current.unvisited.isEmpty()) {
          path.pop().onPath = false;
          continue;
        }
        Product next = products.get(current.unvisited.remove());
        if (next != null && !next.onPath) {
          next.onPath = true;
          path.push(next);
        } else if (next != null && !next.reported) {
          next.reported = true;
          log.error(
              "6.1.3",
              next.id,
              "the definition of " + next.id + " is circular: " + current.id + " refers back to it",
              "make the relationship refer to products that do not depend on it");
        }
      }
    }
  }
}
