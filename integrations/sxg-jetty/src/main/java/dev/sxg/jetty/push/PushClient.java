package dev.sxg.jetty.push;

import dev.sxg.cert.TlsRefusal;
import dev.sxg.cert.internal.support.ClientTls;
import dev.sxg.core.Verifier;
import dev.sxg.core.internal.http.HeaderFields;
import dev.sxg.core.internal.url.BuilderArguments;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.internal.LifeCycles;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509TrustManager;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.http.MetaData;
import org.eclipse.jetty.http2.ErrorCode;
import org.eclipse.jetty.http2.api.Session;
import org.eclipse.jetty.http2.api.Stream;
import org.eclipse.jetty.http2.client.HTTP2Client;
import org.eclipse.jetty.http2.frames.HeadersFrame;
import org.eclipse.jetty.http2.frames.PushPromiseFrame;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.jspecify.annotations.Nullable;

/**
 * <b>Experimental.</b> One HTTP/2 connection that takes signed pushes of any origin. Thread-safe.
 */
public final class PushClient implements Closeable {
  private static final int MAX_PUSHES = 100;
  private static final int STREAM_WINDOW = 1 << 17;
  private static final int MAX_BODY_BYTES = 1 << 24;

  private final HTTP2Client client;
  private final Session session;
  private final WebUrl server;
  private final Verifier verifier;
  private final PushCodes codes;
  private final Duration timeout;

  private PushClient(Builder builder, HTTP2Client client, Session session, WebUrl server) {
    this.client = client;
    this.session = session;
    this.server = server;
    this.verifier = builder.verifier;
    this.codes = builder.codes;
    this.timeout = builder.timeout;
  }

  /** Starts to set up a client whose pushes this verifier judges. */
  public static Builder builder(Verifier verifier) {
    return new Builder(verifier);
  }

  /**
   * Asks the server for one of its own resources, of at most 16 MiB, and collects up to 100 pushes
   * promised with it.
   *
   * @param target a path and query
   */
  public Answer get(String target) throws IOException {
    if (!target.startsWith("/")) {
      throw new IllegalArgumentException("the target must start with a slash: " + target);
    }
    List<Push> pushes = new CopyOnWriteArrayList<>();
    Incoming incoming =
        new Incoming(timeout) {
          @Override
          public Stream.Listener onPush(Stream pushed, PushPromiseFrame frame) {
            return promised(pushed, frame.getMetaData(), pushes);
          }
        };
    var request =
        new MetaData.Request(
            "GET", HttpURI.from(server.origin() + target), HttpVersion.HTTP_2, HttpFields.EMPTY);
    try {
      incoming.onNewStream(
          Http2.await(session.newStream(new HeadersFrame(request, null, true), incoming), timeout));
      int status = incoming.response().getStatus();
      byte[] body = incoming.readNBytes(MAX_BODY_BYTES + 1);
      if (body.length > MAX_BODY_BYTES) {
        throw new IOException("the answer to " + target + " is over " + MAX_BODY_BYTES + " bytes");
      }
      return new Answer(status, incoming.headers(), body, List.copyOf(pushes));
    } catch (IOException | RuntimeException e) {
      incoming.cancel();
      pushes.forEach(Push::close);
      throw e;
    }
  }

  /** Closes the connection, and with it every push that is still open. */
  @Override
  public void close() throws IOException {
    // Frames leave in order, so once GOAWAY is out, so is every reset.
    CompletableFuture<Void> sent = new CompletableFuture<>();
    try {
      session.close(ErrorCode.NO_ERROR.code, null, Callback.from(() -> sent.complete(null)));
      Http2.await(sent, timeout);
    } finally {
      LifeCycles.stop(client);
    }
  }

  private Incoming promised(Stream stream, MetaData.Request promise, List<Push> pushes) {
    Incoming incoming = new Incoming(timeout);
    incoming.onNewStream(stream);
    if (pushes.size() == MAX_PUSHES) {
      incoming.reset(ErrorCode.REFUSED_STREAM_ERROR.code);
    } else {
      pushes.add(new Push(promise, incoming, verifier, codes.error()));
    }
    return incoming;
  }

  /** The server's own answer, which only the connection vouches for, and the pushes beside it. */
  public static final class Answer implements Closeable {
    private final int status;
    private final Map<String, String> headers;
    private final byte[] body;
    private final List<Push> pushes;

