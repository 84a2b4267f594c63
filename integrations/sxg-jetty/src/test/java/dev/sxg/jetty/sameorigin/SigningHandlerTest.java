package dev.sxg.jetty.sameorigin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.cert.SigningKey;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.core.Delivery;
import dev.sxg.core.ExchangeVerifier;
import dev.sxg.core.Expect;
import dev.sxg.core.KeyVerifier;
import dev.sxg.core.Signer;
import dev.sxg.core.Verifier;
import dev.sxg.core.internal.http.CacheControl;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.jetty.site.internal.SiteListener;
import dev.sxg.okhttp.Distributor;
import dev.sxg.okhttp.SxgInterceptor;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.testing.Nginx;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.security.PublicKey;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import okhttp3.OkHttpClient;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SigningHandlerTest {
  private static final String URL = "https://example.org/public/a?b=c";
  private static final String TEXT = "0123456789".repeat(4_000);
  private static final OkHttpClient PLAIN =
      new OkHttpClient.Builder().readTimeout(Duration.ofMinutes(1)).build();
  private static final List<IOException> REFUSALS = new CopyOnWriteArrayList<>();
  private static Signer certificate;
  private static Signer ed25519;
  private static Verifier verifier;
  private static SiteListener server;
  private static volatile Consumer<Response> adjust;

  @TempDir Path folder;

  /** Writes its body in pieces, and leaves the last write to Jetty. */
  private static final class Application extends Handler.Abstract {
    @Override
    public boolean handle(Request request, Response response, Callback callback)
        throws IOException {
      response
          .getHeaders()
          .put("Content-Type", "text/plain; charset=UTF-8")
          .put("Cache-Control", "public")
          .add("X-Price", "5")
          .add("X-List", "a")
          .put("Vary", "Accept-Language")
          .add("X-List", "b")
          .put("X-Name", "Zo\u00eb")
          .put("ETag", "\"1\"");
      adjust.accept(response);
      String more = Objects.toString(request.getHeaders().get("X-More"), "");
      for (String piece : List.of(TEXT.substring(0, 7), TEXT.substring(7), more)) {
        Content.Sink.write(response, false, UTF_8.encode(piece));
      }
      callback.succeeded();
      return true;
    }
  }

  @BeforeAll
  static void start() throws IOException {
    DevCa ca = DevCa.create(InstantSource.system());
    DevCa.Identity identity = ca.issue("example.org");
    certificate = Signer.builder(identity.key(), identity.chain()).build();
    ed25519 = Signer.ed25519(Keys.of(Keys.generateEd25519())).build();
    verifier = Verifier.builder(ca.trust()).build();
    Handler application = new Application();
    Handler signing =
        SigningHandler.builder("https://example.org")
            .sign("/public/**")
            .signer(certificate)
            .signer(ed25519)
            .maxBodySize(40_000)
            .onRefusal((url, why) -> REFUSALS.add(why))
            .build(application);
    server = SiteListener.start(new InetSocketAddress("127.0.0.1", 0), null, signing);
  }

  @BeforeEach
  void reset() {
    adjust = response -> {};
    REFUSALS.clear();
  }

  @AfterAll
  static void stop() throws IOException {
    server.close();
  }

  @Test
  void survivesAProxyThatAddsAndReordersHeaders() throws Exception {
    String moves =
        "proxy_hide_header X-Price; add_header X-Added 1; add_header X-Price $upstream_http_x_price;";
    try (Nginx nginx = proxy(moves)) {
      for (ExchangeVerifier<?> each :
          List.of(verifier, KeyVerifier.builder(ed25519.publicKey()).build())) {
        try (var response = verified(each, nginx.url("/public/a?b=c"))) {
          assertEquals(TEXT, response.body().string());
          assertEquals("5", response.header("x-price"));
          assertEquals("Zo\u00eb", response.header("x-name"));
          assertEquals(List.of("a", "b"), Tokens.split(response.header("x-list")));
          for (String unsigned : List.of("x-added", "server", "date", "etag", "vary")) {
            assertNull(response.header(unsigned), unsigned);
          }
        }
      }
      try (var raw = get(nginx.url("/public/a"), "Accept-Signature", "digest/mi-sha256")) {
        List<String> order = new ArrayList<>();
        raw.headers().forEach(header -> order.add(header.getFirst().toLowerCase(Locale.ROOT)));
        assertEquals(List.of("x-added", "x-price"), order.subList(order.size() - 2, order.size()));
      }
    }
  }

  @Test
  void aChangedOrDroppedHeaderIsRefused() throws Exception {
    Map<String, Reason> changes =
        Map.of(
            "proxy_hide_header X-Price; add_header X-Price 6;", Reason.SIGNATURE_MISMATCH,
            "add_header X-Price 6;", Reason.SIGNATURE_MISMATCH,
            "proxy_hide_header X-Price;", Reason.HEADERS_SIGNED_LIST);
    for (Map.Entry<String, Reason> change : changes.entrySet()) {
      try (Nginx nginx = proxy(change.getKey())) {
        SxgException refusal =
            assertThrows(SxgException.class, () -> verified(verifier, nginx.url("/public/a?b=c")));
        assertEquals(change.getValue(), refusal.reason());
      }
    }
  }

  @Test
  void theUrlComesFromTheConfigurationAndNotFromHost() throws IOException {
    try (var response =
        get("/public/a?b=c", "Accept-Signature", "ecdsa/secp256r1", "Host", "other.test")) {
      Delivery delivery =
          Delivery.sameOrigin(
              URL, 200, response.headers().toMultimap(), response.body().byteStream());
      assertEquals(List.of(), verifier.verify(delivery, Expect.url(URL)).failures());
    }
  }

  @Test
  void eachAcceptedSignerSigns() throws IOException {
    byte[] prefix = Arrays.copyOf(Signatures.rawEd25519(ed25519.publicKey()), 3);
    String ours = "ed25519key;*" + Base64.getEncoder().encodeToString(prefix) + "*";
    prefix[2] ^= 1;
    String another = "ed25519key;*" + Base64.getEncoder().encodeToString(prefix) + "*";
    Map<String, String> expected =
        Map.of(
            "digest/mi-sha256",
            "cert-url",
            ours,
            "cert-url ed25519key",
            another,
            "cert-url",
            "-ecdsa/secp256r1, " + ours,
            "ed25519key",
            "-ecdsa/secp256r1, " + another,
            "",
            "-digest/mi-sha256",
            "",
            "ecdsa/secp256r1, -ecdsa/secp256r1",
            "",
            "ed25519key;*11qYA===*",
            "");
    for (Map.Entry<String, String> each : expected.entrySet()) {
      try (var response = get("/public/a", "Accept-Signature", each.getKey())) {
        String signature = response.header("Signature", "");
        assertEquals(
            each.getValue(),
            Stream.of("cert-url", "ed25519key")
                .filter(name -> signature.contains(name + "="))
                .collect(Collectors.joining(" ")),
            each.getKey());
        assertEquals(
            Set.of("accept-language", "accept-signature"),
            Set.copyOf(Tokens.split(response.header("Vary"))));
      }
    }
  }

  @Test
  void whatIsNotOptedInOrIsPersonalPassesWhole() throws IOException {
    assertUnsigned(TEXT, "/private/a");
    assertUnsigned(TEXT, "/public/a", "Cookie", "a=b");
    assertUnsigned(TEXT, "/public/a", "Authorization", "Basic YQ==");
    try (var unasked = get("/public/a")) {
      assertNull(unasked.header("Signature"));
      assertTrue(unasked.header("Vary").contains("Accept-Signature"));
    }
    var post =
        new okhttp3.Request.Builder()
            .url(server.url() + "/public/a")
            .header("Accept-Signature", "digest/mi-sha256")
            .post(okhttp3.RequestBody.EMPTY);
    try (var response = PLAIN.newCall(post.build()).execute()) {
      assertNull(response.header("Signature"));
    }
  }

  @Test
  void whatCannotBeSignedPassesWhole() throws IOException {
    assertUnsigned(TEXT + "!", "/public/a", "X-More", "!");
    adjust = response -> response.setStatus(404);
    assertUnsigned(TEXT, "/public/a");
    for (String stream : List.of("Text/Event-Stream", "multipart/x-mixed-replace; boundary=a")) {
      adjust = response -> response.getHeaders().put("Content-Type", stream);
      assertUnsigned(TEXT, "/public/a");
    }
    adjust = response -> response.getHeaders().put("Set-Cookie", "a=b");
    assertUnsigned(TEXT, "/public/a");
    adjust = response -> response.getHeaders().put("Cache-Control", "private");
    assertUnsigned(TEXT, "/public/a");
    adjust = response -> {};
    // OkHttp would escape the quotes, as the signer does.
    var unescaped = URI.create(server.url() + "/public/a?b='c'").toURL().openConnection();
    unescaped.setRequestProperty("Accept-Signature", "digest/mi-sha256");
    try (InputStream body = unescaped.getInputStream()) {
      assertEquals(TEXT, new String(body.readAllBytes(), UTF_8));
    }
    assertEquals(
        List.of(Reason.HEADERS_STATEFUL, Reason.CACHE_NOT_STORABLE, Reason.URL_UNEXPECTED),
        REFUSALS.stream().map(why -> ((SxgException) why).reason()).toList());
  }

  @Test
  void aResponseThatMayDependOnWhoAsksPassesWhole() throws IOException {
    List<Consumer<Response>> personal =
        List.of(
            response -> response.getHeaders().remove("Cache-Control"),
            response -> response.getHeaders().put("Cache-Control", "max-age=60"),
            response -> response.getHeaders().add("Vary", "X-Api-Key"),
            response -> response.getHeaders().put("Vary", "Cookie"),
            response -> response.getHeaders().put("Vary", "*"));
    for (Consumer<Response> each : personal) {
      adjust = each;
      assertUnsigned(TEXT, "/public/a", "X-Api-Key", "alice");
      assertEquals(Reason.CACHE_NOT_STORABLE, ((SxgException) REFUSALS.remove(0)).reason());
      assertEquals(List.of(), REFUSALS);
    }
  }

  @Test
  void aPathThatCanBeReadAsOutsideItsGlobPassesWhole() throws IOException {
    for (String path :
        List.of(
            "/public/..%2Fprivate/a",
            "/public/%252e%252e/private/a",
            "/public/..%5Cprivate/a",
            "/public%2Fa",
            "/public;v=private/a")) {
      assertUnsigned(TEXT, path);
    }
  }

  @Test
  void heldBodiesShareOneBudget() throws Exception {
    Handler signing = ofEverything(certificate).heldBytes(TEXT.length()).build(new Application());
    try (SiteListener small =
        SiteListener.start(new InetSocketAddress("127.0.0.1", 0), null, signing)) {
      assertUnsigned(TEXT + "!", small.url() + "/a", "X-More", "!");
      // One connection takes a request only once the one before it has completed.
      for (int i = 0; i < 3; i++) {
        try (var response = verified(verifier, small.url() + "/public/a?b=c")) {
          assertEquals(TEXT, response.body().string());
        }
      }
    }
  }

  @Test
  void aKeyThatThrowsCostsOnlyTheSignature() throws IOException {
    DevCa.Identity identity = DevCa.create(InstantSource.system()).issue("example.org");
    SigningKey broken =
        new SigningKey() {
          @Override
          public PublicKey publicKey() {
            return identity.key().publicKey();
          }

          @Override
          public byte[] sign(byte[] message) {
            throw new IllegalStateException("the service is down");
          }
        };
    Handler signing =
        ofEverything(Signer.builder(broken, identity.chain()).build()).build(new Application());
    try (SiteListener down =
        SiteListener.start(new InetSocketAddress("127.0.0.1", 0), null, signing)) {
      assertUnsigned(TEXT, down.url() + "/a");
    }
    assertEquals(Reason.KEY_FAILED, ((SxgException) REFUSALS.get(0)).reason());
  }

  @Test
  void aBodyThatWasCutShortIsNotSigned() throws IOException {
    adjust = response -> response.getHeaders().put("Content-Length", TEXT.length() + 1L);
    try (var response = get("/public/a", "Accept-Signature", "digest/mi-sha256")) {
      assertEquals(500, response.code());
      assertNull(response.header("Signature"));
    }
  }

  @Test
  void cachesKeepNoSignaturePastItsLife() throws IOException {
    adjust =
        response ->
            response.getHeaders().put("Cache-Control", "public, max-age=60, S-MaxAge=31536000");
    try (var response = verified(verifier, server.url() + "/public/a?b=c")) {
      CacheControl cache = CacheControl.parse(response.header("Cache-Control"));
      assertEquals(60, cache.seconds("max-age").orElseThrow());
      assertEquals(6, Duration.ofSeconds(cache.seconds("s-maxage").orElseThrow()).toDays());
    }
  }

  @Test
  void aSupplierWithNoSignerCostsOnlyTheSignature() throws IOException {
    Handler signing =
        ofEverything(ed25519)
            .signer(Optional.<Signer>empty()::orElseThrow)
            .build(new Application());
    try (SiteListener lapsed =
        SiteListener.start(new InetSocketAddress("127.0.0.1", 0), null, signing)) {
      assertUnsigned(TEXT, lapsed.url() + "/a");
    }
    assertEquals(Reason.KEY_FAILED, ((SxgException) REFUSALS.get(0)).reason());
  }

  @Test
  void theBuilderNeedsAnOriginASignerAndAPath() {
    for (String origin : List.of("http://example.org", "https://example.org/a", "example.org")) {
      assertThrows(IllegalArgumentException.class, () -> SigningHandler.builder(origin));
    }
    SigningHandler.Builder noPath = SigningHandler.builder("https://example.org").signer(ed25519);
    assertThrows(IllegalStateException.class, () -> noPath.build(new Application()));
    assertThrows(IllegalArgumentException.class, () -> noPath.sign("https://example.org/**"));
  }

  private static SigningHandler.Builder ofEverything(Signer signer) {
    return SigningHandler.builder("https://example.org")
        .sign("/**")
        .signer(signer)
        .onRefusal((url, why) -> REFUSALS.add(why));
  }

  private static void assertUnsigned(String text, String path, String... headers)
      throws IOException {
    List<String> all = new ArrayList<>(List.of("Accept-Signature", "digest/mi-sha256"));
    all.addAll(List.of(headers));
    try (var response = get(path, all.toArray(String[]::new))) {
      assertNull(response.header("Signature"));
      assertEquals("\"1\"", response.header("ETag"));
      assertEquals(text, response.body().string());
    }
  }

  private Nginx proxy(String directives) throws Exception {
    return Nginx.start(
        folder,
        port ->
            "server { listen 127.0.0.1:%d; location / { proxy_pass %s; %s } }"
                .formatted(
                    port,
                    server.url(),
                    "proxy_buffer_size 16k; proxy_buffers 8 16k; " + directives));
  }

  private static okhttp3.Response verified(ExchangeVerifier<?> verifier, String via)
      throws IOException {
    SxgInterceptor interceptor = SxgInterceptor.sameOrigin(verifier).build();
    OkHttpClient client = PLAIN.newBuilder().addInterceptor(interceptor).build();
    var request =
        new okhttp3.Request.Builder().url(URL).tag(Distributor.class, Distributor.at(via));
    return client.newCall(request.build()).execute();
  }

  private static okhttp3.Response get(String url, String... headers) throws IOException {
    var request =
        new okhttp3.Request.Builder()
            .url(url.startsWith("/") ? server.url() + url : url)
            .headers(okhttp3.Headers.of(headers));
    if (!List.of(headers).contains("Accept-Encoding")) {
      // Or the listener would compress, and change the ETag.
      request.header("Accept-Encoding", "identity");
    }
    return PLAIN.newCall(request.build()).execute();
  }
}
