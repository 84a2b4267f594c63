package dev.sxg.jetty.gateway.internal.backend;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.util.Promise;
import org.eclipse.jetty.util.SocketAddressResolver;

/**
 * Looks up backends' names. A lookup blocks, so it stays off the server's threads, and a name whose
 * DNS is down holds one thread however many requests wait for it.
 */
final class HostLookups implements SocketAddressResolver {
  private static final int THREADS = 8;

  private final Map<String, CompletableFuture<InetAddress[]>> underWay = new ConcurrentHashMap<>();
  private final ThreadPoolExecutor threads =
      new ThreadPoolExecutor(
          THREADS, THREADS, 2, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), HostLookups::daemon);

  HostLookups() {
    threads.allowCoreThreadTimeOut(true);
  }

  @Override
  public void resolve(
      String host,
      int port,
      Map<String, Object> context,
      Promise<List<InetSocketAddress>> promise) {
    resolve(host, port, promise);
  }

  /** Jetty 12.0 calls this form. */
  @SuppressWarnings("FutureReturnValueIgnored") // The promise hears of both outcomes.
  public void resolve(String host, int port, Promise<List<InetSocketAddress>> promise) {
    CompletableFuture<InetAddress[]> fresh = new CompletableFuture<>();
    CompletableFuture<InetAddress[]> earlier = underWay.putIfAbsent(host, fresh);
    (earlier == null ? fresh : earlier)
        .whenComplete(
            (found, failure) -> {
              if (failure == null) {
                promise.succeeded(
                    Arrays.stream(found).map(each -> new InetSocketAddress(each, port)).toList());
              } else {
                promise.failed(failure);
              }
            });
    if (earlier == null) {
      threads.execute(() -> lookUp(host, fresh));
    }
  }

  private void lookUp(String host, CompletableFuture<InetAddress[]> result) {
    try {
      result.complete(InetAddress.getAllByName(host));
    } catch (UnknownHostException | RuntimeException e) {
      result.completeExceptionally(e);
    } finally {
      underWay.remove(host);
    }
  }

  private static Thread daemon(Runnable job) {
    Thread thread = new Thread(job, "sxg-lookup");
    thread.setDaemon(true);
    return thread;
  }
}
