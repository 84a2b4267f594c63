package dev.sxg.jetty.gateway.internal.backend;

import dev.sxg.cert.TlsRefusal;
import dev.sxg.cert.internal.support.ClientTls;
import dev.sxg.cert.internal.support.MemoryBudget;
import dev.sxg.jetty.internal.PlainConnector;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.List;
import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.client.transport.HttpClientTransportOverHTTP;
import org.eclipse.jetty.http.HttpCookieStore;
import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.io.ClientConnector;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.ManagedSelector;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.Invocable.InvocationType;

/** The client for all backends. It adds and remembers nothing, and runs on the server's threads. */
@SuppressWarnings("try") // Jetty stops it; nothing calls close().
final class BackendClient extends HttpClient {
  private static final int MAX_CONNECTIONS = 8192;
  private static final int BUFFER = 32 * 1024;
  private static final Duration LONGEST_CONNECT = Duration.ofSeconds(10);

  final OpenRequests open;
  final MemoryBudget largeHeads = new MemoryBudget(Runtime.getRuntime().maxMemory() / 8);

  BackendClient(Server server) {
    super(transport());
    open = new OpenRequests(server.getScheduler());
    addBean(open);
    setExecutor(server.getThreadPool());
    setScheduler(server.getScheduler());
    useBuffersOf(server);
    setSocketAddressResolver(new HostLookups());
    setSslContextFactory(tls());
    setFollowRedirects(false);
    setHttpCookieStore(new HttpCookieStore.Empty());
    setUserAgentField(null);
    setDefaultRequestContentType(null);
    setIdleTimeout(Duration.ofMinutes(1).toMillis());
    setConnectTimeout(LONGEST_CONNECT.toMillis());
    setMaxConnectionsPerDestination(MAX_CONNECTIONS);
    setMaxRequestsQueuedPerDestination(MAX_CONNECTIONS);
    setMaxRequestHeadersSize(4 * PlainConnector.MAX_REQUEST_HEADERS);
    setMaxResponseHeadersSize(PlainConnector.MAX_RESPONSE_HEADERS);
    setResponseBufferSize(BUFFER);
  }

  @Override
  protected void doStart() throws Exception {
    super.doStart();
    getContentDecoderFactories().clear();
    getProtocolHandlers().clear();
    getProtocolHandlers().put(new InterimResponses());
  }

  /** No two connections may ever hold the same buffer object; {@link LentBuffers} says why. */
  private void useBuffersOf(Server server) {
    if (LentBuffers.isSupported()) {
      setByteBufferPool(new LentBuffers(server.getByteBufferPool()));
    } else {
      setByteBufferPool(ByteBufferPool.NON_POOLING);
      // Direct buffers are slow to make and late to be freed.
      setUseInputDirectByteBuffers(false);
      setUseOutputDirectByteBuffers(false);
    }
  }

  private static HttpClientTransportOverHTTP transport() {
    ClientConnector connector =
        new ClientConnector() {
          @Override
          protected EndPoint newEndPoint(
              SelectableChannel channel, ManagedSelector selector, SelectionKey key) {
            return new WatchedEndPoint((SocketChannel) channel, selector, key, getScheduler());
          }
        };
    connector.setSelectors(PlainConnector.SELECTORS);
    HttpClientTransportOverHTTP transport =
        new HttpClientTransportOverHTTP(connector) {
          // Overridden, as Jetty has the setter only from 12.1.
          @Override
          public InvocationType getInvocationType() {
            return InvocationType.NON_BLOCKING;
          }
        };
    transport.setHeaderCacheCaseSensitive(true);
    // Jetty's cache of header lines takes about 100 KB for each connection.
    transport.setHeaderCacheSize(0);
    return transport;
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
}
