package dev.sxg.disclosure.csaf.internal.rules;

import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import java.util.HashMap;
import java.util.Map;

/** Finds strings that must stand once only. */
final class Repeats {
  private final Map<String, Value> first = new HashMap<>();
  private final String test;
  private final String what;
  private final String cure;
  private final FindingLog log;

  Repeats(String test, String what, String cure, FindingLog log) {
    this.test = test;
    this.what = what;
    this.cure = cure;
    this.log = log;
  }

  void add(Value value) {
    add(value.text(), value);
  }

  /** Adds a string that counts as the same as any other with this key. */
  void add(String key, Value value) {
    Value earlier = value.isText() ? first.putIfAbsent(key, value) : null;
    if (earlier != null && !log.skips(Level.ERROR, test)) {
      log.error(test, value, what + " " + value + " is already at " + earlier.pointer(), cure);
    }
  }

  boolean has(String key) {
    return first.containsKey(key);
  }
}
