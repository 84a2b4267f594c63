package dev.sxg.disclosure.csaf.internal.rules;

import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.structure.Structure;

/** Runs the tests of section 6.2, whose failures are warnings. */
public final class OptionalTests {
  private OptionalTests() {}

  /** The log must hold the findings on the structure, since those include test 6.2.20. */
  public static void run(Value root, FindingLog log) {
    log.rename(Structure.UNKNOWN_PROPERTY, "6.2.20");
    new OptionalDocumentRules(log).check(root);
    new OptionalProductRules(log).check(root);
    new OptionalVulnerabilityRules(new ProductGroups(root), log).check(root);
  }
}
