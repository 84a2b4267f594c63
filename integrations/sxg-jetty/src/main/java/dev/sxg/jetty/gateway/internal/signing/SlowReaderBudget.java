package dev.sxg.jetty.gateway.internal.signing;

import dev.sxg.cert.internal.support.MemoryBudget;
import java.util.IdentityHashMap;

/**
 * Bounds the exchanges that slow clients keep in memory, in or out of the cache. Each counts once,
 * however many clients read it. Thread-safe.
 */
public final class SlowReaderBudget {
  /** No more than a connection's own buffers take, so not worth a lock. */
  private static final int SMALL = 64 * 1024;

  private final IdentityHashMap<byte[], Integer> readers = new IdentityHashMap<>();
  private final MemoryBudget budget;

  SlowReaderBudget(long bytes) {
    this.budget = new MemoryBudget(bytes);
  }

  /** Returns whether there is room. If so, {@link #remove} must follow. */
  public boolean tryAdd(byte[] exchange) {
    if (exchange.length <= SMALL) {
      return true;
    }
    synchronized (this) {
      if (!readers.containsKey(exchange) && !budget.tryTake(exchange.length)) {
        return false;
      }
      readers.merge(exchange, 1, Integer::sum);
      return true;
    }
  }

  public void remove(byte[] exchange) {
    if (exchange.length <= SMALL) {
      return;
    }
    synchronized (this) {
      if (readers.merge(exchange, -1, Integer::sum) == 0) {
        readers.remove(exchange);
        budget.giveBack(exchange.length);
      }
    }
  }
}
