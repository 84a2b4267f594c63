package dev.sxg.cli.securitytxt;

import static dev.sxg.cli.ReportPrinter.word;

import dev.sxg.cli.Context;
import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.txt.TxtReport;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Prints what only these files have, beside their findings. */
final class TxtPrinter {
  private TxtPrinter() {}

  /** Returns a report's own JSON fields. */
  static Map<String, ?> fields(@Nullable String file, TxtReport report) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    if (file != null) {
      fields.put("file", file);
    }
    fields.put("kind", word(report.kind()));
    fields.put("expires", report.expires().orElse(null));
    fields.put("canonical", report.canonical());
    fields.put("signer", report.signer().orElse(null));
    return fields;
  }

  static void warnings(Context context, TxtReport report) {
    for (Finding finding : report.findings().at(Level.WARNING)) {
      context.warn(finding.code() + ": " + finding.message() + "; " + finding.cure());
    }
  }
}
