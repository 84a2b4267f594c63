package dev.sxg.jetty.gateway.internal.signing;

import dev.sxg.cert.internal.support.MemoryBudget;
import dev.sxg.core.internal.url.WebUrl;
import java.time.InstantSource;

/** All that a gateway keeps for URLs, pages and requests, for all of its sites. Thread-safe. */
public final class GatewayMemory {
  /** One part in so many of the cache's size goes to versions, and another to notes. */
  private static final int SHARE = 16;

  /** Validity data is served, and failures are remembered, even where exchanges are not cached. */
  private static final long LEAST_SHARE = 1 << 20;

  public final ExchangeCache cache;
  public final VersionHeads versions;
  public final MemoryBudget bodies;
  public final SlowReaderBudget outbox;
  final SiteNotes notes;

  /**
   * How much of {@link #bodies} one site may take for requests that its backend has yet to answer.
   */
  final long waitingBytesPerSite;

  public GatewayMemory(long cacheBytes, long heldBytes, InstantSource clock) {
    long share = cacheBytes / SHARE;
    versions = new VersionHeads(Math.max(share, LEAST_SHARE));
    notes = new SiteNotes(Math.max(share, LEAST_SHARE));
    bodies = new MemoryBudget(heldBytes);
    waitingBytesPerSite = heldBytes / 4;
    cache = new ExchangeCache(cacheBytes - 2 * share, notes, bodies, clock);
    outbox = new SlowReaderBudget(heldBytes);
  }

  /** Drops a site's exchanges, as its settings have changed or it is gone. */
  public void forget(WebUrl origin) {
    cache.removeAllOf(origin);
  }
}
