package dev.sxg.cli.verify;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Expect;
import dev.sxg.core.ValidityData;
import dev.sxg.core.ValiditySource;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.report.Verdict;
import dev.sxg.site.internal.sign.Preview;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One try at refreshing an exchange, which where there is no news falls back on verifying it. */
final class Refresh {
  private final Judge judge;
  private final ValiditySource source;
  private final Expect expect;
  private @Nullable ValidityData update;

  /** How it went, and the validity data that told of a newer version, if any did. */
  record Result(Outcome outcome, boolean refreshed, @Nullable ValidityData update) {}

  Refresh(Judge judge, ValiditySource source, Expect expect) {
    this.judge = judge;
    this.source = source;
    this.expect = expect;
  }

  /** Writes the exchange, refreshed or as it was; keep it only if the outcome is valid. */
  Result run(String name, InputStream exchange, OutputStream out) throws IOException {
    BufferedInputStream in = new BufferedInputStream(exchange);
    Preview preview = Preview.of(in);
    try {
      Frame frame = Frame.read(in);
      byte[] head = frame.toBytes();
      judge.requireSoundOptions();
      ValiditySource asked =
          source instanceof LocalValidity local ? local.forExchange(frame) : source;
      try {
        ExchangeHead fresh =
            judge.verifier().refresh(Judge.rejoin(head, in), expect, url -> load(asked, url), out);
        Outcome outcome = outcome(name, fresh, reportOn(fresh), preview);
        return new Result(outcome, outcome.report().isValid(), update);
      } catch (SxgException e) {
        if (!e.report().failures().stream().allMatch(Refresh::isNoNews)) {
          throw e;
        }
        // Only the head has been read so far, and nothing written.
        Report report = keep(Judge.rejoin(head, in), out, e.report());
        ExchangeHead old = ExchangeHead.read(new ByteArrayInputStream(head));
        return new Result(outcome(name, old, report, preview), false, update);
      }
    } catch (SxgException e) {
      return new Result(Outcome.of(name, judge.amend(e.report())), false, update);
    }
  }

  private static boolean isNoNews(Check failure) {
    return failure.reason().equals(Reason.VALIDITY_NO_NEWS);
  }

  private ValidityData load(ValiditySource asked, String url) throws IOException {
    ValidityData data = asked.load(url);
    if (data.hasUpdate()) {
      update = data;
    }
    return data;
  }

  /** Refreshing has proven the payload, but gives no report, so the head is judged once more. */
  private Report reportOn(ExchangeHead fresh) {
    Report head = judge.verifier().verify(fresh.encoded(), expect);
    List<Check> checks = new ArrayList<>(head.checks());
    checks.removeIf(check -> check.reason().equals(Reason.PAYLOAD_MISMATCH));
    checks.add(Check.passed(Reason.PAYLOAD_MISMATCH));
    return Report.of(fresh.url(), checks);
  }

  private Report keep(InputStream in, OutputStream out, Report noNews) throws IOException {
    InputStream copying =
        new FilterInputStream(in) {
          @Override
          public int read(byte[] target, int offset, int length) throws IOException {
            int count = super.read(target, offset, length);
            out.write(target, offset, Math.max(count, 0));
            return count;
          }
        };
    Report report = judge.verifier().verify(copying, expect);
    if (report.isValid()) {
      return report;
    }
    List<Check> checks = new ArrayList<>(report.checks());
    // An exchange that could not be judged is not made invalid by a want of news.
    if (report.verdict() == Verdict.INVALID) {
      checks.addAll(noNews.failures());
    }
    return Report.of(report.url().orElse(null), checks);
  }

  private Outcome outcome(String name, ExchangeHead head, Report verified, Preview preview)
      throws SxgException {
    Report report = verified;
    if (verified.isValid()) {
      List<Check> checks = new ArrayList<>(verified.checks());
      checks.addAll(preview.checks());
      report = Report.of(head.url(), checks);
    }
    return new Outcome(name, judge.amend(report), Expiry.of(head, report, judge.chains), Map.of());
  }
}
