package dev.sxg.cli.securitytxt;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sxg.cli.Context;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.JsonLine;
import dev.sxg.cli.Terminal;
import dev.sxg.cli.findings.FindingsPrinter;
import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.txt.TxtException;
import dev.sxg.disclosure.txt.TxtReport;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.Locale;

/** Prints reports, which unlike plain findings may be undetermined. */
final class TxtPrinter {
  private TxtPrinter() {}

  static void text(PrintWriter out, String name, TxtReport report, boolean strict) {
    if (report.isUndetermined()) {
      out.println(Terminal.safe(name) + ": undetermined");
      FindingsPrinter.list(out, report.findings());
    } else {
      FindingsPrinter.text(out, name, report.findings(), strict);
    }
  }

  /** Prints one line, in which the field {@code source} holds the name. */
  static void json(PrintWriter out, String source, String name, TxtReport report, boolean strict)
      throws IOException {
    JsonLine.Fields own =
        json -> {
          json.writeStringField(source, name);
          json.writeStringField("kind", report.kind().name().toLowerCase(Locale.ROOT));
          json.writeStringField("expires", report.expires().map(Instant::toString).orElse(null));
          json.writeArrayFieldStart("canonical");
          for (String url : report.canonical()) {
            json.writeString(url);
          }
          json.writeEndArray();
          json.writeStringField("signer", report.signer().orElse(null));
        };
    if (report.isUndetermined()) {
      JsonLine.print(out, json -> undetermined(json, own, report));
    } else {
      FindingsPrinter.json(out, report.findings(), strict, own);
    }
  }

  private static void undetermined(JsonGenerator json, JsonLine.Fields own, TxtReport report)
      throws IOException {
    own.write(json);
    json.writeStringField("verdict", "undetermined");
    json.writeArrayFieldStart("findings");
    for (Finding finding : report.findings().all()) {
      json.writeStartObject();
      json.writeStringField("code", finding.code());
      json.writeStringField("level", finding.level().name().toLowerCase(Locale.ROOT));
      json.writeStringField("message", finding.message());
      json.writeStringField("cure", finding.cure());
      json.writeEndObject();
    }
    json.writeEndArray();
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
