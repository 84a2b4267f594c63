package dev.sxg.jetty.gateway;

import static dev.sxg.testing.ScriptedServer.page;
import static dev.sxg.testing.Wire.WANTS_EXCHANGE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.CertificateKeeper;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Expect;
import dev.sxg.core.ValidityData;
import dev.sxg.core.VerifiedExchange;
import dev.sxg.core.Verifier;
import dev.sxg.testing.ScriptedServer;
import dev.sxg.testing.Wire;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.jetty.http.DateGenerator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gateways for example.org in front of a scripted backend, under a clock that tests move. */
abstract class Rig {
  static final String ORIGIN = "https://example.org";
  static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);

  @TempDir Path folder;
  volatile Instant now = Instant.ofEpochSecond(Instant.now().getEpochSecond());
  final InstantSource clock = () -> now;
  final DevCa ca = DevCa.create(clock);
  TrustPolicy trust = ca.trust();
  ScriptedServer backend;
  CertificateKeeper keeper;
  GatewayServer server;
  private final List<AutoCloseable> open = new ArrayList<>();

  @BeforeEach
  void startBackend() throws IOException {
    backend = closing(new ScriptedServer());
    backend.always(page("hello"));
    keeper = CertificateKeeper.builder(ca, "example.org").clock(clock).build();
  }

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable each : open) {
      each.close();
    }
  }

  <T extends AutoCloseable> T closing(T resource) {
    open.add(resource);
    return resource;
  }

  GatewayServer start() throws IOException {
    return start(builder -> builder);
  }

  /** Starts a gateway that signs what is under /pub/, and makes it the one that is asked. */
  GatewayServer start(UnaryOperator<Gateway.Builder> options) throws IOException {
    Gateway.Builder builder = Gateway.builder(ORIGIN, backend.url()).sign("/pub/**").clock(clock);
    server = closing(GatewayServer.start(options.apply(builder).build(keeper), ANY_PORT, ANY_PORT));
    return server;
  }

  void advance(Duration time) {
    now = now.plus(time);
  }

  Wire get(String target, String... headers) throws IOException {
    return Wire.get(server.port(), target, headers);
  }

  /** Asks for an exchange, as a crawler does. */
  Wire ask(String target, String... headers) throws IOException {
    return get(
        target,
        Stream.concat(Stream.of(WANTS_EXCHANGE), Stream.of(headers)).toArray(String[]::new));
  }

  Wire admin(String path) throws IOException {
    return Wire.get(server.adminPort().orElseThrow(), path);
  }

  /** Trusts the rig's CA, and has chains and validity data from the gateway. */
  Verifier verifier() {
    return Verifier.builder(trust)
        .clock(clock)
        .chains((url, force) -> CertChain.parse(published(url)))
        .checkWithdrawal(this::validity)
        .build();
  }

  ValidityData validity(String url) throws IOException {
    return ValidityData.parse(published(url));
  }

  /** Fails unless the response is a valid exchange for this path. */
  VerifiedExchange verified(Wire reply, String path) throws IOException {
    assertTrue(reply.isExchange(), () -> reply.startLine() + reply.headers());
    return verifier().open(new ByteArrayInputStream(reply.body()), Expect.url(ORIGIN + path));
  }

  String signedText(String path, String... headers) throws IOException {
    return new String(verified(ask(path, headers), path).body().readAllBytes(), UTF_8);
  }

  static String httpDate(Instant time) {
    return DateGenerator.formatDate(time);
  }

  static ExchangeHead head(Wire reply) throws IOException {
    return ExchangeHead.read(new ByteArrayInputStream(reply.body()));
  }

  static void assertPlain(String body, Wire reply) {
    assertFalse(reply.isExchange());
    assertEquals(body, reply.text());
  }

  /** Makes the calls at once, each on a thread of its own. */
  List<Future<Wire>> together(int count, Callable<Wire> call) {
    ExecutorService threads = Executors.newFixedThreadPool(count);
    open.add(threads::shutdownNow);
    return IntStream.range(0, count).mapToObj(i -> threads.submit(call)).toList();
  }

  private byte[] published(String url) throws IOException {
    assertTrue(url.startsWith(ORIGIN + "/"), url);
    Wire reply = get(url.substring(ORIGIN.length()));
    assertEquals(200, reply.status(), url);
    return reply.body();
  }
}
