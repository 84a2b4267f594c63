package dev.sxg.disclosure.csaf.internal.rules;

import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.value.ProductStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Tests 6.1.26 and 6.1.27: what the category of a document promises. */
public final class ProfileRules {
  private static final Set<String> DESCRIPTIVE_NOTES =
      Set.of("description", "details", "general", "summary");

  private final CsafProfile profile;
  private final ProductGroups groups;
  private final FindingLog log;

  private ProfileRules(CsafProfile profile, ProductGroups groups, FindingLog log) {
    this.profile = profile;
    this.groups = groups;
    this.log = log;
  }

  static void check(Value root, ProductGroups groups, FindingLog log) {
    Value category = root.get("document").get("category");
    Optional<CsafProfile> profile = CsafProfile.selectedBy(category.text());
    if (profile.isPresent()) {
      new ProfileRules(profile.get(), groups, log).check(root);
    } else if (CsafProfile.isReserved(category.text())) {
      String value =
          CsafProfile.namedBy(category.text()).map(CsafProfile::category).orElse(CsafProfile.BASE);
      log.error(
          "6.1.26",
          category,
          "the category " + category + " is reserved for the profiles of CSAF",
          "write " + value + ", or a name of your own");
    }
  }

  /** Whether a document would pass the tests of a profile. */
  public static boolean meets(Value root, CsafProfile profile) {
    FindingLog log = new FindingLog();
    new ProfileRules(profile, new ProductGroups(root), log).check(root);
    return log.findings().isValid();
  }

  private void check(Value root) {
    if (profile == CsafProfile.SECURITY_ADVISORY || profile == CsafProfile.VEX) {
      need(4, root, "product_tree");
      need(11, root, "vulnerabilities");
      root.items("vulnerabilities").forEach(this::checkVulnerability);
      return;
    }
    Value notes = root.get("document").get("notes");
    if (notes.items().stream()
        .noneMatch(note -> DESCRIPTIVE_NOTES.contains(note.get("category").text()))) {
      lacks(1, notes, "a note of the category description, details, general or summary");
    }
    Value references = root.get("document").get("references");
    // A reference without a category is external.
    if (references.items().stream()
        .noneMatch(item -> !item.has("category") || item.get("category").is("external"))) {
      lacks(2, references, "an external reference");
    }
    if (profile == CsafProfile.INFORMATIONAL_ADVISORY && root.has("vulnerabilities")) {
      log.error(
          "6.1.27.3",
          root.get("vulnerabilities"),
          "the profile " + profile.category() + " allows no vulnerabilities",
          "remove them, or choose another category");
    }
  }

  private void checkVulnerability(Value vulnerability) {
    need(5, vulnerability, "notes");
    if (profile == CsafProfile.SECURITY_ADVISORY) {
      need(6, vulnerability, "product_status");
      return;
    }
    Value statuses = vulnerability.get("product_status");
    if (Stream.of("fixed", "known_affected", "known_not_affected", "under_investigation")
        .noneMatch(statuses::has)) {
      lacks(
          7, statuses, "one of fixed, known_affected, known_not_affected and under_investigation");
    }
    if (!vulnerability.has("cve") && !vulnerability.has("ids")) {
      lacks(8, vulnerability, "cve or ids in each vulnerability");
    }
    List<Value> impacts = new ArrayList<>(vulnerability.items("flags"));
    vulnerability.items("threats").stream()
        .filter(threat -> threat.get("category").is("impact"))
        .forEach(impacts::add);
    needStatements(
        9,
        ProductStatus.KNOWN_NOT_AFFECTED.of(vulnerability),
        impacts,
        "a flag or a threat of the category impact");
    needStatements(
        10,
        ProductStatus.KNOWN_AFFECTED.of(vulnerability),
        vulnerability.items("remediations"),
        "a remediation");
  }

  private void needStatements(int test, List<Value> products, List<Value> statements, String what) {
    for (Value product : groups.notCovered(products, statements)) {
      lacks(test, product, what + " for the product " + product);
    }
  }

  private void need(int test, Value parent, String property) {
    if (!parent.has(property)) {
      lacks(test, parent.get(property), property + " here");
    }
  }

  private void lacks(int test, Value at, String what) {
    log.error(
        "6.1.27." + test,
        at,
        "the profile " + profile.category() + " needs " + what,
        "add it, or choose another category");
  }
}
