package dev.sxg.disclosure.csaf.internal.html;

import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.structure.Structure;
import dev.sxg.disclosure.internal.Quotes;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** The properties that a page leaves out, because CSAF 2.0 does not define them. */
final class Omissions {
  private static final String CODE = "render.left-out";
  private static final int MAX_KINDS = 50;
  private static final Pattern INDEX = Pattern.compile("/\\d++(?=/)");

  /** The first of each kind, by its pointer with a star for each index. */
  private final Map<String, Value> kinds = new LinkedHashMap<>();

  private boolean more;

  Omissions(Value root) {
    Structure.unknownProperties(root, this::add);
  }

  private void add(Value property) {
    if (!more) {
      String kind = INDEX.matcher(property.pointer()).replaceAll("/*");
      more = kinds.size() == MAX_KINDS && !kinds.containsKey(kind);
      if (!more) {
        kinds.putIfAbsent(kind, property);
      }
    }
  }

  void report(FindingLog log) {
    kinds.forEach(
        (kind, first) ->
            log.warning(
                CODE,
                first,
                "the page leaves out " + Quotes.quote(kind) + ", which CSAF 2.0 does not define",
                "read it in the advisory itself"));
    if (more) {
      log.add(Level.WARNING, CODE, () -> "", "the page leaves out further properties", "");
    }
  }

  void write(Html html) {
    if (!kinds.isEmpty()) {
      html.element(
          "p class='meta left-out'",
          "This page leaves out what CSAF 2.0 does not define: "
              + String.join(", ", kinds.keySet())
              + (more ? " and more." : "."));
    }
  }
}
