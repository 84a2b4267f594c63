package dev.sxg.disclosure.csaf.internal.rules;

import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.value.CvssVersion;
import dev.sxg.disclosure.csaf.internal.value.ProductTree;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Runs the tests of section 6.3, whose failures are information. */
public final class InformativeTests {
  private static final int SHORTEST_HASH = 64;
  private static final List<String> BRANCH_ORDER =
      List.of("vendor", "product_name", "product_version");
  private static final Pattern V_BEFORE_VERSION = Pattern.compile("[vV][0-9]");

  private final FindingLog log;

  private InformativeTests(FindingLog log) {
    this.log = log;
  }

  /** Tests 6.3.6 to 6.3.8 need the network or a dictionary, so they are reported as not checked. */
  public static void run(Value root, FindingLog log) {
    InformativeTests tests = new InformativeTests(log);
    root.items("vulnerabilities").forEach(tests::checkVulnerability);
    ProductTree.products(root).forEach(tests::checkHashes);
    tests.checkBranches(root.get("product_tree"), 0);
    log.add(Level.NOT_CHECKED, "6.3.6", root, "URLs of other resources were not fetched", "");
    log.add(Level.NOT_CHECKED, "6.3.7", root, "URLs of the category self were not fetched", "");
    log.add(Level.NOT_CHECKED, "6.3.8", root, "the spelling was not checked", "");
  }

  private void checkVulnerability(Value vulnerability) {
    if (!vulnerability.json().isObject()) {
      return;
    }
    checkScores(vulnerability.items("scores"));
    if (!vulnerability.has("cve")) {
      inform(
          "6.3.3",
          vulnerability.get("cve"),
          "this vulnerability has no CVE ID",
          "add it, or have one assigned");
    }
    if (!vulnerability.has("cwe")) {
      inform(
          "6.3.4",
          vulnerability.get("cwe"),
          "this vulnerability has no CWE",
          "add the ID and the name of its weakness");
    }
  }

  private void checkScores(List<Value> scores) {
    Set<String> withVersion3 = new HashSet<>();
    for (Value score : scores) {
      Value cvss = score.get("cvss_v3");
      if (cvss.exists()) {
        score.texts("products").forEach(id -> withVersion3.add(id.text()));
      }
      if (CvssVersion.ofVersion3(cvss) == CvssVersion.V3_0) {
        inform("6.3.2", cvss, "this score uses CVSS 3.0", "score it with CVSS 3.1");
      }
    }
    for (Value score : scores) {
      if (score.has("cvss_v2")) {
        score.texts("products").stream()
            .filter(id -> !withVersion3.contains(id.text()))
            .findFirst()
            .ifPresent(
                id ->
                    inform(
                        "6.3.1",
                        score,
                        "the product " + id + " is scored only with CVSS 2",
                        "add a CVSS 3.1 score"));
      }
    }
  }

  private void checkHashes(Value product) {
    for (Value file : product.get("product_identification_helper").items("hashes")) {
      for (Value hash : file.items("file_hashes")) {
        Value value = hash.get("value");
        int length = value.text().length();
        if (value.isText() && length < SHORTEST_HASH) {
          inform(
              "6.3.5",
              value,
              "this hash has " + length + " characters, fewer than " + SHORTEST_HASH,
              "use sha256 or a stronger algorithm");
        }
      }
    }
  }

  /**
   * Walks the branches below a parent. The reader's limit on depth bounds the recursion.
   *
   * @param found how many categories of {@link #BRANCH_ORDER} lie on the way to the parent
   */
  private void checkBranches(Value parent, int found) {
    for (Value branch : parent.items("branches")) {
      checkVersion(branch);
      boolean next =
          found < BRANCH_ORDER.size() && branch.get("category").is(BRANCH_ORDER.get(found));
      int reached = next ? found + 1 : found;
      Value product = branch.get("product");
      if (product.json().isObject() && reached < BRANCH_ORDER.size()) {
        inform(
            "6.3.9",
            product,
            "the way to the product %s has no %s branch%s"
                .formatted(
                    product.get("product_id"),
                    BRANCH_ORDER.get(reached),
                    reached == 0 ? "" : " below " + BRANCH_ORDER.get(reached - 1)),
            "nest vendor, product_name and product_version in this order");
      }
      checkBranches(branch, reached);
    }
  }

  private void checkVersion(Value branch) {
    Value category = branch.get("category");
    Value name = branch.get("name");
    if (category.is("product_version_range")) {
      inform(
          "6.3.10",
          category,
          "the branch " + name + " is a range, which programs find hard to match",
          "list each version, if you can");
    }
    if (category.is("product_version") && V_BEFORE_VERSION.matcher(name.text()).lookingAt()) {
      inform("6.3.11", name, "the version " + name + " starts with a v", "remove the letter");
    }
  }

  private void inform(String test, Value at, String message, String cure) {
    log.add(Level.INFO, test, at, message, cure);
  }
}
