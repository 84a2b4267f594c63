package dev.sxg.disclosure.csaf.internal.value;

import dev.sxg.disclosure.csaf.internal.json.Value;
import java.util.ArrayList;
import java.util.List;

/** Walks {@code /product_tree}. */
public final class ProductTree {
  private ProductTree() {}

  /** Every branch, at any depth, in the order of the document. */
  public static List<Value> branches(Value root) {
    List<Value> all = new ArrayList<>();
    collect(root.get("product_tree"), all);
    return all;
  }

  // The reader's limit on depth bounds this recursion.
  private static void collect(Value parent, List<Value> all) {
    for (Value branch : parent.items("branches")) {
      all.add(branch);
      collect(branch, all);
    }
  }

  public static List<Value> relationships(Value root) {
    return root.get("product_tree").items("relationships");
  }

  public static List<Value> groups(Value root) {
    return root.get("product_tree").items("product_groups");
  }

  /** What a relationship defines. The draft, where it has no category, also allows a list. */
  public static List<Value> productsOf(Value relationship) {
    List<Value> all = new ArrayList<>(List.of(relationship.get("full_product_name")));
    if (!relationship.has("category")) {
      all.addAll(relationship.items("full_product_names"));
    }
    return all;
  }

  /** Every definition of a product. */
  public static List<Value> products(Value root) {
    List<Value> all = new ArrayList<>();
    branches(root).forEach(branch -> all.add(branch.get("product")));
    all.addAll(root.get("product_tree").items("full_product_names"));
    relationships(root).forEach(relationship -> all.addAll(productsOf(relationship)));
    all.removeIf(product -> !product.json().isObject());
    return all;
  }
}
