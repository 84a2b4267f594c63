package dev.sxg.jetty.push;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.core.Exchange;
import dev.sxg.core.Payload;
import dev.sxg.core.Signer;
import dev.sxg.core.Verifier;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.http.MetaData;
import org.eclipse.jetty.http2.HTTP2Session;
import org.eclipse.jetty.http2.api.Session;
import org.eclipse.jetty.http2.api.Stream;
import org.eclipse.jetty.http2.api.server.ServerSessionListener;
import org.eclipse.jetty.http2.client.HTTP2Client;
import org.eclipse.jetty.http2.frames.Frame;
import org.eclipse.jetty.http2.frames.GoAwayFrame;
import org.eclipse.jetty.http2.frames.HeadersFrame;
import org.eclipse.jetty.http2.frames.PushPromiseFrame;
import org.eclipse.jetty.http2.frames.ResetFrame;
import org.eclipse.jetty.http2.frames.SettingsFrame;
import org.eclipse.jetty.http2.server.RawHTTP2ServerConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.Promise;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PushTest {
  private static final String URL = "https://example.org/a%20b?c=d";
  private static final int PROTOCOL_ERROR = 1;
  private static final int CANCEL = 8;
  private static final int SETTING = PushCodes.DEFAULT.setting();
  private static Signer signer;
  private static Verifier verifier;
  private static DevCa ca;

  @TempDir Path folder;
  private final BlockingQueue<Integer> resets = new LinkedBlockingQueue<>();
  private final BlockingQueue<Integer> settings = new LinkedBlockingQueue<>();
  private final Deque<AutoCloseable> running = new ArrayDeque<>();
  private PushCodes codes = PushCodes.DEFAULT;

  @BeforeAll
  static void makeKeys() throws IOException {
    ca = DevCa.create(InstantSource.system());
    DevCa.Identity identity = ca.issue("example.org");
    signer = Signer.builder(identity.key(), identity.chain()).build();
    verifier = Verifier.builder(ca.trust()).build();
  }

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable each : running) {
      each.close();
    }
  }

  @Test
  void recipe() throws IOException {
    Path exchangeFile = file("hello");
    byte[] page = "<p>Links".getBytes(UTF_8);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    PushServer.Responder responder =
        call -> {
          call.push(exchangeFile);
          call.respond(200, "text/html", page);
        };
    try (PushServer server = PushServer.builder(responder).start();
        PushClient client = PushClient.builder(verifier).connect(origin(server));
        PushClient.Answer answer = client.get("/")) {
      for (Push push : answer.pushes()) {
        try (PushedExchange exchange = push.open()) {
          exchange.body().transferTo(out);
        }
      }
      assertArrayEquals(page, answer.body());
    }
    assertEquals("hello", out.toString(UTF_8));
  }

  @Test
  void goodPushesAreReadInAnyOrder() throws Exception {
    List<String> texts = List.of("x".repeat(3_000_000), "", "y".repeat(1_000_000));
    List<Push> pushes =
        pushesOf(
            call -> {
              for (String text : texts) {
                call.push(signer.signResponse(exchange(text).withHeader("x-name", "Zo\u00eb")));
              }
            });
    for (int i = 2; i >= 0; i--) {
      try (PushedExchange exchange = pushes.get(i).open()) {
        assertEquals(URL, exchange.url());
        assertEquals(200, exchange.status());
        assertEquals("Zo\u00eb", exchange.headers().get("x-name"));
        assertEquals(texts.get(i), new String(exchange.body().readAllBytes(), UTF_8));
        assertTrue(exchange.report().isValid());
      }
    }
    assertEquals(List.of(), List.copyOf(resets));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 20_000, 2_000_000})
  void aTamperedRecordIsNotReleasedAndTheServerHearsOfIt(int length) throws Exception {
    Path file = file("x".repeat(length));
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length - 1] = '!';
    Files.write(file, bytes);
    PushedExchange exchange = pushesOf(call -> call.push(file)).get(0).open();
    ByteArrayOutputStream released = new ByteArrayOutputStream();
    assertRefused(Reason.PAYLOAD_MISMATCH, () -> exchange.body().transferTo(released));
    assertEquals("x".repeat(length / 16_384 * 16_384), released.toString(UTF_8));
    assertEquals(PushCodes.DEFAULT.error(), next(resets));
  }

  @Test
  void aChangedHeadIsRefusedWithTheChosenCode() throws Exception {
    codes = new PushCodes(0xff01, 0x12345);
    Path file = file("short");
    Files.writeString(
        file, Files.readString(file, ISO_8859_1).replace("text/plain", "text/plaim"), ISO_8859_1);
    assertRefused(Reason.SIGNATURE_MISMATCH, pushesOf(call -> call.push(file)).get(0)::open);
    assertEquals(0x12345, next(resets));
  }

  @Test
  void aHeadWhoseChainCannotBeHadIsRefused() throws Exception {
    DevCa.Identity identity = ca.issue("example.org");
    Signer remote =
        Signer.builder(identity.key(), identity.chain()).certUrl("https://example.org/c").build();
    Push push = pushesOf(call -> call.push(remote.signResponse(exchange("")))).get(0);
    assertRefused(Reason.CHAIN_UNAVAILABLE, push::open);
    assertEquals(PushCodes.DEFAULT.error(), next(resets));
  }

  @Test
  void anUnreadPushIsHeldBackAndCancelled() throws Exception {
    Path file = file("x".repeat(1_000_000));
    PushedExchange exchange = pushesOf(call -> call.push(file)).get(0).open();
    assertEquals('x', exchange.body().read());
    exchange.close();
    assertEquals(CANCEL, next(resets));
    assertThrows(IOException.class, () -> exchange.body().readAllBytes());
  }

  @Test
  void pushesStopAtTheClientsLimit() throws Exception {
    Path file = file("x".repeat(200_000));
    AtomicInteger promised = new AtomicInteger();
    List<Push> pushes =
        pushesOf(
            call -> {
              while (promised.get() < 200 && call.push(file)) {
                promised.incrementAndGet();
              }
            });
    assertEquals(100, promised.get());
    assertEquals(200_000, pushes.get(99).open().body().readAllBytes().length);
  }

  @ParameterizedTest
  @CsvSource({"GET,accept", "GET,x-any", "HEAD,", "POST,", "get,"})
  void aBadPromiseIsAProtocolError(String method, String header) throws Exception {
    HttpFields fields = header == null ? HttpFields.EMPTY : HttpFields.build().add(header, "*/*");
    Push push =
        fromRawServer(
            new MetaData.Request(method, HttpURI.from(URL), HttpVersion.HTTP_2, fields),
            HttpFields.build());
    assertEquals(PROTOCOL_ERROR, next(resets));
    assertRefused(Push.BAD_PROMISE, push::open);
  }

  @ParameterizedTest
  @CsvSource({"https://example.org/other,", URL + ",x-added"})
  void anotherUrlOrAnAddedHeaderIsUntrusted(String url, String added) throws Exception {
    HttpFields.Mutable fields = HttpFields.build();
    signer.signResponse(exchange("")).pushHeaders().forEach(fields::add);
    if (added != null) {
      fields.add(added, "1");
    }
    Push push =
        fromRawServer(
            new MetaData.Request("GET", HttpURI.from(url), HttpVersion.HTTP_2, HttpFields.EMPTY),
            fields);
    assertRefused(Reason.SIGNATURE_MISMATCH, push::open);
    assertEquals(PushCodes.DEFAULT.error(), next(resets));
  }

  @Test
  void theClientSendsTheSettingOnceAsOne() throws Exception {
    Push push =
        fromRawServer(
            new MetaData.Request("GET", HttpURI.from(URL), HttpVersion.HTTP_2, HttpFields.EMPTY),
            HttpFields.build());
    assertThrows(SxgException.class, push::open);
    // Frames arrive in order, so by the reset the server has seen all that came before it.
    assertEquals(PushCodes.DEFAULT.error(), next(resets));
    assertEquals(List.of(1), List.copyOf(settings));
  }

  @ParameterizedTest
  @CsvSource({"'',false", "0,false", "0 0,false", "1,true", "0 1,true", "1 1,true"})
  void theServerPushesOnlyWithTheSettingAtOne(String values, boolean expected) throws Exception {
    Path file = file("hello");
    AtomicBoolean pushed = new AtomicBoolean();
    Session session = rawClient(start(call -> pushed.set(call.push(file))), values);
    AtomicBoolean seen = new AtomicBoolean();
    CompletableFuture<Boolean> answered = new CompletableFuture<>();
    var request =
        new MetaData.Request(
            "GET", HttpURI.from("http://127.0.0.1/"), HttpVersion.HTTP_2, HttpFields.EMPTY);
    session
        .newStream(
            new HeadersFrame(request, null, true),
            new Stream.Listener() {
              @Override
              public Stream.Listener onPush(Stream stream, PushPromiseFrame frame) {
                seen.set(true);
                return AUTO_DISCARD;
              }

              @Override
              public void onHeaders(Stream stream, HeadersFrame frame) {
                answered.complete(true);
              }
            })
        .get();
    answered.get(60, TimeUnit.SECONDS);
    assertEquals(expected, pushed.get());
    assertEquals(expected, seen.get());
  }

  @ParameterizedTest
  @ValueSource(strings = {"2", "-1", "1 0", "0 1 0", "0 2", "1 2"})
  void aBadSettingIsAConnectionError(String values) throws Exception {
    rawClient(start(call -> {}), values);
    assertEquals(PROTOCOL_ERROR, next(resets));
  }

  @Test
  void aResponderThatGivesNoAnswerMeans500() throws IOException {
    try (PushServer server = PushServer.builder(call -> {}).start();
        PushClient client = PushClient.builder(verifier).connect(origin(server))) {
      assertEquals(500, client.get("/").status());
    }
  }

  @Test
  void numbersThatHttp2UsesAreRefused() {
    assertThrows(IllegalArgumentException.class, () -> new PushCodes(2, 0xf000));
    assertThrows(IllegalArgumentException.class, () -> new PushCodes(0x10000, 0xf000));
    assertThrows(IllegalArgumentException.class, () -> new PushCodes(0xf000, 0xd));
  }

  @Test
  void tlsWorksButNotWithACertificateForExchanges() throws Exception {
    assertEquals(204, overTls("subjectAltName=IP:127.0.0.1", "keyUsage=digitalSignature"));
    IOException refused =
        assertThrows(
            IOException.class,
            () -> overTls("subjectAltName=IP:127.0.0.1", "1.3.6.1.4.1.11129.2.1.22=ASN1:NULL"));
    assertTrue(refused.getMessage().contains("CanSignHttpExchanges"), refused::toString);
    IOException otherHost =
        assertThrows(
            IOException.class,
            () -> overTls("subjectAltName=DNS:a.test", "keyUsage=digitalSignature"));
    assertTrue(otherHost.getMessage().contains("127.0.0.1"), otherHost::toString);
  }

  private int overTls(String names, String extension) throws Exception {
    String openssl = Needs.program("openssl");
    String request =
        " req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout k -out c -subj /CN=t -addext ";
    Run.in(folder, (openssl + request + names + " -addext " + extension).split(" ")).succeeded();
    Run.in(
            folder,
            (openssl + " pkcs12 -export -inkey k -in c -out p -passout pass:test").split(" "))
        .succeeded();
    KeyStore store = KeyStore.getInstance(folder.resolve("p").toFile(), "test".toCharArray());
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, "test".toCharArray());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    try (PushServer server =
            PushServer.builder(call -> call.respond(204, "text/plain", new byte[0]))
                .tls(context)
                .start();
        PushClient client =
            PushClient.builder(verifier)
                .tlsTrust((X509TrustManager) trust.getTrustManagers()[0])
                .connect("https://127.0.0.1:" + server.port())) {
      return client.get("/").status();
    }
  }

  private PushServer start(PushServer.Responder pushing) throws IOException {
    PushServer server =
        PushServer.builder(
                call -> {
                  pushing.answer(call);
                  call.respond(200, "text/plain", new byte[0]);
                })
            .codes(codes)
            .onReset((url, error) -> resets.add(url.equals(URL) ? error : -1))
            .start();
    running.push(server);
    return server;
  }

  private List<Push> pushesOf(PushServer.Responder pushing) throws IOException {
    return pushesFrom(origin(start(pushing)));
  }

  private List<Push> pushesFrom(String origin) throws IOException {
    PushClient client = PushClient.builder(verifier).codes(codes).connect(origin);
    running.push(client);
    return client.get("/").pushes();
  }

  /** Sends each value in a SETTINGS frame of its own, and records the code of a GOAWAY. */
  private Session rawClient(PushServer server, String values) throws Exception {
    HTTP2Client client = new HTTP2Client();
    client.start();
    running.push(client);
    Session session =
        client
            .connect(
                new InetSocketAddress("127.0.0.1", server.port()),
                new Session.Listener() {
                  @Override
                  public void onGoAway(Session closing, GoAwayFrame frame) {
                    resets.add(frame.getError());
                  }
                })
            .get();
    for (String value : Tokens.split(values.replace(' ', ','))) {
      session.settings(
          new SettingsFrame(Map.of(SETTING, Integer.valueOf(value)), false), Callback.NOOP);
    }
    return session;
  }

  /** A server that pushes what ours never would, with no body, and records setting and reset. */
  private Push fromRawServer(MetaData.Request promise, HttpFields fields) throws Exception {
    Server server = new Server();
    ServerSessionListener listener =
        new ServerSessionListener() {
          @Override
          public void onSettings(Session session, SettingsFrame frame) {
            if (frame.getSettings().containsKey(SETTING)) {
              settings.add(frame.getSettings().get(SETTING));
            }
          }

          @Override
          public Stream.Listener onNewStream(Stream stream, HeadersFrame frame) {
            ((HTTP2Session) stream.getSession())
                .addEventListener(
                    new HTTP2Session.FrameListener() {
                      @Override
                      public void onIncomingFrame(Session session, Frame incoming) {
                        if (incoming instanceof ResetFrame reset) {
                          resets.add(reset.getError());
                        }
                      }
                    });
            stream.push(
                new PushPromiseFrame(stream.getId(), promise),
                Promise.from(
                    pushed -> {
                      finish(pushed, fields);
                      finish(stream, HttpFields.EMPTY);
                    },
                    failure -> resets.add(-1)),
                Stream.Listener.AUTO_DISCARD);
            return Stream.Listener.AUTO_DISCARD;
          }
        };
    ServerConnector connector =
        new ServerConnector(server, new RawHTTP2ServerConnectionFactory(listener));
    connector.setHost("127.0.0.1");
    server.addConnector(connector);
    server.start();
    running.push(server::stop);
    return pushesFrom("http://127.0.0.1:" + connector.getLocalPort()).get(0);
  }

  private static void finish(Stream stream, HttpFields fields) {
    var response = new MetaData.Response(200, null, HttpVersion.HTTP_2, fields, -1);
    stream.headers(new HeadersFrame(stream.getId(), response, null, true), Callback.NOOP);
  }

  private static String origin(PushServer server) {
    return "http://127.0.0.1:" + server.port();
  }

  private static Exchange exchange(String text) {
    return Exchange.of(URL, "text/plain", Payload.of(text));
  }

  private Path file(String text) throws IOException {
    Path file = folder.resolve("a.sxg");
    signer.sign(exchange(text), file);
    return file;
  }

  private static Integer next(BlockingQueue<Integer> codes) throws InterruptedException {
    return codes.poll(30, TimeUnit.SECONDS);
  }

  private static void assertRefused(Reason reason, Executable action) {
    assertEquals(reason, assertThrows(SxgException.class, action).reason());
  }
}
