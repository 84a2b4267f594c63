package dev.sxg.jetty.gateway.internal.backend;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.util.component.AbstractLifeCycle;
import org.eclipse.jetty.util.thread.Scheduler;

/**
 * Ends the requests to backends that are overdue, or whose client has left. One sweep serves all,
 * so a quick request costs no timer.
 */
final class OpenRequests extends AbstractLifeCycle {
  private static final long SWEEP_MILLIS = 500;

  /** A client that only closes its sending side looks as if it left, so it gets this long. */
  private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final Set<BackendRequest> requests = ConcurrentHashMap.newKeySet();
  private final Scheduler scheduler;

  OpenRequests(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  void add(BackendRequest request) {
    requests.add(request);
  }

  void remove(BackendRequest request) {
    requests.remove(request);
  }

  @Override
  protected void doStart() {
    sweep();
  }

  private void sweep() {
    try {
      long now = System.nanoTime();
      Map<SocketChannel, BackendRequest> waiting = new HashMap<>();
      for (BackendRequest request : requests) {
        request.expire(now);
        SocketChannel client = request.clientWaitingSince(now - GRACE_NANOS);
        if (client != null) {
          waiting.put(client, request);
        }
      }
      if (!waiting.isEmpty()) {
        cancelAbandoned(waiting);
      }
    } finally {
      if (isRunning()) {
        scheduler.schedule(this::sweep, SWEEP_MILLIS, TimeUnit.MILLISECONDS);
      }
    }
  }

  /** Jetty does not watch an HTTP/1 socket while it handles a request. This reads no byte of it. */
  private static void cancelAbandoned(Map<SocketChannel, BackendRequest> waiting) {
    try (Selector selector = Selector.open()) {
      waiting.forEach(
          (client, request) -> {
            try {
              client.register(selector, SelectionKey.OP_READ, request);
            } catch (ClosedChannelException e) {
              request.cancel(new ClientFailure(e));
            }
          });
      selector.selectNow(
          key -> {
            if (isAtEnd((SocketChannel) key.channel())) {
              ((BackendRequest) key.attachment())
                  .cancel(new ClientFailure(new ClosedChannelException()));
            }
          });
    } catch (IOException e) {
      // No file descriptor is free. The next sweep tries again, and the timeouts still hold.
    }
  }

  private static boolean isAtEnd(SocketChannel readable) {
    try {
      return readable.socket().getInputStream().available() == 0;
    } catch (IOException e) {
      return true;
    }
  }
}
