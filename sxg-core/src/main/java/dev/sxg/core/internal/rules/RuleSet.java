package dev.sxg.core.internal.rules;

import dev.sxg.report.Check;
import java.util.List;

/** Rules are written once, for browsers; the draft's set leaves out the ones that browsers add. */
public enum RuleSet {
  BROWSER,
  DRAFT;

  /** Removes the checks that do not count. */
  public void narrow(List<Check> checks) {
    if (this == DRAFT) {
      checks.removeIf(check -> check.reason().isBrowserOnly());
    }
  }
}
