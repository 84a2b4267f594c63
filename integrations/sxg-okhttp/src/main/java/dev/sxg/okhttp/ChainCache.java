package dev.sxg.okhttp;

import dev.sxg.cert.CertChain;
import dev.sxg.core.internal.http.Freshness;
import dev.sxg.core.internal.http.HeaderFields;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import okhttp3.Headers;
import org.jspecify.annotations.Nullable;

/** The chains that were used last, by URL. Bounded, as strangers choose the URLs. Thread-safe. */
final class ChainCache {
  static final int MAX_ENTRIES = 1024;
  static final long MAX_BYTES = 4 << 20;

  private final Map<String, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
  private long bytes;

  private record Entry(CertChain chain, Instant staleAt, int size) {}

  synchronized @Nullable CertChain fresh(String url, Instant now) {
    Entry entry = entries.get(url);
    return entry != null && now.isBefore(entry.staleAt()) ? entry.chain() : null;
  }

  /** Stores a chain, and returns the object that is already in use if it has not changed. */
  synchronized CertChain put(String url, CertChain fetched, Instant staleAt) {
    Entry old = entries.remove(url);
    CertChain chain = old != null && old.chain().equals(fetched) ? old.chain() : fetched;
    Entry entry = new Entry(chain, staleAt, url.length() + chain.encodedLength());
    entries.put(url, entry);
    bytes += entry.size() - (old == null ? 0 : old.size());
    Iterator<Entry> leastUsed = entries.values().iterator();
    while (entries.size() > MAX_ENTRIES || bytes > MAX_BYTES) {
      bytes -= leastUsed.next().size();
      leastUsed.remove();
    }
    return chain;
  }

  /**
   * Returns when a chain that was asked for at {@code now} is stale. No OCSP answer lasts longer
   * than 7 days.
   */
  static Instant staleAt(Headers headers, Instant now) {
    long seconds = Freshness.privateRemainder(HeaderFields.join(headers.toMultimap()), now);
    return now.plusSeconds(Math.min(seconds, Duration.ofDays(7).toSeconds()));
  }
}
