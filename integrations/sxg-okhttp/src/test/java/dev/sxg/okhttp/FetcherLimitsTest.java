package dev.sxg.okhttp;

import static dev.sxg.okhttp.Web.asked;
import static dev.sxg.okhttp.Web.assertRefused;
import static dev.sxg.okhttp.Web.redirect;
import static dev.sxg.okhttp.Web.typed;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import javax.net.ssl.SSLException;
import mockwebserver3.MockResponse;
import mockwebserver3.RecordedRequest;
import okhttp3.Call;
import okhttp3.OkHttpClient;
import okhttp3.Protocol;
import okhttp3.Request;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where a fetch may go, what it takes along, and when it gives up. */
class FetcherLimitsTest {
  private Web web;
  private CertChain chain;
  private String url;

  @BeforeEach
  void start() throws IOException {
    web = new Web();
    chain = DevCa.create(InstantSource.system()).issue("publisher.test").chain();
    url = web.https("cdn.test", "/chain");
  }

  @AfterEach
  void stop() {
    web.close();
  }

  @Test
  void refusesLoopbackByNameAndInEverySpelling() {
    Fetcher strict = Fetcher.builder().client(web.client).build();
    for (String host :
        List.of("cdn.test", "127.0.0.1", "0x7f.1", "2130706433", "[::ffff:7f00:1]")) {
      assertRefused(Reason.FETCH_REFUSED, () -> strict.chains().load(web.https(host, "/"), false));
    }
    assertRefused(Reason.FETCH_REFUSED, () -> strict.validity().load(url));
    assertRefused(Reason.FETCH_REFUSED, () -> strict.ctLogs(url));
    assertRefused(Reason.FETCH_REFUSED, () -> strict.get(url));
    assertRefused(Reason.FETCH_REFUSED, () -> strict.exchange(url, Map.of()));
    assertRefused(Reason.FETCH_REFUSED, () -> strict.ocsp().send(url, new byte[1]));
    assertEquals(0, web.secure.getRequestCount());
  }

  @Test
  void checksEveryRedirect() {
    Fetcher onePrivate = web.fetcher().allowPrivateAddressesFor("cdn.test"::equals).build();
    Fetcher oneHost = web.fetcher().allowHosts("cdn.test"::equals).build();
    for (Fetcher fetcher : List.of(onePrivate, oneHost)) {
      for (String host : List.of("publisher.test", "127.0.0.1")) {
        web.answer(redirect(302, web.https(host, "/")));
        assertRefused(Reason.FETCH_REFUSED, () -> fetcher.chains().load(url, false));
      }
    }
    assertEquals(4, web.secure.getRequestCount());
  }

  @Test
  void checksWhereAProxyWouldGo() throws Exception {
    Proxy proxy =
        new Proxy(Proxy.Type.HTTP, new InetSocketAddress("127.0.0.1", web.plain.getPort()));
    Fetcher.Builder proxied =
        Fetcher.builder().client(web.client.newBuilder().proxy(proxy).build());
    assertRefused(Reason.FETCH_REFUSED, () -> proxied.build().get(web.http("cdn.test", "/")));
    assertEquals(0, web.plain.getRequestCount());

    proxied.allowPrivateAddressesFor("cdn.test"::equals).build().get("http://cdn.test:1/").close();
    assertEquals("http://cdn.test:1/", asked(web.plain).getTarget());
  }

  @Test
  void keepsToTls() {
    Fetcher fetcher = web.fetcher().build();
    String local = web.http("localhost", "/");
    assertRefused(Reason.FETCH_REFUSED, () -> fetcher.chains().load(local, false));
    web.answer(redirect(301, local));
    assertRefused(Reason.FETCH_REFUSED, () -> fetcher.chains().load(url, false));
    assertRefused(Reason.FETCH_REFUSED, () -> fetcher.validity().load(local));
    String remote = web.http("cdn.test", "/");
    assertRefused(Reason.OUTER_INSECURE, () -> fetcher.exchange(remote, Map.of()));
    assertRefused(Reason.OUTER_INSECURE, () -> fetcher.ctLogs(remote));
    web.answer(redirect(301, remote));
    assertRefused(Reason.OUTER_INSECURE, () -> fetcher.exchange(url, Map.of()));
    assertEquals(0, web.plain.getRequestCount());
  }

