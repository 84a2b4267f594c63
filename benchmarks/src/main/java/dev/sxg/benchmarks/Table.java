package dev.sxg.benchmarks;

import java.io.PrintStream;
import java.util.Locale;

/** Prints a Markdown table, each row as soon as it is measured. */
final class Table {
  private static final String ROW = "| %-44s | %8s | %-14s | %-14s | %s |%n";

  private final PrintStream out;
  private boolean missed;

  /** A limit that must hold, and a harder one to aim for. */
  record Target(double must, double aim, boolean higherIsBetter, String format) {
    static Target atLeast(double must, double aim, String format) {
      return new Target(must, aim, true, format);
    }

    static Target atMost(double must, double aim, String format) {
      return new Target(must, aim, false, format);
    }

    boolean meets(double value, double limit) {
      return higherIsBetter ? value >= limit : value <= limit;
    }
  }

  Table(PrintStream out) {
    this.out = out;
    out.printf(ROW, "Work", "Result", "Must", "Aim", "Measured");
    out.println("|---|--:|---|---|---|");
  }

  static String text(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  void add(String work, double value, Target target, String measured) {
    missed |= !target.meets(value, target.must());
    out.printf(
        ROW,
        work,
        text(target.format(), value),
        judge(value, target.must(), target),
        target.aim() == target.must() ? "" : judge(value, target.aim(), target),
        measured);
  }

  boolean missedAMust() {
    return missed;
  }

  private static String judge(double value, double limit, Target target) {
    return text(target.format(), limit) + (target.meets(value, limit) ? " met" : " missed");
  }
}
