package dev.sxg.disclosure.csaf.internal.json;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;

/** Writes values so that those which JSON Schema calls equal, and no others, read the same. */
public final class Canonical {
  private Canonical() {}

  /** A key for sets. Unlike a node, a string stays quick to find when hash codes collide. */
  public static String of(JsonNode json) {
    StringBuilder out = new StringBuilder();
    append(json, out);
    return out.toString();
  }

  private static void append(JsonNode json, StringBuilder out) {
    if (json.isObject()) {
      out.append('{');
      json.propertyStream()
          .sorted(Map.Entry.comparingByKey())
          .forEach(
              property -> {
                appendText(property.getKey(), out);
                append(property.getValue(), out);
              });
      out.append('}');
    } else if (json.isArray()) {
      out.append('[');
      json.forEach(item -> append(item, out));
      out.append(']');
    } else if (json.isTextual()) {
      appendText(json.textValue(), out);
    } else {
      out.append(json.isNumber() ? json.decimalValue().stripTrailingZeros() : json.asText())
          .append(',');
    }
  }

  private static void appendText(String text, StringBuilder out) {
    out.append(text.length()).append('"').append(text);
  }
}
