package dev.sxg.site;

import dev.sxg.cert.internal.support.FileFailures;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.Verdict;
import dev.sxg.report.internal.support.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The reports on a folder's exchanges, taken together. Immutable. */
public final class SiteReport {
  /** The folder holds an exchange. */
  public static final Reason EMPTY =
      Reason.of("folder.empty", "folder", "The folder holds an exchange");

  /** The file could be read. */
  public static final Reason UNREADABLE =
      Reason.inconclusive("folder.unreadable", "folder", "The file could be read");

  private final Map<Path, Report> reports;

  SiteReport(Map<Path, Report> reports) {
    this.reports = Collections.unmodifiableMap(reports);
  }

  /** Returns each file's report, in the order of the names. An empty folder has one of its own. */
  public Map<Path, Report> reports() {
    return reports;
  }

  /** Returns the worst of the verdicts. */
  public Verdict verdict() {
    return reports.values().stream().map(Report::verdict).reduce(Verdict.VALID, Verdict::and);
  }

  /** Returns whether every exchange is valid. */
  public boolean isValid() {
    return verdict() == Verdict.VALID;
  }

  /** Returns when the first of the valid exchanges stops being so. */
  public Optional<Instant> validUntil() {
    return reports.values().stream()
        .flatMap(report -> report.validUntil().stream())
        .min(Comparator.naturalOrder());
  }

  /** Returns the verdict, then each file that is not valid with its report. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(verdict().name().toLowerCase(Locale.ROOT));
    reports.forEach(
        (file, report) -> {
          if (!report.isValid()) {
            text.append('\n').append(Terminal.safe(file)).append(": ").append(report);
          }
        });
    return text.toString();
  }

  static Report unreadable(IOException failure) {
    return Report.of(
        null, List.of(Check.failed(UNREADABLE, FileFailures.causeAndCure(failure), "")));
  }
}
