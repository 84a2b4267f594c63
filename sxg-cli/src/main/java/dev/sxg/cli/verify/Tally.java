package dev.sxg.cli.verify;

import static dev.sxg.cli.ReportPrinter.word;

import dev.sxg.cert.DevCa;
import dev.sxg.cli.Cause;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.ReportPrinter;
import dev.sxg.report.Check;
import dev.sxg.report.Expiry;
import dev.sxg.report.Report;
import dev.sxg.report.Verdict;
import dev.sxg.report.internal.support.Terminal;
import dev.sxg.site.SiteReport;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The outcomes of a run, taken together. There is at least one. */
record Tally(List<NamedReport> outcomes) {
  long count(Verdict verdict) {
    return outcomes.stream().filter(outcome -> outcome.report().verdict() == verdict).count();
  }

  Verdict verdict() {
    return outcomes.stream().map(one -> one.report().verdict()).reduce(Verdict.VALID, Verdict::and);
  }

  /** Returns when the first valid exchange stops being so. */
  Optional<Expiry> earliestExpiry() {
    return outcomes.stream()
        .flatMap(outcome -> outcome.validUntil().stream())
        .min(Comparator.naturalOrder());
  }

  /** Returns, once each, the checks that valid exchanges went without. */
  List<Check> skipped() {
    Map<String, Check> distinct = new LinkedHashMap<>();
    for (NamedReport outcome : outcomes) {
      for (Check check : outcome.report().checks()) {
        if (outcome.report().isValid() && check.status() == Check.Status.SKIPPED) {
          distinct.putIfAbsent(check.toString(), check);
        }
      }
    }
    return List.copyOf(distinct.values());
  }

  /**
   * Returns whether an exchange fails for a root with the name that {@code --dev} gives its own.
   */
  boolean hasUntrustedDevelopmentCa() {
    for (NamedReport outcome : outcomes) {
      for (Check check : outcome.report().failures()) {
        if (!outcome.report().isValid() && DevCa.isUntrustedIn(check)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns a phrase such as "3 exchanges: 2 valid, 1 invalid". */
  String counts() {
    StringBuilder text = new StringBuilder(ReportPrinter.exchanges(outcomes.size()));
    String separator = ": ";
    for (Verdict verdict : Verdict.values()) {
      if (count(verdict) > 0) {
        text.append(separator).append(count(verdict)).append(' ').append(word(verdict));
        separator = ", ";
      }
    }
    return text.toString();
  }

  /** Prints the verdict and the counts, then what went unchecked and the earliest expiry. */
  void print(PrintWriter out, String target, boolean withCauses) {
    out.println(Terminal.safe(word(verdict()) + "  " + target + "  (" + counts() + ")"));
    if (withCauses) {
      causes().forEach(cause -> ReportPrinter.cause(out, "failed", cause));
    }
    skipped().forEach(check -> ReportPrinter.check(out, check));
    earliestExpiry().ifPresent(end -> out.println("  earliest expiry " + end));
  }

  /** Gives a last hint if one is due. */
  void hint(PrintWriter err) {
    if (hasUntrustedDevelopmentCa()) {
      err.println(
          "That is a development CA; give --dev in the folder where the site was signed,"
              + " or --trust with the root.pem that dev-cert wrote.");
    }
  }

  int exitCode() {
    boolean unreadable =
        outcomes.stream().anyMatch(one -> one.report().failed(SiteReport.UNREADABLE));
    return unreadable ? ExitCode.USAGE : ExitCode.of(verdict());
  }

  /** Returns the origin of the first valid exchange. */
  String origin() {
    return outcomes.stream()
        .map(NamedReport::report)
        .filter(Report::isValid)
        .flatMap(report -> report.url().stream())
        .map(url -> url.substring(0, url.indexOf('/', "https://".length())))
        .findFirst()
        .orElse("");
  }

  /** Returns why the exchanges that are not valid fail. */
  List<Cause> causes() {
    Map<String, List<Check>> failures = new LinkedHashMap<>();
    outcomes.stream()
        .filter(one -> !one.report().isValid())
        .forEach(one -> failures.put(one.name(), one.report().failures()));
    return Cause.group(failures);
  }
}
