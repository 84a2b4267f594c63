package dev.sxg.disclosure.csaf.internal.rules;

import dev.sxg.disclosure.csaf.internal.json.Value;
import java.util.regex.Pattern;

/** Tells a range of versions from a version, for test 6.1.31. */
public final class VersionRanges {
  private static final String WORD = "(?:after|all|before|earlier|later|prior|versions)";

  // A word that is joined to a name does not count: the standard's cases accept "after-eight".
  private static final Pattern RANGE =
      Pattern.compile(
          "[<>\u2264\u2265]|(?<![\\p{L}\\p{N}])(?:(?<![\\p{L}\\p{N}][-_.])"
              + WORD
              + "(?![-_.][\\p{L}\\p{N}])|(?:and|or|all)[-_]"
              + WORD
              + "|prior[-_]to)(?![\\p{L}\\p{N}])",
          Pattern.CASE_INSENSITIVE);

  private VersionRanges() {}

  /** Whether a branch calls itself a version but names a range. */
  public static boolean isMislabelled(Value branch) {
    return branch.get("category").is("product_version")
        && RANGE.matcher(branch.get("name").text()).find();
  }
}
