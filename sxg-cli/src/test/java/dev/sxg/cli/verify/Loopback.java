package dev.sxg.cli.verify;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.core.ExchangeHead;
import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import mockwebserver3.Dispatcher;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import mockwebserver3.RecordedRequest;
import okhttp3.Protocol;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;
import okio.Buffer;

/** An https server on loopback, whose root is written to {@code tls.pem}. */
final class Loopback implements AutoCloseable {
  final MockWebServer server = new MockWebServer();

  private final Map<String, MockResponse> answers = new ConcurrentHashMap<>();

  Loopback(Publisher publisher) throws IOException {
    HeldCertificate own =
        new HeldCertificate.Builder()
            .addSubjectAlternativeName("localhost")
            .addSubjectAlternativeName("127.0.0.1")
            .build();
    publisher.write("tls.pem", own.certificatePem().getBytes(UTF_8));
    server.useHttps(
        new HandshakeCertificates.Builder().heldCertificate(own).build().sslSocketFactory());
    server.setProtocols(List.of(Protocol.HTTP_1_1));
    server.setDispatcher(
        new Dispatcher() {
          @Override
          public MockResponse dispatch(RecordedRequest request) {
            MockResponse missing = new MockResponse.Builder().code(404).build();
            return answers.getOrDefault(request.getUrl().encodedPath(), missing);
          }
        });
    server.start(InetAddress.getByName("127.0.0.1"), 0);
  }

  static MockResponse.Builder typed(String type, byte[] body) {
    return new MockResponse.Builder()
        .addHeader("Content-Type", type)
        .body(new Buffer().write(body));
  }

  static MockResponse.Builder exchange(byte[] bytes) {
    return typed(ExchangeHead.MEDIA_TYPE, bytes).addHeader("X-Content-Type-Options", "nosniff");
  }

  /** Serves an answer at a path, and returns its URL. */
  String serve(String path, MockResponse.Builder answer) {
    answers.put(path, answer.build());
    return url(path);
  }

  String url(String path) {
    return "https://localhost:" + server.getPort() + path;
  }

  @Override
  public void close() {
    server.close();
  }
}
