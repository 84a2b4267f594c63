package dev.sxg.disclosure.csaf;

import dev.sxg.disclosure.Findings;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What {@link CsafChecker} found in one document. Immutable. */
public final class CsafReport {
  private final Findings findings;
  private final @Nullable Dialect dialect;

  CsafReport(Findings findings, @Nullable Dialect dialect) {
    this.findings = findings;
    this.dialect = dialect;
  }

  /**
   * The findings, each with a JSON pointer. A test of section 6 has its number as its code. After
   * 100 of one code and level, one last finding counts the rest.
   */
  public Findings findings() {
    return findings;
  }

  /** The form as which the document was checked; empty for unreadable JSON or another version. */
  public Optional<Dialect> dialect() {
    return Optional.ofNullable(dialect);
  }
}
