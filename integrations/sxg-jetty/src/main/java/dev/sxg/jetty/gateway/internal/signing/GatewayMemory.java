package dev.sxg.jetty.gateway.internal.signing;

import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.internal.MemoryBudget;
import java.time.InstantSource;

/** All that a gateway keeps for URLs, pages and requests, for all of its sites. Thread-safe. */
public final class GatewayMemory {
  /** One part in so many of the cache's size goes to remembering versions. */
  private static final int SHARE_FOR_VERSIONS = 16;

  public final ExchangeCache cache;
  public final VersionHeads versions;
  public final MemoryBudget bodies;
  public final SlowReaderBudget outbox;

  public GatewayMemory(long cacheBytes, long heldBytes, InstantSource clock) {
    long forVersions = cacheBytes / SHARE_FOR_VERSIONS;
    versions = new VersionHeads(forVersions);
    cache = new ExchangeCache(cacheBytes - forVersions, clock);
    bodies = new MemoryBudget(heldBytes);
    outbox = new SlowReaderBudget(heldBytes);
  }

  /** Drops a site's exchanges, as its settings have changed or it is gone. */
  public void forget(WebUrl origin) {
    cache.removeAllOf(origin);
  }
}
