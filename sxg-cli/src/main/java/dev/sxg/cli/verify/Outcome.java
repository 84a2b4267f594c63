package dev.sxg.cli.verify;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sxg.cli.ReportPrinter;
import dev.sxg.report.Report;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * How one input fared. Unless the report is valid, the expiries and headers are mere claims.
 *
 * @param name the file or URL, as the user would name it
 * @param headers the start of the signed headers, for display
 */
record Outcome(String name, Report report, List<Expiry> expiries, Map<String, String> headers) {
  static Outcome of(String name, Report report) {
    return new Outcome(name, report, List.of(), Map.of());
  }

  /** Returns what will first end a valid exchange's validity. */
  Optional<Expiry> validUntil() {
    return report.isValid() ? expiries.stream().min(Comparator.naturalOrder()) : Optional.empty();
  }

  void writeFields(JsonGenerator json) throws IOException {
    ReportPrinter.fields(json, report, name);
    json.writeStringField("expires", expiries.isEmpty() ? null : expiries.get(0).at().toString());
    json.writeStringField("validUntil", validUntil().map(end -> end.at().toString()).orElse(null));
  }
}
