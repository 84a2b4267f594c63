package dev.sxg.cli;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.internal.support.Terminal;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A report as text for people, or as a line of JSON for programs. */
public final class ReportPrinter {
  private static final String INDENT = "          ";

  private ReportPrinter() {}

  /** Prints the verdict and URL, the failures, the checks skipped and, if verbose, those passed. */
  public static void text(PrintWriter out, Report report, @Nullable String file, boolean verbose) {
    verdict(out, report, file);
    checks(out, report, Check.Status.FAILED);
    checks(out, report, Check.Status.SKIPPED);
    if (verbose) {
      checks(out, report, Check.Status.PASSED);
    }
  }

  /** Prints the one line that gives the verdict. */
  public static void verdict(PrintWriter out, Report report, @Nullable String file) {
    StringBuilder head = new StringBuilder(word(report.verdict()));
    if (report.url().isPresent()) {
      head.append("  ").append(report.url().get());
    }
    if (file != null) {
      head.append(report.url().isPresent() ? "  (" + file + ")" : "  " + file);
    }
    out.println(Terminal.safe(head));
  }

  /** Prints the checks of one status. */
  public static void checks(PrintWriter out, Report report, Check.Status status) {
    for (Check check : report.checks()) {
      if (check.status() == status) {
        check(out, check);
      }
    }
  }

  /** Prints one check, indented, with its code, section, values and cure. */
  public static void check(PrintWriter out, Check check) {
    check(out, word(check.status()), check);
  }

  /** Prints one check under another word than its status. */
  public static void check(PrintWriter out, String label, Check check) {
    Reason reason = check.reason();
    String source =
        source(reason)
            + (check.signature().isPresent() ? ", signature " + check.signature().getAsInt() : "");
    // A code names the fault, so after "passed" it would read backwards.
    String text =
        check.status() == Check.Status.PASSED
            ? check.message() + " (" + reason + ", " + source + ")"
            : reason + " (" + source + "): " + check.message();
    out.println(labelled(label, text));
    for (Map.Entry<String, String> value : check.values().entrySet()) {
      out.println(Terminal.safe(INDENT + value.getKey() + ": " + value.getValue()));
    }
    if (!check.cure().isEmpty()) {
      out.println(Terminal.safe(INDENT + "to fix: " + check.cure()));
    }
  }

  /** Prints one cause of a folder's failures, with its count, examples and cure. */
  public static void cause(PrintWriter out, String label, Cause cause) {
    out.println(
        labelled(
            label,
            cause.reason() + " (" + source(cause.reason()) + ") in " + exchanges(cause.files())));
    cause
        .examples()
        .forEach(
            (file, check) -> out.println(Terminal.safe(INDENT + file + ": " + check.message())));
    if (cause.files() > cause.examples().size()) {
      out.println(
          INDENT
              + "and "
              + (cause.files() - cause.examples().size())
              + " more, which --verbose lists");
    }
    cause.cures().forEach(cure -> out.println(Terminal.safe(INDENT + "to fix: " + cure)));
  }

  /** Returns a phrase such as "3 exchanges". */
  public static String exchanges(long count) {
    return count + (count == 1 ? " exchange" : " exchanges");
  }

  private static String labelled(String label, String text) {
    return Terminal.safe("  " + label + " ".repeat(INDENT.length() - 2 - label.length()) + text);
  }

  private static String source(Reason reason) {
    String section = reason.section();
    return !section.isEmpty() && Character.isDigit(section.charAt(0))
        ? "section " + section
        : section;
  }

  /** Returns the report's JSON fields, with the name of its file if it has one. */
  public static Map<String, @Nullable Object> fields(Report report, @Nullable String file) {
    Map<String, @Nullable Object> fields = report.toMap();
    if (file != null) {
      fields.put("file", file);
    }
    return fields;
  }

  /** Returns the word that reports use for a constant. */
  public static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
