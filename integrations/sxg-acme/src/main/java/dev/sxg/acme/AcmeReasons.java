package dev.sxg.acme;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.time.Instant;

/** Why no certificate was had. Faults of the certificate itself have the verifier's codes. */
final class AcmeReasons {
  static final Reason REFUSED = Reason.of("acme.refused", "ACME", "The CA accepts the request");
  static final Reason CHALLENGE =
      Reason.of("acme.challenge", "ACME", "Control of each host is shown to the CA");
  static final Reason UNAVAILABLE =
      Reason.inconclusive("acme.unavailable", "ACME", "The CA answers, and in time");
  static final Reason MALFORMED =
      Reason.inconclusive("acme.malformed", "ACME", "The CA's answer is ACME");
  static final Reason RETRY_LATER =
      Reason.inconclusive("acme.retry-later", "ACME", "The CA has not asked for a pause");

  private AcmeReasons() {}

  static SxgException retryLater(Instant when, String words) {
    return new SxgException(
        Check.failed(
                RETRY_LATER,
                "the CA is not to be asked again before " + when + ": " + words,
                "run this again then; an order that is under way is kept")
            .with("retry-after", when));
  }
}
