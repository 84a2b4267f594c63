package dev.sxg.jetty.push;

import dev.sxg.core.VerifiedExchange;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;

/** <b>Experimental.</b> A push that is proven to come from the origin of its URL. */
public final class PushedExchange implements Closeable {
  private final VerifiedExchange exchange;
  private final Incoming incoming;
  private final InputStream body;

  PushedExchange(VerifiedExchange exchange, Incoming incoming, int untrusted) {
    this.exchange = exchange;
    this.incoming = incoming;
    this.body =
        new InputStream() {
          @Override
          public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
          }

          @Override
          public int read(byte[] target, int offset, int length) throws IOException {
            try {
              return exchange.body().read(target, offset, length);
            } catch (SxgException refusal) {
              incoming.reset(untrusted);
              throw refusal;
            }
          }

          @Override
          public void close() {
            incoming.cancel();
          }
        };
  }

  /** Returns the signed URL. */
  public String url() {
    return exchange.url();
  }

  /** Returns the signed status. */
  public int status() {
    return exchange.status();
  }

  /** Returns the signed headers, as {@link VerifiedExchange#headers()} does. */
  public Map<String, String> headers() {
    return exchange.headers();
  }

  /** Returns the payload. A record that fails its proof throws {@link SxgException}. */
  public InputStream body() {
    return body;
  }

  /** Returns the report so far. */
  public Report report() {
    return exchange.report();
  }

  /** Cancels the push unless it was read to its end. */
  @Override
  public void close() {
    incoming.cancel();
  }
}
