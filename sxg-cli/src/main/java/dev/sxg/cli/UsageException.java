package dev.sxg.cli;

/** Wrong usage that the parser can't see. The message gives the cause, then the cure. */
public final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UsageException(String message) {
    super(message);
  }
}
