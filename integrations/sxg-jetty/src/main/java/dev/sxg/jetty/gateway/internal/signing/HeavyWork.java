package dev.sxg.jetty.gateway.internal.signing;

import java.util.concurrent.Executor;

/**
 * Requests are served on the threads that watch the sockets, since a change of threads costs about
 * as much as a signature. Work on a large body would hold up the other sockets, so it goes to a
 * pool.
 */
public final class HeavyWork {
  /** About a millisecond of scanning, signing and compressing. */
  private static final int LIGHT_BYTES = 64 * 1024;

  private final Executor pool;

  public HeavyWork(Executor pool) {
    this.pool = pool;
  }

  /** Returns where to work on so many bytes. */
  public Executor on(long bytes) {
    return bytes > LIGHT_BYTES ? pool : Runnable::run;
  }
}
