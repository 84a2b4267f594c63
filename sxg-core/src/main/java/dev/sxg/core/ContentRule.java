package dev.sxg.core;

import dev.sxg.report.Check;
import java.util.List;

/**
 * A rule on what a payload says, which becomes part of the verdict through {@link
 * Expect#withContentRule}. Implementations must be thread-safe.
 */
public interface ContentRule {
  /** Returns how much of this URL's payload the rule needs in memory, or 0 if it does not apply. */
  int bytesNeeded(String url);

  /** Checks the proven start of a payload whose head is valid. */
  List<Check> check(String url, byte[] start);
}
