package dev.sxg.jetty.push;

import dev.sxg.jetty.internal.LifeCycles;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.eclipse.jetty.http2.server.RawHTTP2ServerConnectionFactory;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.jspecify.annotations.Nullable;

/** <b>Experimental.</b> An HTTP/2 server that pushes signed exchanges of any origin. */
public final class PushServer implements Closeable {
  private final Server server;
  private final int port;

  /** Answers a request. It may block, and is called on many threads. */
  @FunctionalInterface
  public interface Responder {
    /** Pushes what it likes, then responds. If it does not, the client gets a 500. */
    void answer(PushCall call) throws IOException;
  }

  /** Hears of pushes that a client reset. It must not block. */
  @FunctionalInterface
  public interface ResetListener {
    /** Gives the pushed URL and the client's code, such as {@link PushCodes#error()}. */
    void onReset(String url, int error);
  }

  private PushServer(Server server, int port) {
    this.server = server;
    this.port = port;
  }

  /** Starts to set up a server. */
  public static Builder builder(Responder responder) {
    return new Builder(responder);
  }

  /** Returns the port that it listens on. */
  public int port() {
    return port;
  }

  /** Stops the server. */
  @Override
  public void close() throws IOException {
    LifeCycles.stop(server);
  }

  /** Sets up a {@link PushServer}. Not thread-safe. */
  public static final class Builder {
    private final Responder responder;
    private InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    private @Nullable SSLContext tls;
    private PushCodes codes = PushCodes.DEFAULT;
    private ResetListener resets = (url, error) -> {};

    private Builder(Responder responder) {
      this.responder = responder;
    }

    /** Sets where to listen. The default is a free port on loopback. */
    public Builder listen(InetSocketAddress address) {
      this.address = address;
      return this;
    }

    /** Serves over TLS, with a key that does not sign exchanges. The default is clear text. */
    public Builder tls(SSLContext context) {
      this.tls = context;
      return this;
    }

    /** Sets the numbers of the setting and the error. */
    public Builder codes(PushCodes codes) {
      this.codes = codes;
      return this;
    }

    /** Sets who hears of refused pushes. */
    public Builder onReset(ResetListener listener) {
      this.resets = listener;
      return this;
    }

    /** Starts the server. */
    public PushServer start() throws IOException {
      Server server = new Server();
      var settings = new ServerSession.Settings(responder, codes, resets, server.getThreadPool());
      HttpConfiguration http = new HttpConfiguration();
      http.setMaxResponseHeaderSize(Http2.MAX_HEADER_BYTES);
      var http2 =
          new RawHTTP2ServerConnectionFactory(
              http, new ServerSession.Acceptor(settings), Http2.PROTOCOL);
      ServerConnector connector =
          tls == null
              ? new ServerConnector(server, http2)
              : new ServerConnector(server, secure(tls), http2);
      connector.setHost(address.getHostString());
      connector.setPort(address.getPort());
      server.addConnector(connector);
      LifeCycles.start(server);
      return new PushServer(server, connector.getLocalPort());
    }

    private static SslConnectionFactory secure(SSLContext context) {
      SslContextFactory.Server factory =
          new SslContextFactory.Server() {
            @Override
            public void customize(SSLEngine engine) {
              super.customize(engine);
              Http2.offerProtocol(engine);
            }
          };
      factory.setSslContext(context);
      return new SslConnectionFactory(factory, Http2.PROTOCOL);
    }
  }
}
