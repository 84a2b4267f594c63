package dev.sxg.cli;

import dev.sxg.report.Verdict;

/** The exit codes, which scripts rely on. */
public final class ExitCode {
  /** Done, or valid. */
  public static final int OK = 0;

  /** Invalid, or refused. */
  public static final int INVALID = 1;

  /** Wrong usage, or a file that can't be read or written. */
  public static final int USAGE = 2;

  /** No verdict could be reached. */
  public static final int UNDETERMINED = 3;

  private ExitCode() {}

  public static int of(Verdict verdict) {
    return switch (verdict) {
      case VALID -> OK;
      case INVALID -> INVALID;
      case UNDETERMINED -> UNDETERMINED;
    };
  }

  /** Returns the code of a run over two inputs: usage, then invalid, then undetermined. */
  public static int worse(int a, int b) {
    if (a == USAGE || b == USAGE) {
      return USAGE;
    }
    return a == INVALID || b == INVALID ? INVALID : Math.max(a, b);
  }
}
