package dev.sxg.jetty.gateway.internal.backend;

import dev.sxg.core.internal.url.WebUrl;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.client.Request;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.jspecify.annotations.Nullable;

/** The one server that a gateway asks, through a client that adds and remembers nothing. */
public final class Backend {

  static final int MAX_RESPONSE_HEADER_LINES = 1000;

  /** One for each 128 KiB of heap, so that a dead backend leaves room for the others. */
  private static final int MAX_WAITING =
      (int) Math.max(256, Math.min(8192, Runtime.getRuntime().maxMemory() >> 17));

  final URI address;
  final Duration timeout;

  /** A request holds a place until the head of its answer has come. */
  final Semaphore places = new Semaphore(MAX_WAITING);

  /** RFC 8586. Via would do too, but it makes some backends stop compressing. */
  private final HttpField loopMark =
      new HttpField("CDN-Loop", "sxg-" + UUID.randomUUID().toString().substring(24));

  public Backend(WebUrl address, Duration timeout) {
    this.address = URI.create(address.origin());
    this.timeout = timeout;
  }

  /** Starts a request for exactly this path and query, on the relay's client. */
  Request newRequest(HttpClient client, String path, @Nullable String query) {
    return new BackendRequest((BackendClient) client, this, path, query);
  }

  HttpField loopMark() {
    return loopMark;
  }

  /** Returns whether this gateway itself sent a request with these headers. */
  public boolean isLoop(HttpFields headers) {
    return headers.contains(loopMark.getName(), loopMark.getValue());
  }

  public static boolean isTimeout(Throwable failure) {
    return failure instanceof TimeoutException || failure instanceof SocketTimeoutException;
  }

  /** Returns whether the backend may just have closed an idle connection as it was reused. */
  static boolean isDroppedConnection(Throwable failure) {
    return failure instanceof IOException
        && !(failure instanceof ConnectException)
        && !(failure instanceof ClientFailure)
        && !isTimeout(failure);
  }
}
