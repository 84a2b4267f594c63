package dev.sxg.cert.internal.support;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Remembers results that depend on their key alone, and starts afresh when it is full. */
public final class BoundedCache<K, V> {
  private final int capacity;

  private final Map<K, V> results = new ConcurrentHashMap<>();

  // A key may be a whole chain, which is compared far sooner than it is hashed.
  private volatile Map.@Nullable Entry<K, V> newest;

  public BoundedCache() {
    this(256);
  }

  public BoundedCache(int capacity) {
    this.capacity = capacity;
  }

  public @Nullable V get(K key) {
    Map.Entry<K, V> likely = newest;
    return likely != null && likely.getKey().equals(key) ? likely.getValue() : results.get(key);
  }

  public V put(K key, V value) {
    // Starting afresh costs one miss for each key in use, and keeps hits free of upkeep.
    if (results.size() >= capacity) {
      results.clear();
    }
    results.put(key, value);
    newest = Map.entry(key, value);
    return value;
  }
}
