package dev.sxg.jetty.push;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.SignatureInfo;
import dev.sxg.core.SignedResponse;
import dev.sxg.jetty.internal.HeaderBytes;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.http.MetaData;
import org.eclipse.jetty.http2.ErrorCode;
import org.eclipse.jetty.http2.api.Stream;
import org.eclipse.jetty.http2.frames.DataFrame;
import org.eclipse.jetty.http2.frames.HeadersFrame;
import org.eclipse.jetty.http2.frames.PushPromiseFrame;
import org.eclipse.jetty.util.BufferUtil;

/** <b>Experimental.</b> One request to a {@link PushServer}. Not thread-safe. */
public final class PushCall {
  private static final int FRAME_BYTES = 16_384;

  private final ServerSession session;
  private final Stream stream;
  private final MetaData.Request request;
  private boolean responded;

  @FunctionalInterface
  private interface Body extends Closeable {
    void writeTo(OutputStream out) throws IOException;

    @Override
    default void close() throws IOException {}
  }

  PushCall(ServerSession session, Stream stream, MetaData.Request request) {
    this.session = session;
    this.stream = stream;
    this.request = request;
  }

  /** Returns the request's method. Any body is discarded. */
  public String method() {
    return request.getMethod();
  }

  /** Returns the path and query as the client sent them. */
  public String target() {
    return Objects.toString(request.getHttpURI().getPathQuery(), "");
  }

  /**
   * Promises a response, whose body follows in the background.
   *
   * @return false, having sent nothing, unless the client has set ENABLE_CROSS_ORIGIN_PUSH to 1 and
   *     has room for another push
   */
  public boolean push(SignedResponse response) throws IOException {
    return push(response.head(), response.pushHeaders(), response::writeBody);
  }

  /** Pushes an exchange file, as {@link #push(SignedResponse)} does. It needs no key. */
  public boolean push(Path exchangeFile) throws IOException {
    InputStream in = Files.newInputStream(exchangeFile);
    boolean promised = false;
    try {
      ExchangeHead head = ExchangeHead.read(in);
      Map<String, String> headers = new LinkedHashMap<>(head.headers());
      headers.put(
          "signature",
          String.join(", ", head.signatures().stream().map(SignatureInfo::toString).toList()));
      promised =
          push(
              head,
              headers,
              new Body() {
                @Override
                public void writeTo(OutputStream out) throws IOException {
                  in.transferTo(out);
                }

                @Override
                public void close() throws IOException {
                  in.close();
                }
              });
      return promised;
    } finally {
      if (!promised) {
        in.close();
      }
    }
  }

  private boolean push(ExchangeHead head, Map<String, String> headers, Body body)
      throws IOException {
    checkOpen();
    if (!session.allowsPush() || !stream.getSession().isPushEnabled()) {
      return false;
    }
    var promise =
        new MetaData.Request("GET", HttpURI.from(head.url()), HttpVersion.HTTP_2, HttpFields.EMPTY);
    Stream pushed;
    try {
      pushed =
          Http2.await(
              stream.push(
                  new PushPromiseFrame(stream.getId(), promise),
                  new Stream.Listener() {
                    @Override
                    public void onNewStream(Stream created) {
                      session.promised(created.getId(), head.url());
                    }
                  }),
              Http2.DEFAULT_TIMEOUT);
    } catch (IOException e) {
      // This is how Jetty says that the client's limit on streams is reached.
      if (e.getCause() instanceof IllegalStateException) {
        return false;
      }
      throw e;
    }
    session.settings.executor().execute(() -> send(pushed, head.status(), headers, body));
    return true;
  }

  /** Sends the answer to the request itself. Nothing can be pushed after it. */
  public void respond(int status, String contentType, byte[] body) {
    checkOpen();
    responded = true;
    int length = HttpMethod.HEAD.is(method()) ? 0 : body.length;
    send(stream, status, Map.of("content-type", contentType), out -> out.write(body, 0, length));
  }

  void run() {
    try {
      session.settings.responder().answer(this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      if (!responded) {
        respond(HttpStatus.INTERNAL_SERVER_ERROR_500, "text/plain", new byte[0]);
      }
    }
  }

  private void checkOpen() {
    if (responded) {
      throw new IllegalStateException("the response has been sent; push first, and respond once");
    }
  }

  private static void send(Stream to, int status, Map<String, String> headers, Body body) {
    HttpFields.Mutable fields = HttpFields.build();
    headers.forEach((name, value) -> fields.add(name, HeaderBytes.toJetty(value)));
    // With a length, Jetty would add a header that is not signed.
    var response = new MetaData.Response(status, null, HttpVersion.HTTP_2, fields, -1);
    try (body) {
      Http2.await(
          to.headers(new HeadersFrame(to.getId(), response, null, false)), Http2.DEFAULT_TIMEOUT);
      OutputStream out = new BufferedOutputStream(new Frames(to), FRAME_BYTES);
      body.writeTo(out);
      out.flush();
      Http2.await(
          to.data(new DataFrame(to.getId(), BufferUtil.EMPTY_BUFFER, true)), Http2.DEFAULT_TIMEOUT);
    } catch (IOException e) {
      Http2.reset(to, ErrorCode.INTERNAL_ERROR.code);
    }
  }

  /** Each write waits for the client's window, so a slow client holds no more than one buffer. */
  private static final class Frames extends OutputStream {
    private final Stream stream;

    Frames(Stream stream) {
      this.stream = stream;
    }

    @Override
    public void write(int b) throws IOException {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      for (int done = 0; done < length; done += FRAME_BYTES) {
        ByteBuffer piece =
            ByteBuffer.wrap(bytes, offset + done, Math.min(FRAME_BYTES, length - done));
        Http2.await(
            stream.data(new DataFrame(stream.getId(), piece, false)), Http2.DEFAULT_TIMEOUT);
      }
    }
  }
}
