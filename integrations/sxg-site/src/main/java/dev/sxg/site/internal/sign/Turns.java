package dev.sxg.site.internal.sign;

import java.io.InterruptedIOException;
import java.util.BitSet;

/** Lets one of several parallel jobs, which start in order, wait for all before it. Thread-safe. */
final class Turns {
  private final BitSet finished = new BitSet();

  synchronized void await(int job) throws InterruptedIOException {
    try {
      while (finished.nextClearBit(0) < job) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("signing was interrupted");
    }
  }

  synchronized void finish(int job) {
    finished.set(job);
    notifyAll();
  }
}
