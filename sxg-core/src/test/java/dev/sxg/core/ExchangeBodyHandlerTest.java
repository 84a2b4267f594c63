package dev.sxg.core;

import static dev.sxg.core.Fixture.NOW;
import static dev.sxg.core.Fixture.PUBLISHER;
import static dev.sxg.core.Fixture.URL;
import static dev.sxg.core.Fixture.assertFails;
import static dev.sxg.core.Fixture.page;
import static dev.sxg.core.Fixture.signer;
import static dev.sxg.core.Fixture.verifier;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.net.httpserver.HttpServer;
import dev.sxg.cert.CertChain;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodyHandlers;
import java.net.http.HttpResponse.BodySubscriber;
import java.net.http.HttpResponse.ResponseInfo;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ExchangeBodyHandlerTest {
  private static final Map<String, String> OUTER = Serving.exchangeHeaders(NOW, NOW);

  private final HttpClient client =
      HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
  private final HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
  private final AsyncVerifier async =
      verifier().build().async((url, force) -> CompletableFuture.supplyAsync(PUBLISHER::chain));

  ExchangeBodyHandlerTest() throws IOException {
    server.start();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  private HttpRequest serve(Map<String, String> headers, byte[] body) {
    server.createContext(
        "/",
        call -> {
          try (call) {
            headers.forEach(call.getResponseHeaders()::add);
            call.sendResponseHeaders(200, body.length);
            call.getResponseBody().write(body);
          }
        });
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.getAddress().getPort()))
        .build();
  }

  private Report refusal(HttpRequest request, Expect expect) {
    CompletableFuture<?> response =
        client.sendAsync(request, ExchangeBodyHandler.of(async, expect, BodyHandlers.ofString()));
    return assertInstanceOf(
            SxgException.class, assertThrows(CompletionException.class, response::join).getCause())
        .report();
  }

  @Test
  void theInnerHandlerGoesByTheSignedHeaders() throws IOException {
    Payload latin = Payload.of("caf\u00e9".getBytes(ISO_8859_1));
    HttpRequest request =
        serve(
            OUTER, signer().build().sign(Exchange.of(URL, "text/plain;charset=iso-8859-1", latin)));
    String url = URL;

    BodyHandler<String> handler =
        ExchangeBodyHandler.of(async, Expect.url(url), BodyHandlers.ofString());
    CompletableFuture<HttpResponse<String>> response = client.sendAsync(request, handler);

    assertEquals("caf\u00e9", response.join().body());
  }

  @Test
  void anEmptyPayloadArrives() throws Exception {
    HttpRequest request = serve(OUTER, Feeding.signed(new byte[0], 16));
    assertEquals(
        "",
        client
            .send(request, ExchangeBodyHandler.of(async, Expect.url(URL), BodyHandlers.ofString()))
            .body());
  }

  @Test
  void outerHeadersAreChecked() throws IOException {
    HttpRequest request = serve(Map.of("Content-Type", ExchangeHead.MEDIA_TYPE), page());
    assertFails(refusal(request, Expect.url(URL)), Reason.OUTER_NOSNIFF);
  }

  @Test
  void aRefusalInALongDownloadGivesItsReason() throws IOException {
    HttpRequest request = serve(OUTER, Feeding.signed(new byte[2_000_000], 16_384));
    assertFails(refusal(request, Expect.url(URL + "2")), Reason.URL_UNEXPECTED);
  }

  @Test
  void aStreamGivesOnlyProvenBytesAndThenThrows() throws Exception {
    byte[] payload = Feeding.randomBytes(1_000_000);
    byte[] exchange = Feeding.signed(payload, 1000);
    exchange[exchange.length - 1] ^= 1;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    BodyHandler<InputStream> handler =
        ExchangeBodyHandler.of(async, Expect.url(URL), BodyHandlers.ofInputStream());
    try (InputStream body = client.send(serve(OUTER, exchange), handler).body()) {
      IOException failure = assertThrows(IOException.class, () -> body.transferTo(out));
      assertFails(
          assertInstanceOf(SxgException.class, failure.getCause()).report(),
          Reason.PAYLOAD_MISMATCH);
    }
    assertTrue(out.size() > 0 && out.size() <= 999_000);
    assertArrayEquals(Arrays.copyOf(payload, out.size()), out.toByteArray());
  }

  @Test
  void aLateChainAndASlowReaderHoldTheDownloadBack() throws IOException {
    record Outer(int statusCode, HttpHeaders headers, HttpClient.Version version)
        implements ResponseInfo {}
    Map<String, List<String>> headers = new HashMap<>();
    OUTER.forEach((name, value) -> headers.put(name, List.of(value)));
    CompletableFuture<CertChain> chain = new CompletableFuture<>();
    BodySubscriber<InputStream> subscriber =
        ExchangeBodyHandler.of(
                verifier().build().async((url, force) -> chain),
                Expect.url(URL),
                BodyHandlers.ofInputStream())
            .apply(
                new Outer(
                    200,
                    HttpHeaders.of(headers, (name, value) -> true),
                    HttpClient.Version.HTTP_1_1));
    ByteBuffer rest = ByteBuffer.wrap(Feeding.signed(new byte[1_000_000], 1000));
    AtomicBoolean cancelled = new AtomicBoolean();
    subscriber.onSubscribe(
        new Flow.Subscription() {
          @Override
          public void request(long count) {
            subscriber.onNext(List.of(rest.slice(rest.position(), 2000)));
            rest.position(rest.position() + 2000);
          }

          @Override
          public void cancel() {
            cancelled.set(true);
          }
        });
    assertEquals(2000, rest.position());
    chain.complete(PUBLISHER.chain());
    try (InputStream body = subscriber.getBody().toCompletableFuture().join()) {
      assertTrue(rest.position() <= 6000);
      assertEquals(50_000, body.readNBytes(50_000).length);
      assertTrue(rest.position() <= 60_000);
    }
    assertTrue(cancelled.get());
  }
}
