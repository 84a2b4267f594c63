package dev.sxg.cli.securitytxt;

import dev.sxg.cli.Hints;
import dev.sxg.cli.UsageException;
import dev.sxg.disclosure.txt.TxtChecker;
import dev.sxg.disclosure.txt.TxtFetcher;
import dev.sxg.okhttp.Download;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.report.Check;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.security.cert.CertificateException;
import java.time.Duration;
import javax.net.ssl.SSLHandshakeException;
import okhttp3.HttpUrl;
import org.eclipse.jetty.server.Response;

/** Makes the requests of one check, which share one deadline. */
final class HttpFetcher implements TxtFetcher {
  private final Fetcher.Builder settings;
  private final long deadline;

  HttpFetcher(Fetcher.Builder settings, Duration timeout) {
    this.settings = settings;
    this.deadline = System.nanoTime() + timeout.toNanos();
  }

  /** Reads a URL as a person types it, with a host name outside ASCII if need be. */
  static URI url(String typed) {
    HttpUrl url = HttpUrl.parse(typed);
    if (url == null) {
      throw new UsageException("'" + typed + "' is not a URL; write it like https://example.com/");
    }
    if (!url.username().isEmpty() || !url.password().isEmpty()) {
      throw new UsageException("the URL holds a user name or password; remove it");
    }
    return url.newBuilder().fragment(null).build().uri();
  }

  /** The host of a result of {@link #url}. {@link URI#getHost} has none if it holds a _. */
  static String host(URI url) {
    return url.getRawAuthority().replaceFirst(":\\d+$", "");
  }

  @Override
  public Response get(URI url) throws IOException {
    long millisLeft = Math.max(1, (deadline - System.nanoTime()) / 1_000_000);
    Fetcher fetcher = settings.timeout(Duration.ofMillis(millisLeft)).build();
    try (Download answer = fetcher.get(url.toString())) {
      byte[] body =
          answer.status() == 200 ? answer.body().readNBytes(TxtChecker.MAX_BYTES + 1) : new byte[0];
      return new Response(
          answer.status(),
          answer.header("Content-Type").orElse(null),
          answer.header("Location").orElse(null),
          body);
    } catch (InterruptedIOException e) {
      throw new IOException("no whole answer came in time", e);
    } catch (SSLHandshakeException e) {
      // The JDK's own words for this are a chain of class names.
      throw e.getCause() instanceof CertificateException
          ? new IOException(
              "the server's certificate has expired or is not trusted (--trust adds a root)", e)
          : e;
    } catch (SxgException e) {
      Check refusal = Hints.COMMON.addTo(e.report().failures().get(0));
      throw new IOException(refusal.message() + "; " + refusal.cure(), e);
    }
  }
}
