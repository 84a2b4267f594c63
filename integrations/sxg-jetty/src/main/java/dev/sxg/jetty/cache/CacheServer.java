package dev.sxg.jetty.cache;

import dev.sxg.jetty.internal.Listeners;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Runs a {@link VerifyingCache} on plain HTTP/1.1, with its admin routes on a second address. */
public final class CacheServer implements AutoCloseable {
  private final Listeners listeners;

  private CacheServer(Listeners listeners) {
    this.listeners = listeners;
  }

  /**
   * Starts to listen. Port 0 takes any free one.
   *
   * @param adminAddress where {@link VerifyingCache#adminHandler()} listens, or null for nowhere
   */
  public static CacheServer start(
      VerifyingCache cache, InetSocketAddress address, @Nullable InetSocketAddress adminAddress)
      throws IOException {
    return new CacheServer(Listeners.start(cache, address, cache::adminHandler, adminAddress));
  }

  /** Returns the port of the cache. */
  public int port() {
    return listeners.port;
  }

  /** Returns the port of the admin routes, if they have one. */
  public OptionalInt adminPort() {
    return listeners.adminPort;
  }

  /** Waits up to this long for the server to stop, and returns whether it has. */
  public boolean awaitStop(Duration patience) throws InterruptedException {
    return listeners.awaitStop(patience);
  }

  /** Stops taking requests, gives those under way 25 seconds to end, and frees the folder. */
  @Override
  public void close() {
    listeners.close();
  }
}
