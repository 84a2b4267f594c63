package dev.sxg.cli.lint;

import dev.sxg.cli.ExitCode;
import dev.sxg.cli.ReportPrinter;
import dev.sxg.report.Check;
import dev.sxg.report.Diagnosis;
import dev.sxg.report.Report;
import dev.sxg.report.internal.support.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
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

  Diagnosis judge(Diagnosis found) {
    return strict ? found.strict() : found;
  }

  /**
   * Prints a diagnosis, and returns its exit code.
   *
   * @param shown which checks the text lists besides failures and warnings
   */
  public int print(PrintWriter out, Diagnosis found, String file, Set<Check.Status> shown)
      throws IOException {
    Diagnosis diagnosis = judge(found);
    Report report = diagnosis.report();
    if (json) {
      Map<String, @Nullable Object> fields = ReportPrinter.fields(report, file);
      fields.put("warnings", diagnosis.warnings().stream().map(Check::toMap).toList());
      out.println(Json.line(fields));
    } else {
      ReportPrinter.verdict(out, report, file);
      ReportPrinter.checks(out, report, Check.Status.FAILED);
      diagnosis.warnings().forEach(warning -> ReportPrinter.check(out, "warning", warning));
      shown.forEach(status -> ReportPrinter.checks(out, report, status));
    }
    return ExitCode.of(report.verdict());
  }
}
