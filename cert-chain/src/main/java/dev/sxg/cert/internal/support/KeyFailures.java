package dev.sxg.cert.internal.support;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.util.Set;

/** Reports a key that did not sign. */
public final class KeyFailures {
  private static final Set<Reason> REASONS =
      Set.of(
          Reason.KEY_FAILED,
          Reason.KEY_MISMATCH,
          Reason.KEY_PASSPHRASE,
          Reason.KEY_TYPE,
          Reason.KEY_UNREADABLE);

  private KeyFailures() {}

  /** Returns whether a refusal is the key's fault. */
  public static boolean includes(Reason reason) {
    return REASONS.contains(reason);
  }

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
