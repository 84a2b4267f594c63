package dev.sxg.core.internal.verify;

import dev.sxg.cert.internal.support.FileFailures;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Finds and makes failed checks. */
final class FailedChecks {
  private FailedChecks() {}

  static boolean any(List<Check> checks) {
    for (Check check : checks) {
      if (check.isFailed()) {
        return true;
      }
    }
    return false;
  }

  /** A source's own refusal stands; any other trouble means that nothing is known. */
  static List<Check> of(IOException trouble, Reason unavailable, String what, String url) {
    List<Check> failures = new ArrayList<>();
    if (trouble instanceof SxgException refusal) {
      failures.addAll(refusal.report().failures());
    }
    // The draft profile drops the browsers' reasons, which must not leave the load looking good.
    if (failures.stream().anyMatch(check -> !check.reason().isBrowserOnly())) {
      return failures;
    }
    failures.add(
        Check.failed(
                unavailable,
                what + " could not be loaded: " + FileFailures.cause(trouble),
                "try again when it can be fetched, or supply a copy")
            .with("url", url));
    return failures;
  }
}
