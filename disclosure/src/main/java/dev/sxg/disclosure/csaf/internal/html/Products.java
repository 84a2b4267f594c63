package dev.sxg.disclosure.csaf.internal.html;

import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.value.ProductTree;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Shows products and groups by their names. */
final class Products {
  /** A longer list starts folded. */
  private static final int UNFOLDED = 12;

  private final Html html;
  private final List<Value> products;
  private final List<Value> groups;
  private final ProductNames names;
  private final Map<String, Integer> groupNumbers = new HashMap<>();

  Products(Value root, ProductNames names, Html html) {
    this.names = names;
    this.html = html;
    products = ProductTree.products(root);
    groups = ProductTree.groups(root);
    for (int i = 0; i < groups.size(); i++) {
      groupNumbers.putIfAbsent(groups.get(i).get("group_id").text(), i + 1);
    }
  }

  boolean isEmpty() {
    return products.isEmpty() && groups.isEmpty();
  }

  void list(List<Value> ids) {
    folded(ids.size(), () -> html.list(ids, id -> html.text(names.ofId(id))));
  }

  /** Shows the products and groups that a remediation, threat or flag is for. */
  void scope(Value statement) {
    list(statement.items("product_ids"));
    html.list(
        statement.items("group_ids"),
        id -> {
          Integer number = groupNumbers.get(id.text());
          html.element(
              number == null ? "span" : "a href='#group-" + number + "'", "Group " + id.text());
        });
  }

  void table() {
    folded(
        products.size(),
        () ->
            html.table(
                List.of("Product", "ID", "Identified by"),
                products,
                product ->
                    html.element("td", () -> name(product))
                        .element("td", () -> html.element("code", product.get("product_id").text()))
                        .element(
                            "td",
                            () -> identification(product.get("product_identification_helper")))));
    for (int i = 0; i < groups.size(); i++) {
      Value group = groups.get(i);
      html.element("h3 id='group-" + (i + 1) + "'", "Group " + group.get("group_id").text());
      Markdown.write(group.get("summary"), html);
      list(group.items("product_ids"));
    }
  }

  private void name(Value product) {
    String name = names.of(product);
    String own = product.get("name").text();
    html.text(name).element("div class='meta'", name.contains(own) ? "" : own);
  }

  private void identification(Value helper) {
    identifier("", helper.get("cpe"));
    identifier("", helper.get("purl"));
    helper.items("model_numbers").forEach(number -> identifier("Model ", number));
    helper.items("serial_numbers").forEach(number -> identifier("Serial number ", number));
    helper.items("skus").forEach(sku -> identifier("SKU ", sku));
    helper.items("x_generic_uris").forEach(uri -> identifier("", uri.get("uri")));
    helper
        .items("sbom_urls")
        .forEach(url -> html.element("div", () -> html.link(url.text(), "SBOM")));
    for (Value file : helper.items("hashes")) {
      identifier("File ", file.get("filename"));
      file.items("file_hashes")
          .forEach(hash -> identifier(hash.get("algorithm").text() + " ", hash.get("value")));
    }
  }

  private void identifier(String kind, Value value) {
    if (value.isText()) {
      html.element("div", () -> html.text(kind).element("code", value.text()));
    }
  }

  private void folded(int count, Runnable content) {
    if (count <= UNFOLDED) {
      content.run();
    } else {
      html.element(
          "details",
          () -> {
            html.element("summary", count + " products");
            content.run();
          });
    }
  }
}
