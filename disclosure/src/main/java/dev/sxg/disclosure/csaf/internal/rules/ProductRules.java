package dev.sxg.disclosure.csaf.internal.rules;

import com.github.packageurl.MalformedPackageURLException;
import com.github.packageurl.PackageURL;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.value.ProductStatus;
import dev.sxg.disclosure.csaf.internal.value.ProductTree;
import dev.sxg.disclosure.internal.Quotes;
import java.util.List;
import java.util.Locale;

/** Tests 6.1.1 to 6.1.5, 6.1.13, 6.1.25 and 6.1.31: products, groups and references to them. */
final class ProductRules {
  private final Value root;
  private final FindingLog log;
  private final Repeats products;
  private final Repeats groups;

  ProductRules(Value root, FindingLog log) {
    this.root = root;
    this.log = log;
    products =
        new Repeats(
            "6.1.2", "a definition of the product ID", "give each product an ID of its own", log);
    groups =
        new Repeats(
            "6.1.5", "a definition of the group ID", "give each group an ID of its own", log);
  }

  void check() {
    for (Value product : ProductTree.products(root)) {
      products.add(product.get("product_id"));
      Value identification = product.get("product_identification_helper");
      checkPurl(identification.get("purl"));
      identification.items("hashes").forEach(this::checkAlgorithms);
    }
    for (Value group : ProductTree.groups(root)) {
      groups.add(group.get("group_id"));
      group.items("product_ids").forEach(this::needProduct);
    }
    for (Value relationship : ProductTree.relationships(root)) {
      needProduct(relationship.get("product_reference"));
      needProduct(relationship.get("relates_to_product_reference"));
    }
    CircularDefinitions.check(root, log);
    root.items("vulnerabilities").forEach(this::checkReferences);
    for (Value branch : ProductTree.branches(root)) {
      if (VersionRanges.isMislabelled(branch)) {
        log.error(
            "6.1.31",
            branch.get("name"),
            "the product version " + branch.get("name") + " is a range",
            "use the category product_version_range, or list each version");
      }
    }
  }

  private void checkReferences(Value vulnerability) {
    for (ProductStatus status : ProductStatus.values()) {
      status.of(vulnerability).forEach(this::needProduct);
    }
    for (Value score : vulnerability.items("scores")) {
      score.items("products").forEach(this::needProduct);
    }
    for (String kind : List.of("flags", "remediations", "threats")) {
      for (Value statement : vulnerability.items(kind)) {
        statement.items("product_ids").forEach(this::needProduct);
        statement.items("group_ids").forEach(this::needGroup);
      }
    }
  }

  private void needProduct(Value id) {
    if (!id.text().isEmpty() && !products.has(id.text())) {
      log.error(
          "6.1.1",
          id,
          "the product ID " + id + " is not defined",
          "define it in /product_tree, or correct the ID");
    }
  }

  private void needGroup(Value id) {
    if (!id.text().isEmpty() && !groups.has(id.text())) {
      log.error(
          "6.1.4",
          id,
          "the group ID " + id + " is not defined",
          "define it in /product_tree/product_groups, or correct the ID");
    }
  }

  private void checkPurl(Value purl) {
    if (!purl.isText()) {
      return;
    }
    try {
      new PackageURL(purl.text());
    } catch (MalformedPackageURLException | RuntimeException e) {
      // The library lets some malformed input escape as unchecked exceptions.
      String cause =
          e instanceof MalformedPackageURLException
              ? ": " + Quotes.quote(String.valueOf(e.getMessage()))
              : "";
      log.error(
          "6.1.13",
          purl,
          purl + " is not a valid package URL" + cause,
          "write it as pkg:type/namespace/name@version");
    }
  }

  private void checkAlgorithms(Value file) {
    Repeats algorithms =
        new Repeats("6.1.25", "a hash of this file with", "keep one hash for each algorithm", log);
    for (Value hash : file.items("file_hashes")) {
      Value algorithm = hash.get("algorithm");
      algorithms.add(algorithm.text().toLowerCase(Locale.ROOT), algorithm);
    }
  }
}
