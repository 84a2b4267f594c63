package dev.sxg.jetty.cache;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.core.Exchange;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Expect;
import dev.sxg.core.Payload;
import dev.sxg.core.Signer;
import dev.sxg.core.ValidityData;
import dev.sxg.core.VerifiedExchange;
import dev.sxg.core.Verifier;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.testing.ScriptedServer;
import dev.sxg.testing.Wire;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A cache in front of a scripted publisher, on a clock that the test moves. */
final class CacheRig implements AutoCloseable {
  static final String ORIGIN = "https://example.org";
  static final String CHAIN = "/chain.cbor";
  private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);

  volatile Instant now = Instant.parse("2026-06-01T00:00:00Z");
  volatile boolean down;
  volatile boolean responderDown;
  volatile boolean revoked;
  final InstantSource clock = () -> now;
  final DevCa ca = DevCa.create(clock);
  final DevCa.Identity identity = ca.issue("example.org");
  final ScriptedServer publisher = new ScriptedServer();
  final Map<String, String> answers = new ConcurrentHashMap<>();
  final Path folder;
  String publicUrl = "https://cdn.test";
  TrustPolicy trust = ca.trust();
  VerifyingCache cache;
  CacheServer server;

  CacheRig(Path folder) throws IOException {
    this.folder = folder;
    publish(CHAIN, identity.chain());
    publisher.answers(
        request ->
            down
                ? ScriptedServer.response(503, "")
                : answers.getOrDefault(request.target(), ScriptedServer.response(404, "")));
    restart(builder -> builder);
  }

  void restart(UnaryOperator<VerifyingCache.Builder> change) throws IOException {
    if (server != null) {
      server.close();
    }
    VerifyingCache.Builder builder =
        VerifyingCache.builder(publicUrl, folder)
            .publisher(ORIGIN, publisher.url())
            .fetcher(Fetcher.builder().clock(clock).allowHosts(host -> false).build())
            .responder(
                (url, request) -> {
                  if (responderDown) {
                    throw new IOException("down");
                  }
                  return revoked
                      ? ca.revoke(identity.chain()).ocsp().orElseThrow().encoded()
                      : ca.responder().send(url, request);
                })
            .clock(clock);
    cache = change.apply(builder).build(trust);
    server = CacheServer.start(cache, ANY_PORT, ANY_PORT);
  }

  void pass(Duration time) {
    now = now.plus(time);
  }

  Signer.Builder signer() {
    return Signer.builder(identity.key(), identity.chain())
        .certUrl(ORIGIN + CHAIN)
        .validityUrl(ORIGIN + "/validity")
        .lifetime(Duration.ofDays(1))
        .clock(clock);
  }

  static Exchange page(String path, String text) throws IOException {
    return Exchange.of(ORIGIN + path, "text/html", Payload.of(text));
  }

  ExchangeHead publish(String path, String text) throws IOException {
    return publish(path, signer().build().sign(page(path, text)));
  }

  ExchangeHead publish(String path, byte[] exchange) throws IOException {
    answers.put(path, served(exchange));
    return ExchangeHead.read(new ByteArrayInputStream(exchange));
  }

  void publish(String path, CertChain chain) {
    answers.put(path, file(chain.encoded(), "Content-Type: " + CertChain.MEDIA_TYPE));
  }

  void publish(ValidityData data) {
    answers.put("/validity", file(data.encoded(), "Content-Type: " + ValidityData.MEDIA_TYPE));
  }

  static String served(byte[] exchange) {
    return file(
        exchange,
        "Content-Type: " + ExchangeHead.MEDIA_TYPE,
        "X-Content-Type-Options: nosniff",
        "Cache-Control: public, max-age=604800");
  }

  static String file(byte[] content, String... headers) {
    return ScriptedServer.response(200, new String(content, ISO_8859_1), headers);
  }

  Wire get(String path, String... headers) throws IOException {
    return Wire.get(server.port(), "/doc/example.org" + path, headers);
  }

  Wire admin(String request, String... headers) throws IOException {
    return Wire.send(server.adminPort().orElseThrow(), request, "", headers);
  }

  /** Returns the payload as a reader gets it, who has the chain from the cache alone. */
  String read(String path) throws IOException {
    Wire reply = get(path);
    assertEquals(200, reply.status(), reply.header("sxg-reason"));
    return payload(reply.body(), path);
  }

  String payload(byte[] exchange, String path) throws IOException {
    Verifier verifier =
        Verifier.builder(trust)
            .clock(clock)
            .chains((url, force) -> CertChain.parse(chain(url).body()))
            .build();
    try (VerifiedExchange page =
        verifier.open(new ByteArrayInputStream(exchange), Expect.url(ORIGIN + path))) {
      return new String(page.body().readAllBytes(), UTF_8);
    }
  }

  Wire chain(String url) throws IOException {
    assertTrue(url.startsWith(publicUrl + "/cert/"), url);
    return Wire.get(server.port(), url.substring(publicUrl.length()));
  }

  /** Returns the reason with which a reader is sent to the publisher. */
  String refusal(String path) throws IOException {
    Wire reply = get(path);
    assertEquals(302, reply.status());
    assertEquals(ORIGIN + path, reply.header("location"));
    return reply.header("sxg-reason");
  }

  long fetches(String path) {
    return publisher.requests().stream().filter(request -> request.target().equals(path)).count();
  }

  List<Path> files() throws IOException {
    try (Stream<Path> all = Files.walk(folder.resolve("exchanges"))) {
      return all.filter(Files::isRegularFile).toList();
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
    publisher.close();
  }
}
