package dev.sxg.jetty.gateway;

import dev.sxg.jetty.gateway.internal.backend.Backend;
import dev.sxg.jetty.gateway.internal.listener.GatewayListener;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/** Runs a {@link Gateway} on plain HTTP/1.1, with its health and metrics on a second address. */
public final class GatewayServer implements AutoCloseable {
  private static final Duration GRACE = Duration.ofSeconds(25);

  private final Server main;
  private final @Nullable Server admin;
  private final CountDownLatch stopped = new CountDownLatch(1);
  private final int port;
  private final OptionalInt adminPort;

  private GatewayServer(Server main, @Nullable Server admin) {
    this.main = main;
    this.admin = admin;
    this.port = port(main);
    this.adminPort = admin == null ? OptionalInt.empty() : OptionalInt.of(port(admin));
  }

  /**
   * Starts to listen. Port 0 takes any free one.
   *
   * @param adminAddress where {@link Gateway#adminHandler()} listens, or null for nowhere
   */
  public static GatewayServer start(
      Gateway gateway, InetSocketAddress address, @Nullable InetSocketAddress adminAddress)
      throws IOException {
    Server main = new Server(threads("sxg-server", GatewayListener.THREADS));
    listen(main, address, Backend.SELECTORS, new Draining(gateway));
    if (adminAddress == null) {
      return new GatewayServer(main, null);
    }
    // Its own threads keep it answering when the gateway is swamped.
    Server admin = new Server(threads("sxg-admin", GatewayListener.ADMIN_THREADS));
    try {
      listen(admin, adminAddress, 1, gateway.adminHandler());
    } catch (IOException e) {
      stop(main);
      throw e;
    }
    return new GatewayServer(main, admin);
  }

  /** Returns the port of the gateway. */
  public int port() {
    return port;
  }

  /** Returns the port of health and metrics, if they have one. */
  public OptionalInt adminPort() {
    return adminPort;
  }

  /** Waits up to this long for the server to stop, and returns whether it has. */
  public boolean awaitStop(Duration patience) throws InterruptedException {
    return stopped.await(patience.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Stops taking requests, and gives those under way 25 seconds to end. */
  @Override
  public synchronized void close() {
    drain();
    stop(main);
    if (admin != null) {
      stop(admin);
    }
    stopped.countDown();
  }

  /** Jetty's own graceful stop would cut off slow readers, or else wait for idle connections. */
  @SuppressWarnings("FutureReturnValueIgnored") // The connector's waits for idle connections.
  private void drain() {
    main.getConnectors()[0].shutdown();
    try {
      ((GracefulHandler) main.getHandler()).shutdown().get(GRACE.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException | TimeoutException e) {
      // What is still under way is cut off.
    }
  }

  private static void listen(
      Server server, InetSocketAddress address, int selectors, Handler handler) throws IOException {
    GatewayListener.addTo(server, address, selectors);
    // Otherwise Jetty takes any handler to block.
    server.setDynamic(false);
    server.setHandler(handler);
    try {
      server.start();
    } catch (Exception e) {
      stop(server);
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new IOException(
          "can't listen on %s:%d (%s); choose another address, or port 0 for any free one"
              .formatted(
                  address.getHostString(),
                  address.getPort(),
                  Objects.requireNonNullElse(cause.getMessage(), "unknown host")),
          e);
    }
  }

  private static QueuedThreadPool threads(String name, int most) {
    QueuedThreadPool threads = new QueuedThreadPool(most, 2);
    threads.setName(name);
    return threads;
  }

  private static int port(Server server) {
    return ((ServerConnector) server.getConnectors()[0]).getLocalPort();
  }

  private static void stop(Server server) {
    try {
      server.stop();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (Exception e) {
      // Jetty stops every part even if one fails, so nothing is left to do.
    }
  }

  /** A last request on an open connection is served, where Jetty would answer 503. */
  private static final class Draining extends GracefulHandler {
    Draining(Gateway gateway) {
      super(gateway);
    }

    @Override
    protected void handleShutdownRejection(Request request, Response response, Callback callback) {
      try {
        getHandler().handle(request, response, callback);
      } catch (Exception e) {
        callback.failed(e);
      }
    }
  }
}
