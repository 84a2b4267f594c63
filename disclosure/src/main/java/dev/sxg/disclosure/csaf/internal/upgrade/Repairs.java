package dev.sxg.disclosure.csaf.internal.upgrade;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.sxg.disclosure.csaf.internal.json.Canonical;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.rules.CsafProfile;
import dev.sxg.disclosure.csaf.internal.rules.ProfileRules;
import dev.sxg.disclosure.csaf.internal.rules.VersionRanges;
import dev.sxg.disclosure.csaf.internal.value.ProductStatus;
import dev.sxg.disclosure.csaf.internal.value.ProductTree;
import dev.sxg.disclosure.internal.Quotes;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Changes what the final standard no longer allows, after {@link FinalLayout}, and logs each
 * change.
 */
public final class Repairs {
  /** Many remediations times many products would make a small draft into an endless output. */
  private static final int MAX_ADDED_REFERENCES = 5_000_000;

  private final FindingLog log;
  private long addedReferences;

  public Repairs(FindingLog log) {
    this.log = log;
  }

  /** Adds what the publisher says of itself. */
  public void publisher(Value root, @Nullable String name, @Nullable String namespace) {
    Value publisher = root.get("document").get("publisher");
    supply(publisher, "name", name);
    supply(publisher, "namespace", namespace);
    if (publisher.has("vendor_id")) {
      Value id = publisher.get("vendor_id");
      log.warning(
          "upgrade.dropped",
          id,
          "dropped vendor_id " + id + ", which the final standard lacks",
          "");
      Edits.remove(publisher, "vendor_id");
    }
  }

  private void supply(Value publisher, String property, @Nullable String text) {
    if (text == null) {
      return;
    }
    Value old = publisher.get(property);
    if (old.exists() && !old.is(text)) {
      log.warning(
          "upgrade.dropped",
          old,
          "replaced the " + property + " " + old + " with the one given",
          "");
    }
    Edits.set(publisher, property, text);
  }

  /** With {@code fixedToo}, a remediation is for the fixed products where none is affected. */
  public void content(Value root, boolean fixedToo) {
    Value tracking = root.get("document").get("tracking");
    Value id = tracking.get("id");
    if (id.isText()) {
      change(
          "upgrade.id",
          tracking,
          "id",
          trim(id.text().replaceAll("[\\n\\r\\u2028\\u2029]", ""), ""),
          "an ID is one line with no blank at its ends");
    }
    Numbering.convert(tracking, log);
    for (Value branch : ProductTree.branches(root)) {
      if (VersionRanges.isMislabelled(branch)) {
        change(
            "upgrade.version-range",
            branch,
            "category",
            "product_version_range",
            branch.get("name") + " is a range");
      }
    }
    ProductTree.groups(root).forEach(group -> removeRepeats(group, "product_ids"));
    for (Value vulnerability : root.items("vulnerabilities")) {
      removeRepeats(vulnerability, "involvements");
      assignRemediations(vulnerability, fixedToo);
    }
    category(root);
  }

  private void category(Value root) {
    Value document = root.get("document");
    if (!document.get("category").isText()) {
      return;
    }
    String name =
        trim(document.get("category").text().replaceAll("[\\n\\r\\u2028\\u2029]++", " "), "-_.");
    String why = "a category is one line with no blank, dash, underscore or dot at its ends";
    if (name.isEmpty() || CsafProfile.isReserved(name)) {
      Optional<CsafProfile> named = CsafProfile.namedBy(name);
      Optional<CsafProfile> met = named.filter(profile -> ProfileRules.meets(root, profile));
      name = met.map(CsafProfile::category).orElse(CsafProfile.BASE);
      why =
          named.isEmpty()
              ? "it is reserved or empty"
              : "it names a profile, whose tests the document "
                  + (met.isEmpty() ? "fails" : "passes");
    }
    change("upgrade.category", document, "category", name, why);
  }

  private void change(String code, Value parent, String property, String text, String why) {
    Value old = parent.get(property);
    if (!old.is(text)) {
      log.warning(code, old, "changed " + old + " to " + Quotes.quote(text) + ": " + why, "");
      Edits.set(parent, property, text);
    }
  }

  private static String trim(String text, String punctuation) {
    String trimmed = punctuation + "\t\u000B\f\uFEFF";
    int start = 0;
    int end = text.length();
    while (start < end && isAmong(text.charAt(start), trimmed)) {
      start++;
    }
    while (start < end && isAmong(text.charAt(end - 1), trimmed)) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isAmong(char c, String trimmed) {
    return Character.isSpaceChar(c) || trimmed.indexOf(c) >= 0;
  }

  private void removeRepeats(Value parent, String property) {
    Set<String> seen = new HashSet<>();
    ArrayNode kept = Edits.array();
    List<Value> items = parent.items(property);
    items.stream().map(Value::json).filter(item -> seen.add(Canonical.of(item))).forEach(kept::add);
    if (kept.size() < items.size()) {
      log.warning(
          "upgrade.repeats",
          parent.get(property),
          "removed exact repeats: " + (items.size() - kept.size()),
          "");
      Edits.set(parent, property, kept);
    }
  }

  private void assignRemediations(Value vulnerability, boolean fixedToo) {
    ArrayNode affected = products(vulnerability, ProductStatus.Group.AFFECTED);
    boolean fixed = affected.isEmpty() && fixedToo;
    ArrayNode products = fixed ? products(vulnerability, ProductStatus.Group.FIXED) : affected;
    for (Value remediation : vulnerability.items("remediations")) {
      if (!products.isEmpty() && !remediation.has("product_ids") && !remediation.has("group_ids")) {
        addedReferences += products.size();
        if (addedReferences > MAX_ADDED_REFERENCES) {
          return; // Test 6.1.29 reports those that are left.
        }
        Edits.set(remediation, "product_ids", products);
        log.warning(
            "upgrade.remediation",
            remediation,
            "the remediation named no product, and now names all that are "
                + (fixed ? "fixed" : "affected")
                + " ("
                + products.size()
                + ")",
            "check that it applies to each of them");
      }
    }
  }

  private static ArrayNode products(Value vulnerability, ProductStatus.Group group) {
    ArrayNode ids = Edits.array();
    Stream.of(ProductStatus.values())
        .filter(status -> status.group() == group)
        .flatMap(status -> status.of(vulnerability).stream())
        .map(Value::text)
        .distinct()
        .forEach(ids::add);
    return ids;
  }
}
