package dev.sxg.jetty.gateway.internal.listener;

import dev.sxg.jetty.gateway.internal.backend.Backend;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;

/** Plain HTTP/1.1, with the limits that suit a proxy. */
public final class GatewayListener {
  /** Those that watch the sockets on both sides, and some for heavy work. */
  public static final int THREADS = 12 + 3 * Backend.SELECTORS;

  public static final int ADMIN_THREADS = 12;

  /** Longer than nginx keeps an idle connection, so that it never reuses one as it closes. */
  private static final Duration IDLE = Duration.ofSeconds(75);

  private static final int BACKLOG = 4096;

  private GatewayListener() {}

  /** Makes the server listen on this address once it starts. */
  public static void addTo(Server server, InetSocketAddress address, int selectors) {
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    http.setHeaderCacheCaseSensitive(true);
    // Jetty's cache of header lines takes about 100 KB for each connection.
    http.setHeaderCacheSize(0);
    // What an odd path means is for the backend to say. SignedPaths keeps it from being signed.
    http.setUriCompliance(UriCompliance.UNSAFE);
    http.setRequestHeaderSize(Backend.MAX_REQUEST_HEADERS);
    // There is room for what the gateway adds.
    http.setMaxResponseHeaderSize(2 * Backend.MAX_RESPONSE_HEADERS);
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
