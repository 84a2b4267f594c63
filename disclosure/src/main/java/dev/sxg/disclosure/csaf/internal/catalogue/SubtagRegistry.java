package dev.sxg.disclosure.csaf.internal.catalogue;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** IANA's language subtag registry, in the format of RFC 5646, section 3.1. */
public final class SubtagRegistry {
  private record Range(String type, String first, String last) {
    boolean holds(String otherType, String subtag) {
      return type.equals(otherType)
          && subtag.length() == first.length()
          && first.compareTo(subtag) <= 0
          && subtag.compareTo(last) <= 0;
    }
  }

  private final Set<String> entries = new HashSet<>();
  private final List<Range> ranges = new ArrayList<>();

  private SubtagRegistry() {}

  public static SubtagRegistry read(InputStream in, String name) throws IOException {
    return CatalogueFile.read(
        in, name, "IANA's language-subtag-registry, as text", SubtagRegistry::parse);
  }

  /** Whether it lists a subtag of a type such as {@code region}; both are in lower case. */
  public boolean has(String type, String subtag) {
    return entries.contains(type + " " + subtag)
        || ranges.stream().anyMatch(range -> range.holds(type, subtag));
  }

  private static SubtagRegistry parse(BufferedReader text) throws IOException {
    SubtagRegistry registry = new SubtagRegistry();
    Map<String, String> fields = new HashMap<>();
    for (String line = CatalogueFile.line(text); line != null; line = CatalogueFile.line(text)) {
      String[] field = line.toLowerCase(Locale.ROOT).split(":", 2);
      // A line that starts with a blank continues a field, so it matches no name here.
      switch (field[0].stripTrailing()) {
        case "%%" -> registry.endRecord(fields);
        case "type" -> fields.put("type", field[field.length - 1].strip());
        case "subtag", "tag" -> fields.put("subtag", field[field.length - 1].strip());
        default -> {}
      }
    }
    registry.endRecord(fields);
    if (registry.entries.isEmpty()) {
      throw new CatalogueFile.Malformed("it lists no subtag");
    }
    return registry;
  }

  private void endRecord(Map<String, String> fields) {
    String type = fields.remove("type");
    String subtag = fields.remove("subtag");
    if (type == null || subtag == null) {
      return;
    }
    int dots = subtag.indexOf("..");
    if (dots < 0) {
      entries.add(type + " " + subtag);
    } else {
      ranges.add(new Range(type, subtag.substring(0, dots), subtag.substring(dots + 2)));
    }
  }
}
