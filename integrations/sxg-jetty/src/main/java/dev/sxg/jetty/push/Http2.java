package dev.sxg.jetty.push;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLEngine;
import org.eclipse.jetty.http2.api.Stream;
import org.eclipse.jetty.http2.frames.ResetFrame;
import org.eclipse.jetty.util.Callback;

/** What both ends need of Jetty's asynchronous API. */
final class Http2 {
  static final String PROTOCOL = "h2";

  /** The most bytes in a block of headers. */
  static final int MAX_HEADER_BYTES = 65_536;

  static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);

  private Http2() {}

  static <T> T await(Future<T> future, Duration timeout) throws IOException {
    try {
      return future.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw new IOException(String.valueOf(e.getCause()), e.getCause());
    } catch (TimeoutException e) {
      throw new IOException("the peer was silent for " + timeout.toMillis() + " ms", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }

  /** Sends RST_STREAM, even on a stream that has ended: a short push ends before its verdict. */
  static void reset(Stream stream, int error) {
    stream.reset(new ResetFrame(stream.getId(), error), Callback.NOOP);
  }

  /** Negotiates HTTP/2 through the JDK's own ALPN. */
  static void offerProtocol(SSLEngine engine) {
    var parameters = engine.getSSLParameters();
    parameters.setApplicationProtocols(new String[] {PROTOCOL});
    engine.setSSLParameters(parameters);
  }

  static Duration checkTimeout(Duration timeout) {
    if (timeout.toMillis() < 1) {
      throw new IllegalArgumentException("timeout must be a millisecond or more");
    }
    return timeout;
  }
}
