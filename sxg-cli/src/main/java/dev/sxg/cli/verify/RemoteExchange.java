package dev.sxg.cli.verify;

import dev.sxg.okhttp.Download;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** An exchange at a URL. The network's failures become refusals, to tell them from the disk's. */
public final class RemoteExchange implements Closeable {

  private final Download download;

  private RemoteExchange(Download download) {
    this.download = download;
  }

  public static RemoteExchange fetch(Fetcher fetcher, String url, Map<String, String> headers)
      throws SxgException {
    Download download;
    try {
      download = fetcher.exchange(url, headers);
    } catch (IOException e) {
      throw failed(e);
    }
    if (download.status() != 200) {
      download.close();
      throw failed(new IOException("the server answered with status " + download.status()));
    }
    return new RemoteExchange(download);
  }

  public Map<String, List<String>> headers() {
    return download.headers();
  }

  public InputStream body() {
    return new FilterInputStream(download.body()) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        try {
          return super.read(target, offset, length);
        } catch (IOException e) {
          throw failed(e);
        }
      }
    };
  }

  private static SxgException failed(IOException trouble) {
    if (trouble instanceof SxgException refusal) {
      return refusal;
    }
    String cause = Objects.requireNonNullElse(trouble.getMessage(), "the connection ended early");
    return new SxgException(
        Check.failed(
            Reason.FETCH_FAILED,
            "the exchange could not be fetched: " + cause,
            "check the URL and the server; --timeout allows more time and --trust a TLS root"));
  }

  @Override
  public void close() {
    download.close();
  }
}
