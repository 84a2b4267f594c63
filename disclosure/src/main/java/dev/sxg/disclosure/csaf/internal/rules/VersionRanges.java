package dev.sxg.disclosure.csaf.internal.rules;

import dev.sxg.disclosure.csaf.internal.json.Value;
import java.util.regex.Pattern;

/** Tells a range of versions from a version, for test 6.1.31. */
public final class VersionRanges {
  // A word counts only on its own: the standard's cases accept the version "after-eight".
  private static final Pattern RANGE =
      Pattern.compile(
          "[<>]|(?<![^\\s\\p{Z}(\\[,;])(?:after|all|before|earlier|later|prior|versions)"
              + "[)\\].,;:]*+(?![^\\s\\p{Z}])",
          Pattern.CASE_INSENSITIVE);

  private VersionRanges() {}

  /** Whether a branch calls itself a version but names a range. */
  public static boolean isMislabelled(Value branch) {
    return branch.get("category").is("product_version")
        && RANGE.matcher(branch.get("name").text()).find();
  }
}
