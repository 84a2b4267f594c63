package dev.sxg.disclosure.csaf.internal.structure;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.internal.Quotes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The shape of an object. As in the schemas, properties that it does not name are allowed. */
final class ObjectShape implements Shape {
  private final Map<String, Shape> properties = new HashMap<>();
  private final List<String> required = new ArrayList<>();
  private int least;
  private int most = Integer.MAX_VALUE;
  private String countRule = "";

  ObjectShape needs(String name, Shape shape) {
    required.add(name);
    return may(name, shape);
  }

  ObjectShape may(String name, Shape shape) {
    properties.put(name, shape);
    return this;
  }

  ObjectShape notEmpty() {
    return sized(1, Integer.MAX_VALUE, "at least one property");
  }

  /** Bounds the number of properties; {@code rule} says what the bounds are for. */
  ObjectShape sized(int least, int most, String rule) {
    this.least = least;
    this.most = most;
    this.countRule = rule;
    return this;
  }

  @Override
  public void check(Value value, String code, FindingLog log) {
    if (!value.json().isObject()) {
      log.error(
          code,
          value,
          "found " + value + ", expected an object",
          "write its properties between { and }");
      return;
    }
    int missing = 0;
    for (String name : required) {
      if (!value.has(name)) {
        missing++;
        log.error(
            code,
            value.get(name),
            "the required property " + Quotes.quote(name) + " is missing",
            "add it");
      }
    }
    int size = value.json().size();
    if (size + missing < least || size > most) {
      log.error(
          code,
          value,
          "this object must have " + countRule,
          size > most ? "remove the others" : "add what is missing");
    }
    for (Map.Entry<String, JsonNode> property : value.json().properties()) {
      String name = property.getKey();
      Shape shape = properties.get(name);
      if (shape == null) {
        log.warning(
            Structure.UNKNOWN_PROPERTY,
            value.get(name),
            "CSAF defines no property " + Quotes.quote(name) + " here, so readers ignore it",
            "check its spelling and its place, or remove it");
      } else {
        shape.check(value.get(name), code, log);
      }
    }
  }
}