  @Test
  void followsFiveRedirectsAndNoMore() throws IOException {
    Fetcher fetcher = web.fetcher().build();
    for (int i = 0; i < 5; i++) {
      web.answer(redirect(307, "/" + i));
    }
    web.answer(served());
    assertEquals(chain, fetcher.chains().load(url, false));
    for (int i = 0; i < 6; i++) {
      web.answer(redirect(307, "/" + i));
    }
    web.answer(served());
    var failure = assertThrows(IOException.class, () -> fetcher.chains().load(url, false));
    assertEquals("the server redirected more than 5 times", failure.getMessage());
  }

  @Test
  void handsBackARedirectFromAPlainGet() throws IOException {
    web.answer(redirect(302, "/there"));
    try (Download answer = web.fetcher().build().get(url)) {
      assertEquals(302, answer.status());
      assertEquals("/there", answer.header("location").orElseThrow());
    }
  }

  @Test
  void sendsNothingOfTheCallers() throws Exception {
    OkHttpClient personal =
        web.client
            .newBuilder()
            .cookieJar(Web.ONE_COOKIE)
            .addInterceptor(c -> c.proceed(c.request().newBuilder().header("X-App", "1").build()))
            .addNetworkInterceptor(
                c -> c.proceed(c.request().newBuilder().header("X-Net", "1").build()))
            .authenticator(
                (route, r) -> r.request().newBuilder().header("Authorization", "x").build())
            .build();
    web.secure.requestClientAuth();
    web.answer(new MockResponse.Builder().code(401).addHeader("WWW-Authenticate", "Basic"));
    String withPassword = url.replace("//", "//user:secret@");
    Fetcher fetcher = web.fetcher().client(personal).build();

    assertThrows(IOException.class, () -> fetcher.chains().load(withPassword, false));

    assertEquals(1, web.secure.getRequestCount());
    RecordedRequest request = asked(web.secure);
    for (String name : List.of("Cookie", "Authorization", "X-App", "X-Net")) {
      assertNull(request.getHeaders().get(name), name);
    }
    assertEquals(List.of(), Objects.requireNonNull(request.getHandshake()).peerCertificates());
  }

  @Test
  void keepsTypedHeadersFromAnotherOrigin() throws Exception {
    web.answer(redirect(302, web.https("publisher.test", "/")));
    web.fetcher().build().exchange(url, Map.of("X-Key", "k", "Accept-Language", "fr")).close();
    assertEquals("k", asked(web.secure).getHeaders().get("X-Key"));
    RecordedRequest second = asked(web.secure);
    assertNull(second.getHeaders().get("X-Key"));
    assertEquals("fr", second.getHeaders().get("Accept-Language"));
  }

  @Test
  void limitsSizeAfterGzip() throws IOException {
    Fetcher fetcher = web.fetcher().build();
    byte[] atLimit = new byte[CertChain.MAX_BYTES];
    byte[] over = new byte[CertChain.MAX_BYTES + 1];
    web.answer(typed(CertChain.MEDIA_TYPE, Web.gzip(over)).addHeader("Content-Encoding", "gzip"));
    assertRefused(Reason.CHAIN_TOO_LARGE, () -> fetcher.chains().load(url, false));
    web.answer(
        typed(CertChain.MEDIA_TYPE, Web.gzip(atLimit)).addHeader("Content-Encoding", "gzip"));
    var parsed = assertThrows(SxgException.class, () -> fetcher.chains().load(url, false));
    assertFalse(parsed.report().failed(Reason.CHAIN_TOO_LARGE));
    web.answer(typed(CertChain.MEDIA_TYPE, new byte[1]).setHeader("Content-Length", 2L << 30));
    assertRefused(Reason.CHAIN_TOO_LARGE, () -> fetcher.chains().load(url, false));
  }

