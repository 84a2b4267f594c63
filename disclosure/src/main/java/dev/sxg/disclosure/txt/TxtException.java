package dev.sxg.disclosure.txt;

import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import java.util.List;

/** A refusal to read a key, or to write or sign a file. */
public final class TxtException extends Exception {
  private static final long serialVersionUID = 1;

  private final transient Findings findings;

  TxtException(List<Finding> errors) {
    super(errors.get(0).message() + "; " + errors.get(0).cure());
    this.findings = new Findings(errors);
  }

  TxtException(Code code, String message, String cure) {
    this(List.of(code.finding(Level.ERROR, Notes.NO_LINE, message, cure)));
  }

  /** The stable code of the first cause. */
  public String code() {
    return findings.all().get(0).code();
  }

  /** Every cause; there is at least one. */
  public Findings findings() {
    return findings;
  }
}
