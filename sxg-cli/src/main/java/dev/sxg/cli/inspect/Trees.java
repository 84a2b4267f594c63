package dev.sxg.cli.inspect;

import dev.sxg.report.internal.support.Terminal;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;

/** Prints a tree of maps and lists. */
final class Trees {
  private static final int SHOWN_OF_DATA_URL = 60;

  private Trees() {}

  static void text(PrintWriter out, Map<?, ?> fields, String indent) {
    fields.forEach(
        (name, value) -> {
          String label = indent + Terminal.safe(name) + ":";
          if (value instanceof Map<?, ?> inner) {
            out.println(label);
            text(out, inner, indent + "  ");
          } else if (value instanceof List<?> items
              && !items.isEmpty()
              && items.get(0) instanceof Map) {
            out.println(label);
            for (int i = 0; i < items.size(); i++) {
              text(out, Map.of(i + 1, items.get(i)), indent + "  ");
            }
          } else {
            out.println(label + " " + Terminal.safe(shortened(value.toString())));
          }
        });
  }

  private static String shortened(String value) {
    return value.startsWith("data:") && value.length() > SHOWN_OF_DATA_URL
        ? value.substring(0, SHOWN_OF_DATA_URL) + "... (" + value.length() + " characters)"
        : value;
  }
}
