package dev.sxg.cert.internal.path;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What a verifier would refuse in a chain's path, whichever root it trusts above it. */
public final class ChainMerits {
  private ChainMerits() {}

  /** Returns the failures of the best path within a chain, leaf first. */
  public static List<Check> failures(List<X509Certificate> chain, ValidationTime now) {
    List<Check> failures = PathSearch.within(chain, now);
    // A public CA's chain may end in a lapsed cross-certificate that verifiers do not need.
    boolean mayEndSooner = !failures.isEmpty() && chain.size() > 2;
    return mayEndSooner
            && PathSearch.run(chain, Anchors.ofJvm(), now).checks().stream()
                .noneMatch(Check::isFailed)
        ? List.of()
        : failures;
  }

  /** Drops the pass of a rule that has also failed, as usage binds both leaf and issuers. */
  public static List<Check> withoutOverruledPasses(List<Check> checks) {
    Set<Reason> broken = new HashSet<>();
    for (Check check : checks) {
      if (check.isFailed()) {
        broken.add(check.reason());
      }
    }
    List<Check> kept = new ArrayList<>();
    for (Check check : checks) {
      if (check.isFailed() || !broken.contains(check.reason())) {
        kept.add(check);
      }
    }
    return List.copyOf(kept);
  }
}
