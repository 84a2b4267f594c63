package dev.sxg.cli.securitytxt;

import static dev.sxg.cli.ReportPrinter.word;

import dev.sxg.cli.Context;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.JsonLine;
import dev.sxg.cli.findings.FindingsPrinter;
import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.txt.TxtException;
import dev.sxg.disclosure.txt.TxtReport;
import dev.sxg.report.internal.support.Terminal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Prints what only these files have, beside their findings. */
final class TxtPrinter {
  private TxtPrinter() {}

  /** Returns a report's own JSON fields. */
  static JsonLine.Fields fields(@Nullable String file, TxtReport report) {
    return json -> {
      if (file != null) {
        json.writeStringField("file", file);
      }
      json.writeStringField("kind", word(report.kind()));
      json.writeStringField("expires", report.expires().map(Instant::toString).orElse(null));
      json.writeArrayFieldStart("canonical");
      for (String url : report.canonical()) {
        json.writeString(url);
      }
      json.writeEndArray();
      json.writeStringField("signer", report.signer().orElse(null));
    };
  }

  /** Explains a refusal on stderr, and returns the exit code. */
  static int refused(Context context, String subject, TxtException refusal) {
    context.err().println("sxg: refused " + Terminal.safe(subject));
    FindingsPrinter.list(context.err(), refusal.findings());
    return ExitCode.INVALID;
  }

  static void warnings(Context context, TxtReport report) {
    for (Finding finding : report.findings().at(Level.WARNING)) {
      context.warn(finding.code() + ": " + finding.message() + "; " + finding.cure());
    }
  }
}
