package dev.sxg.jetty.internal;

import java.net.InetSocketAddress;
import java.time.Duration;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;

/** Plain HTTP/1.1, with the limits that suit a proxy. */
public final class PlainConnector {
  /**
   * How many threads watch the clients' sockets, and how many the backends'. They do most of the
   * work.
   */
  public static final int SELECTORS = Math.min(16, Runtime.getRuntime().availableProcessors());

  public static final int MAX_REQUEST_HEADERS = 64 * 1024;

  /** Browsers take twice as much, and common proxies far less. */
  public static final int MAX_RESPONSE_HEADERS = 128 * 1024;

  /** Those that watch the sockets on both sides, and some for heavy work. */
  static final int THREADS = 12 + 3 * SELECTORS;

  static final int ADMIN_THREADS = 12;

  /** Longer than nginx keeps an idle connection, so that it never reuses one as it closes. */
  private static final Duration IDLE = Duration.ofSeconds(75);

  private static final int BACKLOG = 4096;

  private PlainConnector() {}

  /** Makes the server listen on this address once it starts. */
  static void addTo(Server server, InetSocketAddress address, int selectors) {
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    http.setHeaderCacheCaseSensitive(true);
    // Jetty's cache of header lines takes about 100 KB for each connection.
    http.setHeaderCacheSize(0);
    // What an odd path means is for the backend or the publisher to say.
    http.setUriCompliance(UriCompliance.UNSAFE);
    http.setRequestHeaderSize(MAX_REQUEST_HEADERS);
    // There is room for what the gateway adds.
    http.setMaxResponseHeaderSize(2 * MAX_RESPONSE_HEADERS);
    ServerConnector connector =
        new ServerConnector(server, -1, selectors, new HttpConnectionFactory(http));
    connector.setHost(address.getHostString());
    connector.setPort(address.getPort());
    connector.setAcceptQueueSize(BACKLOG);
    connector.setIdleTimeout(IDLE.toMillis());
    connector.setShutdownIdleTimeout(IDLE.toMillis());
    server.addConnector(connector);
  }
}
