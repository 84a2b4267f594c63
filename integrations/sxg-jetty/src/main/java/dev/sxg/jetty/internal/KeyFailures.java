package dev.sxg.jetty.internal;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;

/** Reports a key that did not sign. */
public final class KeyFailures {
  private KeyFailures() {}

  public static Check of(String why) {
    return Check.failed(
        Reason.KEY_FAILED,
        "the key did not sign: " + why,
        "see that its token or service can be reached");
  }

  /** The client of a remote key may throw anything, with a message that quotes a secret. */
  public static Check of(RuntimeException thrown) {
    return of(thrown.getClass().getName());
  }
}
