package dev.sxg.cert;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.function.Consumer;

/** Tells the log and a listener of a keeper's problems, once for each change. */
final class ProblemLog {

  private final Consumer<List<Check>> listener;
  private List<Reason> reported = List.of();
  private boolean couldSign = true;

  ProblemLog(Consumer<List<Check>> listener) {

    this.listener = listener;
  }

  /** Goes by reasons, as messages quote the time. A warning that comes true is news again. */
  synchronized void reportChange(CertificateKeeper keeper) {
    boolean canSign = keeper.current().isPresent();
    List<Check> problems = keeper.problems();
    List<Reason> before = couldSign && !canSign ? List.of() : reported;
    couldSign = canSign;
    reported = problems.stream().map(Check::reason).toList();
    if (reported.equals(before)) {
      return;
    }
    if (problems.isEmpty()) {
      logger().log(Level.INFO, "the certificate has no more problems");
    }
    for (Check problem : problems) {
      if (!before.contains(problem.reason())) {
        logger()
            .log(
                problem.reason().equals(Reason.OCSP_REVOKED) ? Level.ERROR : Level.WARNING,
                problem.toString());
      }
    }
    try {
      listener.accept(problems);
    } catch (RuntimeException e) {
      unexpected(e);
    }
  }

  static void unexpected(RuntimeException e) {
    logger().log(Level.ERROR, "the upkeep of the certificate met an error, and goes on", e);
  }

  private static System.Logger logger() {
    return System.getLogger(CertificateKeeper.class.getName());
  }
}
