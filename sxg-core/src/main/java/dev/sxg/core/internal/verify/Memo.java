package dev.sxg.core.internal.verify;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Remembers results that depend on their key alone, and starts afresh when it is full. */
final class Memo<K, V> {
  private static final int CAPACITY = 256;

  private final Map<K, V> results = new ConcurrentHashMap<>();

  @Nullable V get(K key) {
    return results.get(key);
  }

  V put(K key, V value) {
    if (results.size() >= CAPACITY) {
      results.clear();
    }
    results.put(key, value);
    return value;
  }
}
