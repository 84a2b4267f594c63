package dev.sxg.cert.internal.support;

import java.util.concurrent.atomic.AtomicLong;

/** Bounds the bytes of all the bodies that are held for signing at one time. Thread-safe. */
public final class MemoryBudget {
  private final AtomicLong used = new AtomicLong();
  private final long limit;

  public MemoryBudget(long limit) {
    this.limit = limit;
  }

  public boolean tryTake(long bytes) {
    if (used.addAndGet(bytes) <= limit) {
      return true;
    }
    giveBack(bytes);
    return false;
  }

  public void giveBack(long bytes) {
    used.addAndGet(-bytes);
  }

  public long used() {
    return used.get();
  }
}
