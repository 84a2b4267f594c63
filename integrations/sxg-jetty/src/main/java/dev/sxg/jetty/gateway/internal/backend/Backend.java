package dev.sxg.jetty.gateway.internal.backend;

import dev.sxg.cert.TlsRefusal;
import dev.sxg.cert.internal.support.ClientTls;
import dev.sxg.core.internal.url.WebUrl;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.client.Request;
import org.eclipse.jetty.client.transport.HttpClientTransportOverHTTP;
import org.eclipse.jetty.client.transport.HttpConversation;
import org.eclipse.jetty.client.transport.HttpRequest;
import org.eclipse.jetty.http.HttpCookieStore;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/** The one server that a gateway asks, through a client that adds and remembers nothing. */
public final class Backend {
  public static final int MAX_REQUEST_HEADERS = 64 * 1024;

  /** Above what an exchange can hold, so that such a response still passes unsigned. */
  public static final int MAX_RESPONSE_HEADERS = 1024 * 1024;

  private static final int MAX_CONNECTIONS = 8192;
  private static final int BUFFER = 32 * 1024;
  private static final Duration LONGEST_CONNECT = Duration.ofSeconds(10);

  private final URI address;
  private final Duration timeout;

  /** RFC 8586. Via would do too, but it makes some backends stop compressing. */
  private final HttpField loopMark =
      new HttpField("CDN-Loop", "sxg-" + UUID.randomUUID().toString().substring(24));

  public Backend(WebUrl address, Duration timeout) {
    this.address = URI.create(address.origin());
    this.timeout = timeout;
  }

  static HttpClient newClient() {
    HttpClientTransportOverHTTP transport = new HttpClientTransportOverHTTP();
    transport.setHeaderCacheCaseSensitive(true);
    QueuedThreadPool threads = new QueuedThreadPool();
    threads.setName("sxg-backend");
    HttpClient client = new HttpClient(transport);
    client.setSslContextFactory(tls());
    client.setExecutor(threads);
    client.setFollowRedirects(false);
    client.setHttpCookieStore(new HttpCookieStore.Empty());
    client.setUserAgentField(null);
    client.setDefaultRequestContentType(null);
    client.setIdleTimeout(Duration.ofMinutes(1).toMillis());
    client.setConnectTimeout(LONGEST_CONNECT.toMillis());
    client.setMaxConnectionsPerDestination(MAX_CONNECTIONS);
    client.setMaxRequestsQueuedPerDestination(MAX_CONNECTIONS);
    client.setMaxRequestHeadersSize(4 * MAX_REQUEST_HEADERS);
    client.setMaxResponseHeadersSize(MAX_RESPONSE_HEADERS);
    client.setResponseBufferSize(BUFFER);
    return client;
  }

  private static SslContextFactory.Client tls() {
    SslContextFactory.Client factory = new SslContextFactory.Client();
    try {
      factory.setSslContext(ClientTls.of(null, List.of(), TlsRefusal::wrap).context());
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
    return factory;
  }

  /**
   * Starts a request for exactly this path and query. {@link Request#path} would parse them, and
   * take the start of {@code //a/b} for a host.
   */
  Request newRequest(HttpClient client, String path, @Nullable String query) {
    return new HttpRequest(client, new HttpConversation(), address) {
      @Override
      public String getPath() {
        return path;
      }

      @Override
      public @Nullable String getQuery() {
        return query;
      }

      @Override
      public URI getURI() {
        return address;
      }
    }.idleTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS);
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
        && !isTimeout(failure);
  }
}
