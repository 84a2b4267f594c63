package dev.sxg.jetty.gateway;

import dev.sxg.jetty.internal.Listeners;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Runs a {@link Gateway} on plain HTTP/1.1, with its health and metrics on a second address. */
public final class GatewayServer implements AutoCloseable {
  private final Listeners listeners;

  private GatewayServer(Listeners listeners) {
    this.listeners = listeners;
  }

  /**
   * Starts to listen. Port 0 takes any free one.
   *
   * @param adminAddress where {@link Gateway#adminHandler()} listens, or null for nowhere
   */
  public static GatewayServer start(
      Gateway gateway, InetSocketAddress address, @Nullable InetSocketAddress adminAddress)
      throws IOException {
    return new GatewayServer(
        Listeners.start(gateway, address, gateway::adminHandler, adminAddress));
  }

  /** Returns the port of the gateway. */
  public int port() {
    return listeners.port;
  }

  /** Returns the port of health and metrics, if they have one. */
  public OptionalInt adminPort() {
    return listeners.adminPort;
  }

  /** Waits up to this long for the server to stop, and returns whether it has. */
  public boolean awaitStop(Duration patience) throws InterruptedException {
    return listeners.awaitStop(patience);
  }

  /** Stops taking requests, and gives those under way 25 seconds to end. */
  @Override
  public void close() {
    listeners.close();
  }
}