    private Answer(int status, Map<String, List<String>> headers, byte[] body, List<Push> pushes) {
      this.status = status;
      this.headers = Collections.unmodifiableMap(HeaderFields.join(headers));
      this.body = body;
      this.pushes = pushes;
    }

    /** Returns the status. */
    public int status() {
      return status;
    }

    /** Returns the headers, by lower-case name. */
    public Map<String, String> headers() {
      return headers;
    }

    /** Returns the body. */
    public byte[] body() {
      return body.clone();
    }

    /** Returns the pushes as they were promised. They can be opened in any order. */
    public List<Push> pushes() {
      return pushes;
    }

    /** Cancels the pushes that were not read to their ends. */
    @Override
    public void close() {
      pushes.forEach(Push::close);
    }
  }

  /** Sets up a {@link PushClient}. Not thread-safe. */
  public static final class Builder {
    private final Verifier verifier;
    private PushCodes codes = PushCodes.DEFAULT;
    private @Nullable X509TrustManager tlsTrust;
    private Duration timeout = Http2.DEFAULT_TIMEOUT;

    private Builder(Verifier verifier) {
      this.verifier = verifier;
    }

    /** Sets the numbers of the setting and the error. */
    public Builder codes(PushCodes codes) {
      this.codes = codes;
      return this;
    }

    /**
     * Sets whom to trust for TLS; by default, the system's roots. A certificate that can sign
     * exchanges is refused either way.
     */
    public Builder tlsTrust(X509TrustManager trust) {
      this.tlsTrust = trust;
      return this;
    }

    /** Sets how long to wait for a silent server. The default is 30 seconds. */
    public Builder timeout(Duration timeout) {
      this.timeout = Http2.checkTimeout(timeout);
      return this;
    }

    /**
     * Connects, and sets ENABLE_CROSS_ORIGIN_PUSH to 1.
     *
     * @param origin an https origin, or an http one on loopback
     */
    public PushClient connect(String origin) throws IOException {
      WebUrl server = BuilderArguments.origin(origin, "the server", "https://example.org");
      boolean secure = server.scheme().equals("https");
      InetAddress host = InetAddress.getByName(server.host());
      if (!secure && !host.isLoopbackAddress()) {
        throw new SxgException(
            Reason.OUTER_INSECURE, "anyone on the way can read " + origin, "use https");
      }
      SslContextFactory.Client tls = secure ? tls() : null;
      HTTP2Client client = newClient();
      if (tls != null) {
        client.getClientConnector().setSslContextFactory(tls);
      }
      Map<Integer, Integer> preface = Map.of(codes.setting(), 1);
      Session.Listener listener =
          new Session.Listener() {
            @Override
            public Map<Integer, Integer> onPreface(Session session) {
              return new HashMap<>(preface);
            }
          };
      LifeCycles.start(client);
      try {
        var connecting = client.connect(tls, new InetSocketAddress(host, server.port()), listener);
        return new PushClient(this, client, Http2.await(connecting, timeout), server);
      } catch (IOException | RuntimeException e) {
        LifeCycles.stop(client);
        throw e;
      }
    }

    private HTTP2Client newClient() {
      HTTP2Client client = new HTTP2Client();
      client.setUseALPN(false);
      client.setConnectTimeout(timeout.toMillis());
      client.setIdleTimeout(timeout.toMillis());
      client.setMaxResponseHeadersSize(Http2.MAX_HEADER_BYTES);
      client.setMaxConcurrentPushedStreams(MAX_PUSHES);
      client.setInitialStreamRecvWindow(STREAM_WINDOW);
      // Pushes that wait to be opened must not use up the window of the one being read.
      client.setInitialSessionRecvWindow(4 * MAX_PUSHES * STREAM_WINDOW);
      return client;
    }

    private SslContextFactory.Client tls() throws IOException {
      SslContextFactory.Client factory =
          new SslContextFactory.Client() {
            @Override
            public void customize(SSLEngine engine) {
              super.customize(engine);
              Http2.offerProtocol(engine);
            }
          };
      factory.setSslContext(ClientTls.of(tlsTrust, List.of(), TlsRefusal::wrap).context());
      return factory;
    }
  }
}