  @Test
  void givesUpOnASilentServerAndOnASilentResolver() throws IOException {
    Fetcher.Builder hasty = web.fetcher().timeout(Duration.ofMillis(200));
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      String there = "https://127.0.0.1:" + silent.getLocalPort() + "/";
      assertThrows(SocketTimeoutException.class, () -> hasty.build().chains().load(there, false));
    }
    Semaphore never = new Semaphore(0);
    hasty.client(
        web.client
            .newBuilder()
            .dns(
                host -> {
                  never.acquireUninterruptibly();
                  return List.of();
                })
            .build());
    assertThrows(SocketTimeoutException.class, () -> hasty.build().chains().load(url, false));
    never.release();
  }

  @Test
  void letsOnlyAnExchangeFlowPastTheTimeout() throws IOException {
    Fetcher fetcher = web.fetcher().timeout(Duration.ofSeconds(2)).build();
    web.secure.setProtocols(List.of(Protocol.HTTP_1_1));
    MockResponse.Builder flowing =
        typed(CertChain.MEDIA_TYPE, new byte[900_000]).throttleBody(30_000, 100, MILLISECONDS);
    web.answer(flowing);
    assertThrows(SocketTimeoutException.class, () -> fetcher.chains().load(url, false));
    web.answer(served());
    try (Download download =
        web.fetcher().timeout(Duration.ofMinutes(5)).build().exchange(url, Map.of())) {
      assertTrue(((TimedBody) download.body()).isRenewable());
    }
  }

  @Test
  void aBodyEarnsMoreTimeOnlyByFlowing() throws IOException {
    assertEquals(5_000_000, readAt(8192, true));
    assertThrows(SocketTimeoutException.class, () -> readAt(8000, true));
    assertThrows(SocketTimeoutException.class, () -> readAt(8192, false));
  }

  /** Reads under a clock that moves one second for each read, with five minutes to spend. */
  private static int readAt(int bytesPerSecond, boolean renewable) throws IOException {
    AtomicLong nanos = new AtomicLong();
    Duration timeout = Duration.ofMinutes(5);
    Call call = new OkHttpClient().newCall(new Request.Builder().url("http://127.0.0.1/").build());
    var slow =
        new ByteArrayInputStream(new byte[5_000_000]) {
          @Override
          public synchronized int read(byte[] to, int offset, int length) {
            nanos.addAndGet(1_000_000_000);
            return super.read(to, offset, length);
          }
        };
    TimedBody body = new TimedBody(slow, call, timeout, timeout.toNanos(), renewable, nanos::get);
    byte[] piece = new byte[bytesPerSecond];
    int total = 0;
    for (int count = body.read(piece); count >= 0; count = body.read(piece)) {
      total += count;
    }
    return total;
  }

  @Test
  void trustsAddedRootsButNoKeyThatCanSignExchanges(@TempDir Path folder) throws IOException {
    String there = web.https("127.0.0.1", "/");
    Fetcher.Builder own = Fetcher.builder().allowPrivateAddresses(true);
    assertThrows(SSLException.class, () -> own.build().get(there));
    own.tlsRoots(List.of(Web.TLS.certificate())).build().get(there).close();

    String request =
        Needs.program("openssl")
            + " req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=signer"
            + " -keyout key -out cert -addext subjectAltName=IP:127.0.0.1"
            + " -addext 1.3.6.1.4.1.11129.2.1.22=ASN1:NULL";
    Run.in(folder, request.split(" ", -1)).succeeded();
    HeldCertificate signer =
        HeldCertificate.decode(
            Files.readString(folder.resolve("cert")) + Files.readString(folder.resolve("key")));
    web.secure.useHttps(
        new HandshakeCertificates.Builder().heldCertificate(signer).build().sslSocketFactory());
    Fetcher trusting = own.tlsRoots(List.of(signer.certificate())).build();
    var failure = assertThrows(SSLException.class, () -> trusting.get(there));
    assertTrue(failure.toString().contains("CanSignHttpExchanges"), failure.toString());
  }

  @Test
  void refusesATimeoutThatMeansNone() {
    assertThrows(IllegalArgumentException.class, () -> Fetcher.builder().timeout(Duration.ZERO));
  }

  private MockResponse.Builder served() {
    return typed(CertChain.MEDIA_TYPE, chain.encoded());
  }
}
