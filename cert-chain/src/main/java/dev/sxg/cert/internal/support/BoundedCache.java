package dev.sxg.cert.internal.support;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Remembers results that depend on their key alone, and starts afresh when it is full. */
public final class BoundedCache<K, V> {
  private static final int CAPACITY = 256;

  private final Map<K, V> results = new ConcurrentHashMap<>();

  // A key may be a whole chain, which is compared far sooner than it is hashed.
  private volatile Map.@Nullable Entry<K, V> newest;

  public @Nullable V get(K key) {
    Map.Entry<K, V> likely = newest;
    return likely != null && likely.getKey().equals(key) ? likely.getValue() : results.get(key);
  }

  public V put(K key, V value) {
    if (results.size() >= CAPACITY) {
      results.clear();
    }
    results.put(key, value);
    newest = Map.entry(key, value);
    return value;
  }
}
