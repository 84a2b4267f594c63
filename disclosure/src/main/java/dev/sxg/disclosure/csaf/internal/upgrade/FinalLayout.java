package dev.sxg.disclosure.csaf.internal.upgrade;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.value.ProductTree;
import java.util.List;

/** Gives a draft's properties their final names and places. What it says stays the same. */
public final class FinalLayout {
  private final FindingLog log;

  private FinalLayout(FindingLog log) {
    this.log = log;
  }

  public static void convert(Value root, FindingLog log) {
    FinalLayout layout = new FinalLayout(log);
    layout.document(root);
    layout.products(root);
    root.items("vulnerabilities").forEach(layout::vulnerability);
  }

  private static void categorize(Value item) {
    Edits.rename(item, "type", "category");
  }

  private void document(Value root) {
    Value document = root.get("document");
    categorize(document);
    categorize(document.get("publisher"));
    commentary(document);
    Value generator = document.get("tracking").get("generator");
    if (generator.get("engine").isText()) {
      Edits.set(generator, "engine", Edits.object("name", generator.get("engine").json()));
    }
    String severity = "aggregate_severity";
    if (root.has(severity) && !document.has(severity)) {
      Edits.set(document, severity, root.get(severity).json());
      Edits.remove(root, severity);
      log.warning(
          "upgrade.moved",
          document.get(severity),
          "moved aggregate_severity here from the top level",
          "");
    }
  }

  /** What both the document and each vulnerability may have. */
  private void commentary(Value parent) {
    parent.items("notes").forEach(FinalLayout::categorize);
    parent.items("references").forEach(FinalLayout::categorize);
    split(parent, "acknowledgments", "organizations", "organization", List.of());
  }

  private void products(Value root) {
    ProductTree.branches(root).forEach(FinalLayout::categorize);
    ProductTree.relationships(root)
        .forEach(item -> Edits.rename(item, "relationship_type", "category"));
    split(
        root.get("product_tree"),
        "relationships",
        "full_product_names",
        "full_product_name",
        List.of("category", "product_reference", "relates_to_product_reference"));
    for (Value product : ProductTree.products(root)) {
      JsonNode cpe = product.get("cpe").json();
      if (Edits.rename(product, "cpe", "product_identification_helper")) {
        Edits.set(product, "product_identification_helper", Edits.object("cpe", cpe));
      }
    }
  }

  private void vulnerability(Value vulnerability) {
    commentary(vulnerability);
    JsonNode id = vulnerability.get("id").json();
    if (Edits.rename(vulnerability, "id", "ids")) {
      Edits.set(vulnerability, "ids", Edits.array().add(id));
    }
    for (Value involvement : vulnerability.items("involvements")) {
      if (involvement.get("status").is("contact_accepted")) {
        Edits.set(involvement, "status", "contact_attempted");
        log.add(
            Level.INFO,
            "upgrade.involvement",
            involvement.get("status"),
            "contact_accepted is now spelled contact_attempted",
            "");
      }
    }
    for (Value remediation : vulnerability.items("remediations")) {
      categorize(remediation);
      categorize(remediation.get("restart_required"));
    }
    vulnerability.items("threats").forEach(FinalLayout::categorize);
  }

  /**
   * Where an item had several values and may now have one, each further value gets an item of its
   * own at the end of the list, with the {@code shared} properties repeated.
   */
  private void split(
      Value parent, String list, String plural, String singular, List<String> shared) {
    if (!(parent.get(list).json() instanceof ArrayNode items)) {
      return;
    }
    for (Value item : parent.items(list)) {
      List<Value> values = item.items(plural);
      if (values.isEmpty() || !Edits.rename(item, plural, singular)) {
        continue;
      }
      Edits.set(item, singular, values.get(0).json());
      for (Value further : values.subList(1, values.size())) {
        ObjectNode added = items.addObject().set(singular, further.json());
        shared.stream().filter(item::has).forEach(name -> added.set(name, item.get(name).json()));
      }
      if (values.size() > 1) {
        log.warning(
            "upgrade.split",
            item,
            "kept the first of "
                + values.size()
                + " "
                + plural
                + " here, and gave each other one an item at the end of "
                + list,
            "");
      }
    }
  }
}
