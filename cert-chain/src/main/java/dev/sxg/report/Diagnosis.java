package dev.sxg.report;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A report, and the failures that deserve a word but do not change its verdict.
 *
 * @param warnings failed checks
 */
public record Diagnosis(Report report, List<Check> warnings) {
  /** Joins the checks that count with those that only advise. */
  public static Diagnosis of(@Nullable String url, List<Check> binding, List<Check> advisory) {
    List<Check> checks = new ArrayList<>(binding);
    advisory.stream().filter(check -> !check.isFailed()).forEach(checks::add);
    return new Diagnosis(
        Report.of(url, checks), advisory.stream().filter(Check::isFailed).toList());
  }

  /** Returns a diagnosis in which the warnings count. */
  public Diagnosis strict() {
    List<Check> checks = new ArrayList<>(report.checks());
    checks.addAll(warnings);
    return of(report.url().orElse(null), checks, List.of());
  }
}
