package dev.sxg.jetty.gateway.internal.backend;

import dev.sxg.cert.internal.support.MemoryBudget;
import java.util.concurrent.RejectedExecutionException;

/** The memory that one response's head takes, if it is large, from its start to the body's end. */
final class HeadRoom {
  /** An ordinary head takes none, so large ones can't keep it out. */
  private static final int FREE = 40 * 1024;

  private final MemoryBudget budget;
  private final HeadLimit lines;
  private volatile boolean coming = true;
  private long read;
  private long taken;
  private boolean ended;

  HeadRoom(MemoryBudget budget, HeadLimit lines) {
    this.budget = budget;
    this.lines = lines;
  }

  boolean isComing() {
    return coming;
  }

  void count(int bytes) {
    read += bytes;
  }

  /** Takes room for what has been read. The parser's buffer grows by doubling. */
  void takeForPart() {
    if (!take(2 * read + lines.overhead())) {
      throw refusal();
    }
  }

  /** Returns whether there is room for the head, now that it is whole. */
  boolean takeForWhole() {
    coming = false;
    return take(2L * lines.bytes() + lines.overhead());
  }

  synchronized void giveBack() {
    coming = false;
    ended = true;
    if (taken > 0) {
      budget.giveBack(taken);
      taken = 0;
    }
  }

  static RejectedExecutionException refusal() {
    return new RejectedExecutionException("too many responses have large headers");
  }

  private boolean take(long weight) {
    return weight <= FREE || growTo(weight);
  }

  private synchronized boolean growTo(long weight) {
    if (ended || weight <= taken) {
      return true;
    } else if (!budget.tryTake(weight - taken)) {
      return false;
    }
    taken = weight;
    return true;
  }
}
