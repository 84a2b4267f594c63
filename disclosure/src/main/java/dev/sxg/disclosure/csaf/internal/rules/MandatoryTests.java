package dev.sxg.disclosure.csaf.internal.rules;

import dev.sxg.disclosure.csaf.internal.catalogue.CweCatalogue;
import dev.sxg.disclosure.csaf.internal.catalogue.SubtagRegistry;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import org.jspecify.annotations.Nullable;

/** Runs every test of section 6.1 but 6.1.8, which is part of the structure. */
public final class MandatoryTests {
  private MandatoryTests() {}

  /** Values of the wrong shape are passed over: the check of the structure reports them. */
  public static void run(
      Value root,
      @Nullable CweCatalogue weaknesses,
      @Nullable SubtagRegistry subtags,
      FindingLog log) {
    ProductGroups groups = new ProductGroups(root);
    new ProductRules(root, log).check();
    new VulnerabilityRules(groups, log).check(root);
    new CvssRules(log).check(root);
    CweRules.check(root, weaknesses, log);
    new LanguageRules(subtags, log).check(root.get("document"));
    new RevisionRules(root.get("document").get("tracking"), log).check();
    ProfileRules.check(root, groups, log);
  }
}
