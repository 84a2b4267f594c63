package dev.sxg.report;

import dev.sxg.report.internal.support.Json;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A verdict and the checks behind it. Immutable.
 *
 * <p>Where an exchange has several signatures, one good signature is enough, so a valid report may
 * list failures of the others. Go by {@link #verdict()}, never by the absence of failures.
 */
public final class Report {
  private final @Nullable String url;
  private final List<Check> checks;
  private final Verdict verdict;

  private Report(@Nullable String url, List<Check> checks) {
    this.url = url;
    this.checks = List.copyOf(checks);
    this.verdict = decide(this.checks);
  }

  /** Returns the report of these checks, about a URL if one is known. */
  public static Report of(@Nullable String url, List<Check> checks) {
    return new Report(url, checks);
  }

  private static Verdict decide(List<Check> checks) {
    Verdict whole = checks.isEmpty() ? Verdict.UNDETERMINED : Verdict.VALID;
    Map<Integer, Verdict> signatures = new HashMap<>();
    for (Check check : checks) {
      Verdict own = Verdict.VALID;
      if (check.isFailed()) {
        own = check.reason().isConclusive() ? Verdict.INVALID : Verdict.UNDETERMINED;
      }
      if (check.signature().isPresent()) {
        signatures.merge(check.signature().getAsInt(), own, Report::worse);
      } else {
        whole = worse(whole, own);
      }
    }
    if (signatures.isEmpty() || signatures.containsValue(Verdict.VALID)) {
      return whole;
    }
    boolean hope = signatures.containsValue(Verdict.UNDETERMINED);
    return worse(whole, hope ? Verdict.UNDETERMINED : Verdict.INVALID);
  }

  private static Verdict worse(Verdict a, Verdict b) {
    return a == Verdict.VALID || b == Verdict.INVALID ? b : a;
  }

  /** Returns the verdict. */
  public Verdict verdict() {
    return verdict;
  }

  /** Returns whether the verdict is {@link Verdict#VALID}. */
  public boolean isValid() {
    return verdict == Verdict.VALID;
  }

  /** Returns the URL that the exchange claims, which is proven only if the report is valid. */
  public Optional<String> url() {
    return Optional.ofNullable(url);
  }

  /** Returns every check, in the order made. */
  public List<Check> checks() {
    return checks;
  }

  /** Returns the checks that failed. */
  public List<Check> failures() {
    return checks.stream().filter(Check::isFailed).toList();
  }

  /** Returns whether a check failed for this reason. */
  public boolean failed(Reason reason) {
    return checks.stream().anyMatch(check -> check.isFailed() && check.reason().equals(reason));
  }

  /** Returns the JSON that the command prints: verdict, url and checks, on one line of ASCII. */
  public String toJson() {
    return Json.line(toMap());
  }

  /** Returns the fields of {@link #toJson()} in a new map, to add to or to embed. */
  public Map<String, @Nullable Object> toMap() {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("verdict", verdict.name().toLowerCase(Locale.ROOT));
    fields.put("url", url);
    fields.put("checks", checks.stream().map(Check::toMap).toList());
    return fields;
  }

  /** Returns the verdict, then each failed or skipped check on a line of its own. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(verdict.name().toLowerCase(Locale.ROOT));
    if (url != null) {
      text.append(' ').append(Check.printable(url));
    }
    for (Check check : checks) {
      if (check.status() != Check.Status.PASSED) {
        text.append(check.isFailed() ? "\n  failed  " : "\n  skipped ").append(check);
      }
    }
    return text.toString();
  }
}
