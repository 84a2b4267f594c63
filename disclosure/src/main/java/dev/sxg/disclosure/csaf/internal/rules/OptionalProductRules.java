package dev.sxg.disclosure.csaf.internal.rules;

import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.value.ProductStatus;
import dev.sxg.disclosure.csaf.internal.value.ProductTree;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tests 6.2.1, 6.2.8, 6.2.9, 6.2.16 and 6.2.18: how products are defined. */
final class OptionalProductRules {
  private static final Pattern VERS = Pattern.compile("vers:[a-z.+-][a-z0-9.+-]*+/.");

  private final FindingLog log;

  OptionalProductRules(FindingLog log) {
    this.log = log;
  }

  void check(Value root) {
    List<Value> products = ProductTree.products(root);
    // An informational advisory has no vulnerabilities that could refer to its products.
    if (!root.get("document").get("category").is(CsafProfile.INFORMATIONAL_ADVISORY.category())) {
      checkUse(products, referencedIds(root));
    }
    products.forEach(this::checkIdentification);
    for (Value branch : ProductTree.branches(root)) {
      Value name = branch.get("name");
      if (branch.get("category").is("product_version_range")
          && name.isText()
          && !VERS.matcher(name.text()).lookingAt()) {
        log.warning(
            "6.2.18",
            name,
            "the range " + name + " is not in the vers notation",
            "write it as in vers:generic/>=1.0|<4.2");
      }
    }
  }

  private void checkUse(List<Value> products, Set<String> referenced) {
    for (Value product : products) {
      Value id = product.get("product_id");
      if (id.isText() && !referenced.contains(id.text())) {
        log.warning(
            "6.2.1",
            id,
            "nothing refers to the product ID " + id,
            "give the product a status, or remove it");
      }
    }
  }

  private static Set<String> referencedIds(Value root) {
    Set<String> ids = new HashSet<>();
    Consumer<Value> add = id -> ids.add(id.text());
    ProductTree.groups(root).forEach(group -> group.texts("product_ids").forEach(add));
    for (Value relationship : ProductTree.relationships(root)) {
      add.accept(relationship.get("product_reference"));
      add.accept(relationship.get("relates_to_product_reference"));
    }
    for (Value vulnerability : root.items("vulnerabilities")) {
      Stream.of(ProductStatus.values()).forEach(status -> status.of(vulnerability).forEach(add));
      vulnerability.items("scores").forEach(score -> score.texts("products").forEach(add));
      for (String kind : List.of("flags", "remediations", "threats")) {
        vulnerability.items(kind).forEach(statement -> statement.texts("product_ids").forEach(add));
      }
    }
    return ids;
  }

  private void checkIdentification(Value product) {
    Value helper = product.get("product_identification_helper");
    if (!helper.exists()) {
      log.warning(
          "6.2.16",
          product,
          "the product " + product.get("product_id") + " has no product_identification_helper",
          "add one, such as a package URL, a CPE or a hash");
    }
    for (Value file : helper.items("hashes")) {
      needOtherThan("6.2.8", "md5", file.get("file_hashes"));
      needOtherThan("6.2.9", "sha1", file.get("file_hashes"));
    }
  }

  private void needOtherThan(String test, String weak, Value hashes) {
    List<Value> all = hashes.items();
    if (!all.isEmpty()
        && all.stream().allMatch(hash -> hash.get("algorithm").text().equalsIgnoreCase(weak))) {
      log.warning(
          test,
          hashes,
          "the only hash algorithm is " + weak + ", for which collisions can be made",
          "add a hash with sha256 or a stronger algorithm");
    }
  }
}
