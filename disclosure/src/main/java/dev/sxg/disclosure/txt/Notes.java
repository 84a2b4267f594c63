package dev.sxg.disclosure.txt;

import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Collects the findings of one check. */
final class Notes {
  static final int NO_LINE = 0;
  private static final int QUOTED_CHARACTERS = 100;

  private final List<Finding> findings = new ArrayList<>();

  void add(Finding finding) {
    findings.add(finding);
  }

  void error(Code code, int line, String message, String cure) {
    add(code.finding(Level.ERROR, line, message, cure));
  }

  /** For a cause that tends to mark many lines, such as an editor's setting. */
  void errorOnce(Code code, int line, String message, String cure) {
    if (!has(code)) {
      error(code, line, message, cure);
    }
  }

  void warning(Code code, int line, String message, String cure) {
    add(code.finding(Level.WARNING, line, message, cure));
  }

  void info(Code code, int line, String message, String cure) {
    add(code.finding(Level.INFO, line, message, cure));
  }

  void notChecked(Code code, int line, String message, String cure) {
    add(code.finding(Level.NOT_CHECKED, line, message, cure));
  }

  boolean has(Code code) {
    String id = code.id();
    return findings.stream().anyMatch(finding -> finding.code().equals(id));
  }

  boolean hasError() {
    return findings.stream().anyMatch(finding -> finding.level() == Level.ERROR);
  }

  /** In the order of the lines, with those about the whole file last. */
  Findings findings() {
    Comparator<Finding> byLine =
        Comparator.comparingInt(finding -> finding.location().line().orElse(Integer.MAX_VALUE));
    return new Findings(findings.stream().sorted(byLine).toList());
  }

  static String quote(String text) {
    if (text.codePointCount(0, text.length()) <= QUOTED_CHARACTERS) {
      return '"' + text + '"';
    }
    return '"' + text.substring(0, text.offsetByCodePoints(0, QUOTED_CHARACTERS)) + "...\"";
  }
}
