package dev.sxg.report;

import dev.sxg.report.internal.support.Json;
import java.time.Instant;
import java.util.Comparator;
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
  private final List<Expiry> expiries;
  private final Verdict verdict;

  private Report(@Nullable String url, List<Check> checks, List<Expiry> expiries) {
    this.url = url;
    this.expiries = List.copyOf(expiries);
    this.checks = List.copyOf(checks);
    this.verdict = decide(this.checks);
  }

  /** Returns the report of these checks, about a URL if one is known. */
  public static Report of(@Nullable String url, List<Check> checks) {
    return new Report(url, checks, List.of());
  }

  /** Returns the report on an exchange, with the ends of the things that it rests on. */
  public static Report of(@Nullable String url, List<Check> checks, List<Expiry> expiries) {
    return new Report(url, checks, expiries);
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
        signatures.merge(check.signature().getAsInt(), own, Verdict::and);
      } else {
        whole = whole.and(own);
      }
    }
    if (signatures.isEmpty() || signatures.containsValue(Verdict.VALID)) {
      return whole;
    }
    boolean hope = signatures.containsValue(Verdict.UNDETERMINED);
    return whole.and(hope ? Verdict.UNDETERMINED : Verdict.INVALID);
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

  /**
   * Returns when the accepted signature, its OCSP answer and its certificate end, as far as they
   * are known. Unless the report is valid, these are the first signature's, and mere claims.
   */
  public List<Expiry> expiries() {
    return expiries;
  }

  /** Returns when a valid exchange stops being valid: the first of its {@link #expiries()}. */
  public Optional<Instant> validUntil() {
    return isValid()
        ? expiries.stream().map(Expiry::at).min(Comparator.naturalOrder())
        : Optional.empty();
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

  /** Returns the JSON that the command prints, on one line of ASCII. */
  public String toJson() {
    return Json.line(toMap());
  }

  /** Returns the fields of {@link #toJson()} in a new map, to add to or to embed. */
  public Map<String, @Nullable Object> toMap() {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("verdict", verdict.name().toLowerCase(Locale.ROOT));
    fields.put("url", url);
    fields.put("checks", checks.stream().map(Check::toMap).toList());
    for (Expiry expiry : expiries) {
      if (expiry.part() == Expiry.Part.SIGNATURE) {
        fields.put("expires", expiry.at().toString());
        fields.put("validUntil", validUntil().map(Instant::toString).orElse(null));
      }
    }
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
