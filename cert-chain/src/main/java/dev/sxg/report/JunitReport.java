package dev.sxg.report;

import dev.sxg.report.internal.support.Terminal;
import java.util.List;
import java.util.stream.Collectors;

/** Verdicts as the JUnit XML that CI services show. Each exchange is a test. Not thread-safe. */
public final class JunitReport {
  private final String suite;
  private final StringBuilder cases = new StringBuilder();
  private int tests;
  private int failures;
  private int errors;

  /** Starts a suite of this name. */
  public JunitReport(String suite) {
    this.suite = suite;
  }

  /**
   * Adds a test, which is a failure if the report is invalid and an error if it is undetermined.
   */
  public JunitReport add(String name, Report report) {
    return add(name, new Diagnosis(report, List.of()));
  }

  /** Adds a test, with the warnings as its output. */
  public JunitReport add(String name, Diagnosis diagnosis) {
    Report report = diagnosis.report();
    tests++;
    cases.append(
        "  <testcase classname=\"%s\" name=\"%s\" time=\"0\">\n"
            .formatted(escape(suite), escape(name)));
    if (!report.isValid()) {
      boolean invalid = report.verdict() == Verdict.INVALID;
      failures += invalid ? 1 : 0;
      errors += invalid ? 0 : 1;
      Check first = report.failures().get(0);
      cases.append(
          "    <%1$s type=\"%2$s\" message=\"%2$s: %3$s\">%4$s</%1$s>\n"
              .formatted(
                  invalid ? "failure" : "error",
                  escape(first.reason().code()),
                  escape(first.message()),
                  lines(report.failures())));
    }
    if (!diagnosis.warnings().isEmpty()) {
      cases
          .append("    <system-out>")
          .append(lines(diagnosis.warnings()))
          .append("</system-out>\n");
    }
    cases.append("  </testcase>\n");
    return this;
  }

  /** Returns the document, which is to be stored as UTF-8. */
  public String toXml() {
    return """
        <?xml version="1.0" encoding="UTF-8"?>
        <testsuite name="%s" tests="%s" failures="%s" errors="%s" skipped="0" time="0">
        %s</testsuite>
        """
        .formatted(escape(suite), tests, failures, errors, cases);
  }

  private static String lines(List<Check> checks) {
    return checks.stream().map(JunitReport::escape).collect(Collectors.joining("\n"));
  }

  /** XML has no way to write most control characters, so they are spelled out first. */
  private static String escape(Object text) {
    return Terminal.safe(text)
        .replaceAll("[\\uFFFE\\uFFFF\\p{Cs}]", "?")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
