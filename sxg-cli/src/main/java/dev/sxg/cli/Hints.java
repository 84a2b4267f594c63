package dev.sxg.cli;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import java.util.HashMap;
import java.util.Map;

/** What a command adds to the library's cures: the flags and commands that carry them out. */
public final class Hints {
  /** The hints that suit every command. */
  public static final Hints COMMON =
      new Hints(Map.of())
          .with(Reason.FETCH_REFUSED, "use --allow-private")
          .with(Reason.CHAIN_MALFORMED, "`sxg chain` makes one")
          .with(Reason.CHAIN_EMPTY, "`sxg chain` makes one")
          .with(Reason.CHAIN_MISPLACED_OCSP, "`sxg chain` makes one")
          .with(Reason.OCSP_EXPIRED, "`sxg chain` fetches one")
          .with(Reason.OCSP_MALFORMED, "`sxg chain` fetches one")
          .with(Reason.OCSP_MISSING, "`sxg chain` fetches one")
          .with(Reason.OCSP_OTHER_CERTIFICATE, "`sxg chain` fetches one")
          .with(Reason.OCSP_PRODUCED_AT, "`sxg chain` fetches one")
          .with(Reason.OCSP_RESPONDER, "`sxg chain` fetches one")
          .with(Reason.OCSP_SIGNATURE, "`sxg chain` fetches one")
          .with(Reason.OCSP_UNAVAILABLE, "to sign or to make a chain, give it with --ocsp")
          .with(Reason.OCSP_LIFETIME, "for `openssl ocsp`, that is -ndays 6")
          .with(Reason.SCT_IN_OCSP, "`sxg chain --sct` adds SCTs")
          .with(Reason.SCT_POLICY, "`sxg chain --sct` adds SCTs")
          .with(Reason.CHAIN_MISSING_ISSUER, "for tests, `sxg dev-cert` makes a whole chain")
          .with(Reason.SCT_LOGS_UNAVAILABLE, "use --ct-logs FILE, or --skip-ct");

  private final Map<Reason, String> byReason;

  private Hints(Map<Reason, String> byReason) {
    this.byReason = byReason;
  }

  /** Returns these hints and one more, which replaces any other for its reason. */
  public Hints with(Reason reason, String hint) {
    Map<Reason, String> more = new HashMap<>(byReason);
    more.put(reason, hint);
    return new Hints(more);
  }

  /** Returns a check as the command shows it. Only the cure of a failure differs. */
  public Check addTo(Check check) {
    String hint = check.isFailed() ? byReason.get(check.reason()) : null;
    if (hint == null) {
      return check;
    }
    return check.withCure(check.cure().isEmpty() ? hint : check.cure() + " (" + hint + ")");
  }

  /** Returns a report as the command shows it. Only the cures differ. */
  public Report addTo(Report report) {
    return Report.of(
        report.url().orElse(null),
        report.checks().stream().map(this::addTo).toList(),
        report.expiries());
  }
}
