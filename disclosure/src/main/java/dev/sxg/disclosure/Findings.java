package dev.sxg.disclosure;

import java.util.List;

/**
 * The immutable result of checking one document.
 *
 * @param all the findings, in the order in which they were made
 */
public record Findings(List<Finding> all) {
  /** Copies the list. */
  public Findings {
    all = List.copyOf(all);
  }

  /** Whether there is no error. Parts may have gone unchecked: see {@link #isStrictlyValid}. */
  public boolean isValid() {
    return at(Level.ERROR).isEmpty();
  }

  /** Whether there is no error and no warning, and nothing went unchecked. */
  public boolean isStrictlyValid() {
    return all.stream().allMatch(finding -> finding.level() == Level.INFO);
  }

  /** The findings of one level. */
  public List<Finding> at(Level level) {
    return all.stream().filter(finding -> finding.level() == level).toList();
  }

  /** Whether any finding has this code. */
  public boolean has(String code) {
    return all.stream().anyMatch(finding -> finding.code().equals(code));
  }
}
