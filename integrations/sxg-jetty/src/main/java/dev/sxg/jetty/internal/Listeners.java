package dev.sxg.jetty.internal;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/** A main server and, if wanted, an admin server on a second address. */
public final class Listeners implements AutoCloseable {
  private static final Duration GRACE = Duration.ofSeconds(25);

  private final Server main;
  private final @Nullable Server admin;
  private final CountDownLatch stopped = new CountDownLatch(1);
  public final int port;
  public final OptionalInt adminPort;

  private Listeners(Server main, @Nullable Server admin) {
    this.main = main;
    this.admin = admin;
    this.port = port(main);
    this.adminPort = admin == null ? OptionalInt.empty() : OptionalInt.of(port(admin));
  }

  public static Listeners start(
      Handler handler,
      InetSocketAddress address,
      Supplier<Handler> adminHandler,
      @Nullable InetSocketAddress adminAddress)
      throws IOException {
    Server main = new Server(threads("sxg-server", PlainConnector.THREADS));
    listen(main, address, PlainConnector.SELECTORS, new Draining(handler));
    if (adminAddress == null) {
      return new Listeners(main, null);
    }
    // Its own threads keep it answering when the main server is swamped.
    Server admin = new Server(threads("sxg-admin", PlainConnector.ADMIN_THREADS));
    try {
      listen(admin, adminAddress, 1, adminHandler.get());
    } catch (IOException e) {
      stop(main);
      throw e;
    }
    return new Listeners(main, admin);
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
    PlainConnector.addTo(server, address, selectors);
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
    Draining(Handler handler) {
      super(handler);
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
