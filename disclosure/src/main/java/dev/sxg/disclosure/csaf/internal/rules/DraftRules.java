package dev.sxg.disclosure.csaf.internal.rules;

import dev.sxg.disclosure.csaf.internal.catalogue.CweCatalogue;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What section 3 of the November 2020 draft says of IDs, references and statuses. The draft has no
 * tests, so a finding takes the number of the final standard's test, and is a warning.
 */
public final class DraftRules {
  /** Each test, with the section of the draft that asks the same. */
  private static final Set<String> TESTS =
      Set.of(
          "6.1.1", // 3.1.9: a product ID refers to a product
          "6.1.2", // 3.1.9: and to only one
          "6.1.3", // 3.2.2.4: a relationship makes a new product of two existing ones
          "6.1.4", // 3.1.8: a group ID refers to a group
          "6.1.5", // 3.1.8: and to only one
          "6.1.6", // 3.2.3.1.9: what each status says of a product
          "6.1.11", // 3.2.3.1.3: a weakness has the name that CWE gives it
          "6.1.22", // 3.2.1.11.6: one revision for each version
          "6.1.23"); // 3.2.3.1: one item holds all that concerns a vulnerability

  private DraftRules() {}

  public static void check(Value root, @Nullable CweCatalogue weaknesses, FindingLog log) {
    FindingLog asFinal = new FindingLog();
    new ProductRules(root, asFinal).check();
    new VulnerabilityRules(new ProductGroups(root), asFinal).check(root);
    CweRules.check(root, weaknesses, asFinal);
    new RevisionRules(root.get("document").get("tracking"), asFinal).check();
    log.addAsWarnings(asFinal, TESTS);
  }
}
