package dev.sxg.acme;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.TlsRefusal;
import dev.sxg.cert.internal.support.ClientTls;
import dev.sxg.report.SxgException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.URL;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.shredzone.acme4j.Session;
import org.shredzone.acme4j.connector.Connection;
import org.shredzone.acme4j.connector.DefaultConnection;
import org.shredzone.acme4j.connector.HttpConnector;
import org.shredzone.acme4j.connector.NetworkSettings;
import org.shredzone.acme4j.provider.GenericAcmeProvider;

/** acme4j's connection, with limits on each answer's time and size, and with Retry-After obeyed. */
final class CaConnection extends DefaultConnection {
  private static final int LARGEST_ANSWER = 1 << 20;
  private static final int ATTEMPTS = 4;

  private final Pacing pacing;
  private final Duration timeout;

  private CaConnection(HttpConnector connector, Pacing pacing, Duration timeout) {
    super(connector);
    this.pacing = pacing;
    this.timeout = timeout;
  }

  static Session session(
      URI directory, List<X509Certificate> tlsRoots, Duration timeout, Pacing pacing)
      throws IOException {
    HttpClient client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NORMAL)
            .sslContext(ClientTls.of(null, tlsRoots, TlsRefusal::wrap).context())
            .build();
    Session session =
        new Session(
            directory,
            new GenericAcmeProvider() {
              @Override
              public Connection connect(URI server, NetworkSettings settings, HttpClient unused) {
                return new CaConnection(new HttpConnector(settings, client), pacing, timeout);
              }
            });
    session.networkSettings().setTimeout(timeout);
    // The limit would not hold for what is unpacked.
    session.networkSettings().setCompressionEnabled(false);
    return session;
  }

  @Override
  protected void sendRequest(Session session, URL url, Consumer<HttpRequest.Builder> body)
      throws IOException {
    if (!url.getProtocol().equals("https")
        && !url.getProtocol().equals(session.getServerUri().getScheme())) {
      throw new SxgException(
          AcmeReasons.MALFORMED, "the CA named " + url + ", which is not https", "tell the CA");
    }
    HttpRequest.Builder request = httpConnector.createRequestBuilder(url);
    body.accept(request);
    for (int attempt = 1; ; attempt++) {
      HttpResponse<InputStream> response = send(request.build());
      lastResponse = response;
      boolean busy = response.statusCode() == 429 || response.statusCode() == 503;
      Instant when = busy ? getRetryAfter().orElse(null) : null;
      if (when == null) {
        return;
      }
      String words = new String(response.body().readNBytes(500), UTF_8).strip();
      pacing.waitUntil(when, attempt < ATTEMPTS, "status " + response.statusCode() + " " + words);
    }
  }

  private HttpResponse<InputStream> send(HttpRequest request) throws IOException {
    CompletableFuture<HttpResponse<InputStream>> answer =
        httpClient.sendAsync(request, head -> new WholeBody());
    try {
      return answer.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw new IOException(e.getCause());
    } catch (TimeoutException e) {
      throw new IOException("it gave no whole answer within " + timeout.toSeconds() + " s", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while asking the CA");
    } finally {
      answer.cancel(true);
    }
  }

  private static final class WholeBody implements HttpResponse.BodySubscriber<InputStream> {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final CompletableFuture<InputStream> body = new CompletableFuture<>();
    private Runnable stop = () -> {};

    @Override
    public CompletableFuture<InputStream> getBody() {
      return body;
    }

    @Override
    public void onSubscribe(Flow.Subscription subscription) {
      stop = subscription::cancel;
      subscription.request(Long.MAX_VALUE);
    }

    @Override
    public void onNext(List<ByteBuffer> parts) {
      for (ByteBuffer part : parts) {
        byte[] copy = new byte[part.remaining()];
        part.get(copy);
        bytes.writeBytes(copy);
      }
      if (bytes.size() > LARGEST_ANSWER) {
        onError(
            new SxgException(
                AcmeReasons.MALFORMED,
                "the CA's answer is over 1 MiB",
                "check the directory's URL"));
        stop.run();
      }
    }

    @Override
    public void onError(Throwable failure) {
      body.completeExceptionally(failure);
    }

    @Override
    public void onComplete() {
      body.complete(new ByteArrayInputStream(bytes.toByteArray()));
    }
  }
}
