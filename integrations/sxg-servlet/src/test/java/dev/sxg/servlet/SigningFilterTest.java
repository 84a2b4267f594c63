package dev.sxg.servlet;

import static dev.sxg.testing.Wire.WANTS_EXCHANGE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.CertificateKeeper;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.SigningKey;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.LiveSigning;
import dev.sxg.core.Serving;
import dev.sxg.core.Signer;
import dev.sxg.junit.SxgKit;
import dev.sxg.report.Reason;
import dev.sxg.testing.Wire;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.security.Principal;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SigningFilterTest {
  private static final String ORIGIN = "https://example.org";

  @TempDir Path folder;
  private final SxgKit kit = new SxgKit();
  private final BlockingQueue<Reason> refusals = new LinkedBlockingQueue<>();
  private final Map<String, Container.Page> pages = Application.pages();

  @Test
  void servesTheKeepersChainUnderTheContextPathUntilItLapses() throws Exception {
    try (CertificateKeeper keeper =
            CertificateKeeper.builder(kit.ca(), "example.org").clock(kit.clock()).build();
        Container server =
            start("/app", SigningFilter.builder(ORIGIN, keeper).lifetime(Duration.ofHours(1)))) {
      byte[] exchange = server.get("/app/page", WANTS_EXCHANGE).body();
      ExchangeHead head = ExchangeHead.read(new ByteArrayInputStream(exchange));
      assertEquals(kit.clock().instant().plus(Duration.ofHours(1)), head.expires());
      String path = head.signatures().get(0).certUrl().orElseThrow().substring(ORIGIN.length());
      Wire chain = server.get(path);
      assertEquals(CertChain.MEDIA_TYPE, chain.header("content-type"));
      assertArrayEquals(keeper.current().orElseThrow().chain().encoded(), chain.body());
      assertEquals(404, server.get("/app/" + Serving.CHAINS_PATH + "unknown.cbor").status());

      kit.clock().advance(Duration.ofDays(8));
      assertUnsigned(keeper.problems().get(0).reason(), server.get("/app/page", WANTS_EXCHANGE));
    }
  }

  @Test
  void aPathThatIsNotOptedInIsLeftAlone() throws Exception {
    SigningFilter filter = builder().sign("/utf8").build();
    try (Container server =
        new Container(folder, "", pages, context -> Container.install(context, filter))) {
      for (String target : List.of("/page", "/utf8/../page", "/utf8/..;/page")) {
        Wire response = server.get(target, WANTS_EXCHANGE);
        assertEquals(200, response.status());
        assertFalse(response.isExchange() || response.has("vary"), target);
      }
    }
  }

  @Test
  void aForwardThatTheFilterDoesNotSeeArrivesWhole() throws Exception {
    SigningFilter filter = watched(builder());
    try (Container server = new Container(folder, "", pages, context -> first(context, filter))) {
      Wire response = server.get("/forward", WANTS_EXCHANGE);
      assertUnsigned(SigningFilter.NOT_HELD, response);
      assertEquals(server.get("/page").text(), response.text());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aUserThatOnlyTheContainerKnowsIsNotSignedFor(boolean byCertificate) throws Exception {
    Filter login =
        (request, response, chain) -> {
          request.setAttribute(
              "jakarta.servlet.request.X509Certificate",
              byCertificate ? new X509Certificate[] {kit.ca().root()} : null);
          chain.doFilter(
              new HttpServletRequestWrapper((HttpServletRequest) request) {
                @Override
                public Principal getUserPrincipal() {
                  return byCertificate ? null : () -> "user";
                }
              },
              response);
        };
    SigningFilter filter = watched(builder());
    Consumer<ServletContext> both =
        context -> {
          first(context, login);
          Container.install(context, filter);
        };
    try (Container server = new Container(folder, "", pages, both)) {
      assertUnsigned(LiveSigning.CREDENTIALS, server.get("/page", WANTS_EXCHANGE));
    }
  }

  @Test
  void aCookieCountsThoughTheContainerDoesNotListIt() throws Exception {
    Filter hiding =
        (request, response, chain) ->
            chain.doFilter(
                request,
                new HttpServletResponseWrapper((HttpServletResponse) response) {
                  @Override
                  public Collection<String> getHeaderNames() {
                    return super.getHeaderNames().stream()
                        .filter(name -> !name.equalsIgnoreCase("Set-Cookie"))
                        .toList();
                  }
                });
    SigningFilter filter = watched(builder());
    Consumer<ServletContext> both =
        context -> {
          first(context, hiding);
          Container.install(context, filter);
        };
    try (Container server = new Container(folder, "", pages, both)) {
      assertUnsigned(Reason.HEADERS_STATEFUL, server.get("/cookie", WANTS_EXCHANGE));
    }
  }

  @Test
  void bodiesShareOneBudgetAndGiveItBack() throws Exception {
    CompletableFuture<Void> holding = new CompletableFuture<>();
    CompletableFuture<Void> proceed = new CompletableFuture<>();
    pages.put(
        "/waits",
        (request, response) -> {
          pages.get("/largest").serve(request, response);
          holding.complete(null);
          proceed.join();
        });
    try (Container server = start("", builder().memoryBudget(5L * Application.MAX_BODY))) {
      try (Socket first = Wire.open(server.port(), "GET /waits", WANTS_EXCHANGE)) {
        holding.get(1, TimeUnit.MINUTES);
        Wire second = server.get("/largest", WANTS_EXCHANGE);
        proceed.complete(null);
        assertUnsigned(SigningFilter.OVER_LIMIT, second);
        assertEquals(Application.MAX_BODY, second.body().length);
        assertTrue(Wire.readHead(first.getInputStream()).isExchange());
        first.getInputStream().readAllBytes();
      }
      assertThrows(IOException.class, () -> server.get("/throws-large", WANTS_EXCHANGE));
      assertTrue(server.get("/largest", WANTS_EXCHANGE).isExchange());
    }
  }

  @ParameterizedTest
  @CsvSource({"text/event-stream, 0, live.stream", "text/html, 3, filter.not-held"})
  void aStreamReachesTheClientBeforeItEnds(String type, int seconds, String reason)
      throws Exception {
    CompletableFuture<Void> seen = new CompletableFuture<>();
    pages.put(
        "/stream",
        (request, response) -> {
          Application.markPublic(response);
          response.setContentType(type);
          response.flushBuffer();
          kit.clock().advance(Duration.ofSeconds(seconds));
          response.flushBuffer();
          seen.join();
        });
    try (Container server = start("", builder());
        Socket client = Wire.open(server.port(), "GET /stream", WANTS_EXCHANGE)) {
      assertEquals(type, Wire.readHead(client.getInputStream()).header("content-type"));
      seen.complete(null);
      assertEquals(reason, refusals.poll(1, TimeUnit.MINUTES).code());
    }
  }

  @Test
  void aKeyThatFailsLeavesThePlainResponse() throws Exception {
    DevCa.Identity identity = kit.ca().issue("example.org");
    AtomicBoolean broken = new AtomicBoolean();
    SigningKey key =
        new SigningKey() {
          @Override
          public byte[] sign(byte[] message) throws IOException {
            if (broken.get()) {
              throw new IllegalStateException("the service is down");
            }
            return identity.key().sign(message);
          }

          @Override
          public PublicKey publicKey() {
            return identity.key().publicKey();
          }
        };
    Signer signer = Signer.builder(key, identity.chain()).clock(kit.clock()).build();
    broken.set(true);
    try (Container server = start("", SigningFilter.builder(ORIGIN, signer))) {
      Wire response = server.get("/page", WANTS_EXCHANGE);
      assertUnsigned(Reason.KEY_FAILED, response);
      assertEquals(server.get("/page").text(), response.text());
    }
  }

  @Test
  void anAllowedVaryIsSigned() throws Exception {
    pages.put(
        "/language",
        (request, response) -> {
          Application.markPublic(response);
          response.setHeader("Vary", "Accept-Language");
        });
    try (Container server = start("", builder().allowVary("Accept-Language"))) {
      assertTrue(server.get("/language", WANTS_EXCHANGE).isExchange());
    }
  }

  @Test
  void theBuilderRefusesWhatCannotWork() throws IOException {
    Signer signer = kit.signer("example.org");
    SigningFilter.Builder builder = builder();
    assertThrows(
        IllegalArgumentException.class, () -> SigningFilter.builder("http://example.org", signer));
    assertThrows(IllegalArgumentException.class, () -> builder.lifetime(Duration.ofDays(8)));
    assertThrows(IllegalArgumentException.class, () -> builder.memoryBudget(0));
    assertThrows(IllegalStateException.class, builder::build);
  }

  private SigningFilter.Builder builder() throws IOException {
    return SigningFilter.builder(ORIGIN, kit.signer("example.org"));
  }

  private SigningFilter watched(SigningFilter.Builder builder) {
    return builder
        .sign("/**")
        .clock(kit.clock())
        .onRefusal((url, why) -> refusals.add(why.reason()))
        .build();
  }

  private Container start(String contextPath, SigningFilter.Builder builder) throws Exception {
    SigningFilter filter = watched(builder);
    return new Container(folder, contextPath, pages, context -> Container.install(context, filter));
  }

  /** Maps a filter for the REQUEST dispatch alone. */
  private static void first(ServletContext context, Filter filter) {
    context.addFilter("first", filter).addMappingForUrlPatterns(null, false, "/*");
  }

  private void assertUnsigned(Reason reason, Wire response) throws InterruptedException {
    assertEquals(200, response.status());
    assertFalse(response.isExchange());
    assertEquals(reason, refusals.poll(1, TimeUnit.MINUTES));
  }
}
