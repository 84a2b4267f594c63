package dev.sxg.disclosure.csaf.internal.upgrade;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.sxg.disclosure.csaf.internal.json.Value;
import java.util.LinkedHashMap;
import java.util.Map;

/** Changes to a tree in place. None overwrites a property, so none loses a value. */
final class Edits {
  private Edits() {}

  /** Renames a property and keeps its position; false if it is absent or the new name is taken. */
  static boolean rename(Value parent, String from, String to) {
    if (!(parent.json() instanceof ObjectNode object) || !object.has(from) || object.has(to)) {
      return false;
    }
    Map<String, JsonNode> renamed = new LinkedHashMap<>();
    object.forEachEntry((name, value) -> renamed.put(name.equals(from) ? to : name, value));
    object.removeAll().setAll(renamed);
    return true;
  }

  /** Gives a property a new form of its value, or adds it. */
  static void set(Value parent, String name, JsonNode value) {
    if (parent.json() instanceof ObjectNode object) {
      object.set(name, value);
    }
  }

  static void set(Value parent, String name, String text) {
    set(parent, name, new TextNode(text));
  }

  static void remove(Value parent, String name) {
    if (parent.json() instanceof ObjectNode object) {
      object.remove(name);
    }
  }

  static ObjectNode object(String name, JsonNode value) {
    return JsonNodeFactory.instance.objectNode().set(name, value);
  }

  static ArrayNode array() {
    return JsonNodeFactory.instance.arrayNode();
  }
}
