package dev.sxg.jetty.gateway;

import java.util.concurrent.atomic.AtomicLong;

/** Bounds the bytes of all the bodies that are held for signing at one time. Thread-safe. */
final class MemoryBudget {
  private final AtomicLong used = new AtomicLong();
  private final long limit;

  MemoryBudget(long limit) {
    this.limit = limit;
  }

  boolean tryTake(long bytes) {
    if (used.addAndGet(bytes) <= limit) {
      return true;
    }
    giveBack(bytes);
    return false;
  }

  void giveBack(long bytes) {
    used.addAndGet(-bytes);
  }

  long used() {
    return used.get();
  }
}
