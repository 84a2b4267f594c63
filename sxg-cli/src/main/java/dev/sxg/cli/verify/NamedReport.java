package dev.sxg.cli.verify;

import dev.sxg.cli.ReportPrinter;
import dev.sxg.core.ExchangeHead;
import dev.sxg.report.Expiry;
import dev.sxg.report.Report;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How one input fared.
 *
 * @param name the file or URL, as the user would name it
 * @param headers the start of the signed headers, for display
 */
record NamedReport(String name, Report report, Map<String, String> headers) {
  private static final int MOST_HEADERS = 40;
  private static final int LONGEST_HEADER = 300;

  /** A site's reports are all held at once, and one exchange may have 512 KiB of headers. */
  static NamedReport of(String name, Report report, Optional<ExchangeHead> head) {
    Map<String, String> shown = new LinkedHashMap<>();
    head.stream()
        .flatMap(known -> known.headers().entrySet().stream())
        .limit(MOST_HEADERS)
        .forEach(header -> shown.put(cut(header.getKey()), cut(header.getValue())));
    return new NamedReport(name, report, shown);
  }

  /** Returns what will first end a valid exchange's validity. */
  Optional<Expiry> validUntil() {
    return report.isValid()
        ? report.expiries().stream().min(Comparator.naturalOrder())
        : Optional.empty();
  }

  Map<String, @Nullable Object> fields() {
    Map<String, @Nullable Object> json = ReportPrinter.fields(report, name);
    json.putIfAbsent("expires", null);
    json.putIfAbsent("validUntil", null);
    return json;
  }

  private static String cut(String text) {
    return text.length() <= LONGEST_HEADER ? text : text.substring(0, LONGEST_HEADER) + "...";
  }
}
