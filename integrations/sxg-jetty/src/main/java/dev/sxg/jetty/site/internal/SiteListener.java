package dev.sxg.jetty.site.internal;

import dev.sxg.jetty.internal.LifeCycles;
import dev.sxg.jetty.internal.Replies;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Objects;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.compression.gzip.GzipCompression;
import org.eclipse.jetty.compression.server.CompressionConfig;
import org.eclipse.jetty.compression.server.CompressionHandler;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.jspecify.annotations.Nullable;

/** A running Jetty for one handler, set up for a signed site's paths and headers. */
public final class SiteListener implements Closeable {
  /** The plain form repeats the signed headers, which may be this large. */
  private static final int MAX_RESPONSE_HEADERS = 1 << 20;

  private final Server server;
  private final String url;
  private final int port;

  private SiteListener(Server server, String url, int port) {
    this.server = server;
    this.url = url;
    this.port = port;
  }

  /** Starts to listen, with TLS if a context is given. */
  public static SiteListener start(
      InetSocketAddress address, @Nullable SSLContext tls, Handler handler) throws IOException {
    if (address.isUnresolved()) {
      throw new IOException(
          "can't listen on " + address.getHostString() + ": no such host; try 127.0.0.1");
    }
    Server server = new Server();
    ServerConnector connector = connector(server, tls);
    connector.setHost(address.getAddress().getHostAddress());
    connector.setPort(address.getPort());
    server.addConnector(connector);
    server.setHandler(compressing(handler));
    server.setErrorHandler(
        (request, response, callback) -> {
          Replies.error(request, response, callback, response.getStatus());
          return true;
        });
    try {
      connector.open();
    } catch (IOException e) {
      throw cannotListen(address, e);
    }
    LifeCycles.start(server);
    int port = connector.getLocalPort();
    // A wildcard address is reached, and trusted by browsers, as loopback.
    String host = address.getAddress().isAnyLocalAddress() ? "127.0.0.1" : host(address);
    return new SiteListener(
        server, (tls == null ? "http://" : "https://") + host + ":" + port, port);
  }

  /** Returns the scheme, host and port. */
  public String url() {
    return url;
  }

  public int port() {
    return port;
  }

  /** Waits until the server is closed. */
  public void join() throws InterruptedException {
    server.join();
  }

  @Override
  public void close() throws IOException {
    LifeCycles.stop(server);
  }

  /** Jetty leaves out the types that are compressed already. */
  private static Handler compressing(Handler handler) {
    CompressionHandler compression = new CompressionHandler(handler);
    compression.putCompression(new GzipCompression());
    compression.putConfiguration("/*", CompressionConfig.builder().defaults().build());
    return compression;
  }

  private static ServerConnector connector(Server server, @Nullable SSLContext tls) {
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    http.setMaxResponseHeaderSize(MAX_RESPONSE_HEADERS);
    // File names may hold any byte. The catalog reads the raw path, and guards the folder itself.
    http.setUriCompliance(UriCompliance.UNSAFE);
    if (tls == null) {
      return new ServerConnector(server, new HttpConnectionFactory(http));
    }
    SslContextFactory.Server factory = new SslContextFactory.Server();
    factory.setSslContext(tls);
    http.addCustomizer(new SecureRequestCustomizer(false));
    return new ServerConnector(server, factory, new HttpConnectionFactory(http));
  }

  private static IOException cannotListen(InetSocketAddress address, IOException failure) {
    String cause =
        String.valueOf(Objects.requireNonNullElse(failure.getCause(), failure).getMessage());
    String why =
        cause.contains("in use")
            ? "the port is in use; stop what holds it, or choose another (0 takes any free port)"
            : cause + "; choose an address of this machine, and a port above 1023";
    return new IOException(
        "can't listen on " + host(address) + ":" + address.getPort() + ": " + why, failure);
  }

  private static String host(InetSocketAddress address) {
    String host = address.getHostString();
    return host.contains(":") ? "[" + host + "]" : host;
  }
}
