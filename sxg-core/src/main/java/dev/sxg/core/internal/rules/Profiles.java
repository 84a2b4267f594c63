package dev.sxg.core.internal.rules;

import dev.sxg.core.Profile;
import dev.sxg.report.Check;
import java.util.List;

/**
 * Rules are written once, for browsers; the draft profile leaves out the ones that browsers add.
 */
public final class Profiles {
  private Profiles() {}

  /** Removes the checks that do not count under a profile. */
  public static void narrow(Profile profile, List<Check> checks) {
    if (profile == Profile.DRAFT) {
      checks.removeIf(check -> check.reason().isBrowserOnly());
    }
  }
}
