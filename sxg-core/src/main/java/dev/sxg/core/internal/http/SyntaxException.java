package dev.sxg.core.internal.http;

/** A header value breaks its grammar. The message says how and where. */
public final class SyntaxException extends Exception {
  private static final long serialVersionUID = 1L;

  SyntaxException(String problem, int offset) {
    super(problem + " at character " + (offset + 1));
  }
}
