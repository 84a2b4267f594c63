package dev.sxg.cli;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One reason for which a folder's files fail, with how many do and the first few of them. */
public final class Cause {
  private static final int EXAMPLES = 3;

  private final Reason reason;
  private final Map<String, Check> examples = new LinkedHashMap<>();
  private final Set<String> cures = new LinkedHashSet<>();
  private int files;

  private Cause(Reason reason) {
    this.reason = reason;
  }

  /** Groups the failures of each file by their reason, the most common first. */
  public static List<Cause> group(Map<String, List<Check>> failuresByFile) {
    Map<Reason, Cause> causes = new LinkedHashMap<>();
    failuresByFile.forEach(
        (file, failures) -> {
          Set<Reason> counted = new HashSet<>();
          for (Check failure : failures) {
            if (counted.add(failure.reason())) {
              causes.computeIfAbsent(failure.reason(), Cause::new).add(file, failure);
            }
          }
        });
    return causes.values().stream().sorted(Comparator.comparing(cause -> -cause.files)).toList();
  }

  private void add(String file, Check failure) {
    if (++files <= EXAMPLES) {
      examples.put(file, failure);
    }
    if (cures.size() < EXAMPLES && !failure.cure().isEmpty()) {
      cures.add(failure.cure());
    }
  }

  public Reason reason() {
    return reason;
  }

  public int files() {
    return files;
  }

  /** Returns the first few failures, by the names of their files. */
  public Map<String, Check> examples() {
    return examples;
  }

  public Set<String> cures() {
    return cures;
  }
}
