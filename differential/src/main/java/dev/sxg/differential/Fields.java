package dev.sxg.differential;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Names and values in order, which may repeat. Each character stands for one byte. */
final class Fields {
  final List<Map.Entry<String, String>> entries = new ArrayList<>();

  Fields add(String name, String value) {
    entries.add(Map.entry(name, value));
    return this;
  }

  /** Replaces the values under a name, or adds one. */
  Fields set(String name, String value) {
    if (entries.stream().noneMatch(entry -> entry.getKey().equals(name))) {
      return add(name, value);
    }
    entries.replaceAll(entry -> entry.getKey().equals(name) ? Map.entry(name, value) : entry);
    return this;
  }

  Fields remove(String name) {
    entries.removeIf(entry -> entry.getKey().equals(name));
    return this;
  }
}
