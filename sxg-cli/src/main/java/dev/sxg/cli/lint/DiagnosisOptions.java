package dev.sxg.cli.lint;

import dev.sxg.cli.ExitCode;
import dev.sxg.cli.JsonLine;
import dev.sxg.cli.ReportPrinter;
import dev.sxg.report.Check;
import dev.sxg.report.Diagnosis;
import dev.sxg.report.Report;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Set;
import picocli.CommandLine.Option;

/** How lint and doctor show what they found. */
public final class DiagnosisOptions {
  @Option(names = "--strict", description = "Count warnings as failures.")
  private boolean strict;

  @Option(names = "--json", description = "Print one JSON object a line.")
  private boolean json;

  boolean isJson() {
    return json;
  }

  /**
   * Prints a diagnosis, and returns its exit code.
   *
   * @param shown which checks the text lists besides failures and warnings
   */
  public int print(PrintWriter out, Diagnosis found, String file, Set<Check.Status> shown)
      throws IOException {
    Diagnosis diagnosis = strict ? found.strict() : found;
    Report report = diagnosis.report();
    if (json) {
      JsonLine.print(
          out,
          line -> {
            ReportPrinter.fields(line, report, file);
            ReportPrinter.array(line, "warnings", diagnosis.warnings());
          });
    } else {
      ReportPrinter.verdict(out, report, file);
      ReportPrinter.checks(out, report, Check.Status.FAILED);
      diagnosis.warnings().forEach(warning -> ReportPrinter.check(out, "warning", warning));
      shown.forEach(status -> ReportPrinter.checks(out, report, status));
    }
    return ExitCode.of(report.verdict());
  }
}
