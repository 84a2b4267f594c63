package dev.sxg.disclosure.csaf.internal.json;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sxg.disclosure.internal.Quotes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A JSON value and the way to it. Stepping into what is absent, or of another type, gives an absent
 * value, so that rules can run over a document whose structure is broken.
 */
public final class Value {
  private final JsonNode json;
  private final @Nullable Value parent;
  private final @Nullable String key;
  private final int index;

  private Value(JsonNode json, @Nullable Value parent, @Nullable String key, int index) {
    this.json = json;
    this.parent = parent;
    this.key = key;
    this.index = index;
  }

  public static Value root(JsonNode json) {
    return new Value(json, null, null, 0);
  }

  public JsonNode json() {
    return json;
  }

  public Value get(String name) {
    return new Value(json.path(name), this, name, 0);
  }

  public boolean exists() {
    return !json.isMissingNode();
  }

  public boolean has(String name) {
    return json.has(name);
  }

  public boolean isText() {
    return json.isTextual();
  }

  /** The string, or the empty string if this is none. */
  public String text() {
    return json.isTextual() ? json.textValue() : "";
  }

  public boolean is(String text) {
    return text.equals(json.textValue());
  }

  /** The items of an array; none if this is no array. */
  public List<Value> items() {
    if (!json.isArray()) {
      return List.of();
    }
    List<Value> items = new ArrayList<>(json.size());
    for (int i = 0; i < json.size(); i++) {
      items.add(new Value(json.get(i), this, null, i));
    }
    return items;
  }

  /** The items of the array that a property holds. */
  public List<Value> items(String name) {
    return get(name).items();
  }

  /** The strings among the items of the array that a property holds. */
  public List<Value> texts(String name) {
    return items(name).stream().filter(Value::isText).toList();
  }

  /** The JSON pointer, as in RFC 6901. */
  public String pointer() {
    if (parent == null) {
      return "";
    }
    String step = key == null ? Integer.toString(index) : key.replace("~", "~0").replace("/", "~1");
    return parent.pointer() + "/" + step;
  }

  /** A short form for messages. */
  @Override
  public String toString() {
    if (json.isContainerNode()) {
      return json.isArray() ? "an array" : "an object";
    }
    return json.isTextual() ? Quotes.quote(json.textValue()) : json.asText();
  }
}
