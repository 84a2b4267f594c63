package dev.sxg.cli.securitytxt;

import dev.sxg.cert.TlsRefusal;
import dev.sxg.cli.UsageException;
import dev.sxg.disclosure.txt.TxtChecker;
import dev.sxg.disclosure.txt.TxtFetcher;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import okhttp3.Call;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;

/** Makes the requests of one check, which share one deadline. */
final class HttpFetcher implements TxtFetcher, AutoCloseable {
  private final OkHttpClient client;
  private final long deadline;

  /** With no roots, the system's apply. */
  HttpFetcher(List<X509Certificate> roots, Duration timeout) {
    OkHttpClient.Builder builder =
        new OkHttpClient.Builder()
            .followRedirects(false)
            .connectTimeout(Duration.ZERO)
            .readTimeout(Duration.ZERO);
    try {
      X509TrustManager trust = TlsRefusal.wrap(trustManager(roots));
      SSLContext tls = SSLContext.getInstance("TLS");
      tls.init(null, new TrustManager[] {trust}, null);
      builder.sslSocketFactory(tls.getSocketFactory(), trust);
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException("this Java runtime can't set up TLS", e);
    }
    this.client = builder.build();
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

  private static X509TrustManager trustManager(List<X509Certificate> roots)
      throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    for (X509Certificate root : roots) {
      store.setCertificateEntry("root" + store.size(), root);
    }
    TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
    factory.init(roots.isEmpty() ? null : store);
    return (X509TrustManager) factory.getTrustManagers()[0];
  }

  @Override
  public Response get(URI uri) throws IOException {
    HttpUrl url = HttpUrl.parse(uri.toString());
    if (url == null) {
      throw new IOException("its host or port is not valid");
    }
    Call call = client.newCall(new Request.Builder().url(url).header("User-Agent", "sxg").build());
    call.timeout().timeout(Math.max(1, deadline - System.nanoTime()), TimeUnit.NANOSECONDS);
    try (okhttp3.Response response = call.execute()) {
      byte[] body =
          response.code() == 200
              ? response.body().byteStream().readNBytes(TxtChecker.MAX_BYTES + 1)
              : new byte[0];
      // Nothing more is wanted, and closing alone would try to drain the body.
      call.cancel();
      return new Response(
          response.code(), response.header("Content-Type"), response.header("Location"), body);
    } catch (InterruptedIOException e) {
      throw new IOException("no whole answer came in time", e);
    }
  }

  @Override
  public void close() {
    client.connectionPool().evictAll();
  }
}
