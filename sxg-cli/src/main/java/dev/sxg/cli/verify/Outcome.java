package dev.sxg.cli.verify;

import dev.sxg.cli.ReportPrinter;
import dev.sxg.report.Report;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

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

  Map<String, @Nullable Object> fields() {
    Map<String, @Nullable Object> json = ReportPrinter.fields(report, name);
    json.put("expires", expiries.isEmpty() ? null : expiries.get(0).at().toString());
    json.put("validUntil", validUntil().map(end -> end.at().toString()).orElse(null));
    return json;
  }
}
