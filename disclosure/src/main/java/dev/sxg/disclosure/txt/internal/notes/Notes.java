package dev.sxg.disclosure.txt.internal.notes;

import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Collects the findings of one check. */
public final class Notes {
  public static final int NO_LINE = 0;

  private final List<Finding> findings = new ArrayList<>();

  public void add(Finding finding) {
    findings.add(finding);
  }

  public void error(Code code, int line, String message, String cure) {
    add(code.finding(Level.ERROR, line, message, cure));
  }

  /** For a cause that tends to mark many lines, such as an editor's setting. */
  public void errorOnce(Code code, int line, String message, String cure) {
    if (!has(code)) {
      error(code, line, message, cure);
    }
  }

  public void warning(Code code, int line, String message, String cure) {
    add(code.finding(Level.WARNING, line, message, cure));
  }

  public void info(Code code, int line, String message, String cure) {
    add(code.finding(Level.INFO, line, message, cure));
  }

  public void notChecked(Code code, int line, String message, String cure) {
    add(code.finding(Level.NOT_CHECKED, line, message, cure));
  }

  /** Takes back findings that turn out to be mere effects of another cause. */
  public void withdraw(Code... codes) {
    for (Code code : codes) {
      String id = code.id();
      findings.removeIf(finding -> finding.code().equals(id));
    }
  }

  public boolean has(Code code) {
    String id = code.id();
    return findings.stream().anyMatch(finding -> finding.code().equals(id));
  }

  public boolean hasError() {
    return findings.stream().anyMatch(finding -> finding.level() == Level.ERROR);
  }

  /** In the order of the lines, with those about the whole file last. */
  public Findings findings() {
    Comparator<Finding> byLine =
        Comparator.comparingInt(finding -> finding.location().line().orElse(Integer.MAX_VALUE));
    return new Findings(findings.stream().sorted(byLine).toList());
  }
}
