package dev.sxg.okhttp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import mockwebserver3.QueueDispatcher;
import mockwebserver3.RecordedRequest;
import okhttp3.Cookie;
import okhttp3.CookieJar;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;
import okio.Buffer;
import okio.BufferedSink;
import okio.GzipSink;
import okio.Okio;
import org.junit.jupiter.api.function.Executable;

/** An https and an http server on loopback, and a client to which every name leads there. */
final class Web implements AutoCloseable {
  static final HeldCertificate TLS =
      new HeldCertificate.Builder()
          .addSubjectAlternativeName("publisher.test")
          .addSubjectAlternativeName("cdn.test")
          .addSubjectAlternativeName("127.0.0.1")
          .build();

  static final CookieJar ONE_COOKIE =
      new CookieJar() {
        @Override
        public void saveFromResponse(HttpUrl url, List<Cookie> cookies) {}

        @Override
        public List<Cookie> loadForRequest(HttpUrl url) {
          return List.of(new Cookie.Builder().name("id").value("7").domain(url.host()).build());
        }
      };

  private static final HandshakeCertificates BOTH_SIDES =
      new HandshakeCertificates.Builder()
          .heldCertificate(TLS)
          .addTrustedCertificate(TLS.certificate())
          .build();

  final MockWebServer secure = new MockWebServer();
  final MockWebServer plain = new MockWebServer();
  final OkHttpClient client;

  Web() throws IOException {
    InetAddress loopback = InetAddress.getByName("127.0.0.1");
    secure.useHttps(BOTH_SIDES.sslSocketFactory());
    for (MockWebServer server : List.of(secure, plain)) {
      ((QueueDispatcher) server.getDispatcher()).setFailFast(true);
      server.start(loopback, 0);
    }
    client =
        new OkHttpClient.Builder()
            .dns(host -> List.of(loopback))
            .sslSocketFactory(BOTH_SIDES.sslSocketFactory(), BOTH_SIDES.trustManager())
            .build();
  }

  static MockResponse.Builder typed(String type, byte[] body) {
    return new MockResponse.Builder()
        .addHeader("Content-Type", type)
        .body(new Buffer().write(body));
  }

  static MockResponse.Builder redirect(int status, String location) {
    return new MockResponse.Builder().code(status).addHeader("Location", location);
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    Buffer packed = new Buffer();
    try (BufferedSink sink = Okio.buffer(new GzipSink(packed))) {
      sink.write(bytes);
    }
    return packed.readByteArray();
  }

  static void assertRefused(Reason reason, Executable call) {
    assertEquals(reason, assertThrows(SxgException.class, call).reason());
  }

  static RecordedRequest asked(MockWebServer server) throws InterruptedException {
    return Objects.requireNonNull(server.takeRequest(30, TimeUnit.SECONDS));
  }

  void answer(MockResponse.Builder response) {
    secure.enqueue(response.build());
  }

  String https(String host, String path) {
    return "https://" + host + ":" + secure.getPort() + path;
  }

  String http(String host, String path) {
    return "http://" + host + ":" + plain.getPort() + path;
  }

  Fetcher.Builder fetcher() {
    return Fetcher.builder().client(client).allowPrivateAddresses(true);
  }

  @Override
  public void close() {
    secure.close();
    plain.close();
  }
}
