package dev.sxg.report;

/** The outcome of a verification. Only {@link #VALID} grants trust. */
public enum Verdict {
  /** Every check that counts has passed. */
  VALID,
  /** A check failed. */
  INVALID,
  /** No check failed for certain, but one could not be made. */
  UNDETERMINED;

  /** Returns the verdict on two things together: invalid before undetermined before valid. */
  public Verdict and(Verdict other) {
    return this == VALID || other == INVALID ? other : this;
  }
}
