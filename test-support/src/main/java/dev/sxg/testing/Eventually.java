package dev.sxg.testing;

import java.io.IOException;
import java.util.concurrent.TimeUnit;

/** Waits for what another thread or process does in its own time. */
public final class Eventually {
  private static final int PATIENCE_SECONDS = 60;

  private Eventually() {}

  /** Something that may come true. */
  @FunctionalInterface
  public interface Condition {
    boolean holds() throws IOException;
  }

  /** Returns as soon as the condition holds, and fails the test if it never does. */
  public static void await(String what, Condition condition)
      throws IOException, InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (!condition.holds()) {
      if (System.nanoTime() - deadline > 0) {
        throw new AssertionError("waited in vain for " + what);
      }
      Thread.sleep(50);
    }
  }
}
