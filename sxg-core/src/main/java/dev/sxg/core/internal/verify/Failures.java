package dev.sxg.core.internal.verify;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.util.List;

/** Finds and makes failed checks. */
final class Failures {
  private Failures() {}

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
    if (trouble instanceof SxgException refusal) {
      return refusal.report().failures();
    }
    String cause =
        trouble.getMessage() == null ? trouble.getClass().getSimpleName() : trouble.getMessage();
    return List.of(
        Check.failed(
                unavailable,
                what + " could not be loaded: " + cause,
                "try again when it can be fetched, or supply a copy")
            .with("url", url));
  }
}
