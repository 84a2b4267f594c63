package dev.sxg.okhttp;

import static dev.sxg.okhttp.SxgInterceptor.Action.USE_ORIGIN;
import static dev.sxg.okhttp.SxgInterceptor.NOT_SIGNED;
import static dev.sxg.okhttp.Web.asked;
import static dev.sxg.okhttp.Web.assertRefused;
import static dev.sxg.okhttp.Web.redirect;
import static dev.sxg.okhttp.Web.typed;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.core.AcceptSignature;
import dev.sxg.core.Exchange;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.KeyVerifier;
import dev.sxg.core.Payload;
import dev.sxg.core.Profile;
import dev.sxg.core.SignedResponse;
import dev.sxg.core.Signer;
import dev.sxg.core.Verifier;
import dev.sxg.core.internal.http.Accept;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.security.KeyPair;
import java.security.PublicKey;
import java.time.InstantSource;
import java.util.List;
import java.util.Set;
import mockwebserver3.MockResponse;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import okio.Buffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SxgInterceptorTest {
  private Web web;
  private DevCa.Identity identity;
  private TrustPolicy trust;
  private Signer signer;
  private Verifier verifier;
  private String url;
  private String copy;

  @BeforeEach
  void start() throws IOException {
    web = new Web();
    DevCa ca = DevCa.create(InstantSource.system());
    identity = ca.issue("publisher.test");
    trust = ca.trust();
    signer = Signer.builder(identity.key(), identity.chain()).build();
    verifier = Verifier.builder(trust).build();
    url = web.https("publisher.test", "/a");
    copy = web.https("cdn.test", "/copy");
  }

  @AfterEach
  void stop() {
    web.close();
  }

  @Test
  void handsOverTheInnerResponseAlone() throws Exception {
    byte[] bytes = signer.sign(page("Hello").withHeader("x-signed", "café"));
    web.answer(served(Web.gzip(bytes)).addHeader("Content-Encoding", "gzip").addHeader("X-A", "1"));
    Request.Builder request =
        to(url + "#top").header("Range", "bytes=1-").header("Accept-Encoding", "br");

    try (Response response = call(exchanges(), request)) {
      assertEquals("Hello", response.body().string());
      assertEquals(
          Set.of("content-type", "x-content-type-options", "x-signed"), response.headers().names());
      assertEquals("café", response.header("x-signed"));
      assertNull(response.networkResponse());
      assertTrue(SxgInterceptor.report(response).isValid());
    }
    Headers sent = asked(web.secure).getHeaders();
    assertTrue(Accept.wantsExchange(sent.get("Accept")));
    assertNull(sent.get("Range"));
  }

  @Test
  void streamsProvenRecordsAndThrowsAtABadOne() throws IOException {
    byte[] bytes = signer.sign(page("x".repeat(40_000)));
    bytes[bytes.length - 1] ^= 1;
    web.answer(served(bytes));
    try (Response response = call(exchanges().onInvalid(USE_ORIGIN), to(url))) {
      assertEquals("x".repeat(32_768), response.body().source().readUtf8(32_768));
      assertRefused(Reason.PAYLOAD_MISMATCH, () -> response.body().source().readByte());
      assertFalse(SxgInterceptor.report(response).isValid());
    }
  }

  @Test
  void refusesWhatTheVerifierRefuses() throws IOException {
    byte[] bytes = signer.sign(page("Hello"));
    web.answer(served(bytes));
    assertRefused(
        Reason.URL_UNEXPECTED, () -> call(exchanges().onUnsigned(USE_ORIGIN), to(url + "b")));
    web.answer(redirect(302, "/a"));
    web.answer(served(bytes));
    assertRefused(Reason.URL_UNEXPECTED, () -> call(exchanges(), to(url + "b")));
    web.answer(typed(ExchangeHead.MEDIA_TYPE, bytes));
    assertRefused(Reason.OUTER_NOSNIFF, () -> call(exchanges(), to(url)));
    web.answer(served(bytes).setHeader("Content-Type", "application/signed-exchange;v=b2"));
    assertRefused(Reason.OUTER_CONTENT_TYPE, () -> call(exchanges(), to(url)));
  }

  @Test
  void checksVariantsAgainstTheRequest() throws IOException {
    Exchange french =
        page("Bonjour")
            .withHeader("variants-04", "accept-language;en;fr")
            .withHeader("variant-key-04", "fr");
    web.answer(served(signer.sign(french)));
    assertEquals("Bonjour", text(exchanges(), to(url).header("Accept-Language", "fr")));
    web.answer(served(signer.sign(french)));
    assertRefused(
        Reason.VARIANTS_MISMATCH, () -> call(exchanges(), to(url).header("Accept-Language", "en")));
  }

  @Test
  void failsClosedOnAnUnsignedAnswerUnlessToldOtherwise() throws IOException {
    web.answer(plain("unsigned"));
    assertRefused(NOT_SIGNED, () -> call(exchanges().onInvalid(USE_ORIGIN), to(url)));
    web.answer(served(signer.sign(page("Hello"))).code(404));
    assertRefused(NOT_SIGNED, () -> call(exchanges(), to(url)));
    assertRefused(NOT_SIGNED, () -> call(exchanges(), to(url).post(RequestBody.EMPTY)));
    assertEquals(2, web.secure.getRequestCount());

    web.answer(plain("unsigned"));
    try (Response response = call(exchanges().onUnsigned(USE_ORIGIN), to(url))) {
      assertEquals("unsigned", response.body().string());
      assertTrue(SxgInterceptor.report(response).failed(NOT_SIGNED));
    }
    assertEquals(3, web.secure.getRequestCount());
  }

  @Test
  void tellsADistributorNothingOfTheUser() throws Exception {
    Request.Builder personal = to(url).header("Authorization", "secret").header("X-Key", "k");
    web.answer(served(signer.sign(page("Hello"))));
    assertEquals("Hello", text(exchanges().distributor(Distributor.at(copy)), personal));
    var sent = asked(web.secure);
    assertEquals("/copy", sent.getUrl().encodedPath());
    List.of("Authorization", "X-Key", "Cookie")
        .forEach(n -> assertNull(sent.getHeaders().get(n), n));

    web.answer(new MockResponse.Builder().code(401));
    web.answer(served(signer.sign(page("Hello"))));
    personal.tag(Distributor.class, Distributor.at(copy));
    assertRefused(NOT_SIGNED, () -> call(exchanges(), personal));
  }

  @Test
  void givesADistributorNoPasswordOrFragmentOfTheUrl() throws Exception {
    Distributor byQuery =
        publisher ->
            HttpUrl.get(copy).newBuilder().addQueryParameter("url", publisher.toString()).build();
    web.answer(served(signer.sign(page("Hello"))));
    String personal = url.replace("://", "://alice:secret@") + "#token";
    assertEquals("Hello", text(exchanges().distributor(byQuery), to(personal)));
    assertEquals(url, asked(web.secure).getUrl().queryParameter("url"));
  }

  @Test
  void fallsBackToTheOriginAndNeverToTheDistributorsOwnAnswer() throws Exception {
    var lenient = exchanges().onInvalid(USE_ORIGIN).onUnsigned(USE_ORIGIN);
    lenient.distributor(Distributor.at(copy));
    for (MockResponse.Builder bad : List.of(plain("forged"), served(new byte[20]))) {
      web.answer(bad);
      web.answer(plain("origin"));
      try (Response response = call(lenient, to(url))) {
        assertEquals("origin", response.body().string());
        assertFalse(SxgInterceptor.report(response).isValid());
      }
      assertEquals("/copy", asked(web.secure).getUrl().encodedPath());
      Headers toOrigin = asked(web.secure).getHeaders();
      assertNull(toOrigin.get("Accept"));
      assertEquals("id=7", toOrigin.get("Cookie"));
    }
    // The server's certificate is not for this name.
    lenient.distributor(Distributor.at(web.https("unreachable.test", "/")));
    web.answer(plain("origin"));
    try (Response response = call(lenient, to(url))) {
      assertTrue(SxgInterceptor.report(response).failed(Reason.FETCH_FAILED));
    }
  }

  @Test
  void takesPlainHttpFromLoopbackOnly() throws IOException {
    MockResponse exchange = served(signer.sign(page("Hello"))).build();
    String remote = web.http("cdn.test", "/");
    assertRefused(
        Reason.OUTER_INSECURE, () -> call(exchanges().onUnsigned(USE_ORIGIN), to(remote)));
    assertRefused(
        Reason.OUTER_INSECURE,
        () -> call(exchanges().distributor(Distributor.at(remote)), to(url)));
    assertEquals(0, web.plain.getRequestCount());
    web.answer(redirect(302, remote));
    web.plain.enqueue(exchange);
    assertRefused(Reason.OUTER_INSECURE, () -> call(exchanges(), to(url)));

    web.plain.enqueue(exchange);
    Distributor local = Distributor.at(web.http("127.0.0.1", "/"));
    assertEquals("Hello", text(exchanges().distributor(local), to(url)));
  }

  @Test
  void showsOnlyTheSignedHeadersOfASameOriginResponse() throws Exception {
    SignedResponse signed = signer.signResponse(page("Hello").withHeader("x-signed", "yes"));
    web.answer(sent(signed).addHeader("X-Added", "on the way"));
    try (Response response = call(SxgInterceptor.sameOrigin(verifier), to(url))) {
      assertEquals("Hello", response.body().string());
      assertEquals(
          Set.of("content-type", "x-content-type-options", "x-signed"), response.headers().names());
    }
    Headers asked = asked(web.secure).getHeaders();
    assertEquals(AcceptSignature.certificates().toString(), asked.get("Accept-Signature"));
    assertEquals("mi-sha256-03", asked.get("Accept-Encoding"));

    web.answer(sent(signed).setHeader("x-signed", "no"));
    assertRefused(
        Reason.SIGNATURE_MISMATCH, () -> call(SxgInterceptor.sameOrigin(verifier), to(url)));
    web.answer(sent(signed).removeHeader("signature"));
    assertRefused(NOT_SIGNED, () -> call(SxgInterceptor.sameOrigin(verifier), to(url)));
  }

  @Test
  void undoesSignedGzipUnlessTheCallerAskedForIt() throws IOException {
    Signer draft = Signer.builder(identity.key(), identity.chain()).profile(Profile.DRAFT).build();
    Payload packed = Payload.of(Web.gzip("Hello".getBytes(UTF_8)));
    SignedResponse signed =
        draft.signResponse(
            Exchange.of(url, "text/plain", packed).withHeader("content-encoding", "gzip"));
    var builder = SxgInterceptor.sameOrigin(Verifier.builder(trust).profile(Profile.DRAFT).build());
    web.answer(sent(signed));
    assertEquals("Hello", text(builder, to(url)));
    web.answer(sent(signed));
    try (Response response = call(builder, to(url).header("Accept-Encoding", "gzip"))) {
      assertEquals("gzip", response.header("Content-Encoding"));
      assertEquals(0x1f, response.body().bytes()[0]);
    }
  }

  @Test
  void refusesToBeANetworkInterceptor() {
    OkHttpClient wrong = web.client.newBuilder().addNetworkInterceptor(exchanges().build()).build();
    assertThrows(IllegalStateException.class, () -> wrong.newCall(to(url).build()).execute());
  }

  @Test
  void recipeForExchanges() throws IOException {
    Signer pointing =
        Signer.builder(identity.key(), identity.chain())
            .certUrl(web.https("cdn.test", "/chain"))
            .build();
    web.answer(served(pointing.sign(page("Hello"))));
    web.answer(typed(CertChain.MEDIA_TYPE, identity.chain().encoded()));
    OkHttpClient base = web.client;

    Fetcher fetcher =
        Fetcher.builder()
            .client(base)
            .allowHosts(Set.of("publisher.test", "cdn.test")::contains)
            .allowPrivateAddressesFor("cdn.test"::equals)
            .build();
    Verifier verifier = Verifier.builder(trust).chains(fetcher.chains()).build();
    SxgInterceptor interceptor =
        SxgInterceptor.exchanges(verifier)
            .distributor(publisher -> publisher.newBuilder().host("cdn.test").build())
            .onInvalid(SxgInterceptor.Action.USE_ORIGIN)
            .build();
    OkHttpClient client = base.newBuilder().addInterceptor(interceptor).build();

    try (Response response = client.newCall(new Request.Builder().url(url).build()).execute()) {
      assertEquals("Hello", response.body().string());
      assertTrue(SxgInterceptor.report(response).isValid());
    }
  }

  @Test
  void takesTheUrlAsAskedOrAsAServerMustEscapeIt() throws IOException {
    String asked = url + "?id[]=1|2";
    for (String same : List.of(asked, url + "?id%5B%5D=1%7C2")) {
      web.answer(served(signer.sign(Exchange.of(same, "text/plain", Payload.of("Hello")))));
      assertEquals("Hello", text(exchanges(), to(asked)));
    }
    for (String other : List.of(url + "?id%5B%5D=1%7C23", url + "?id%5B%5D%3D1%7C2")) {
      web.answer(served(signer.sign(Exchange.of(other, "text/plain", Payload.of("Hello")))));
      assertRefused(Reason.URL_UNEXPECTED, () -> call(exchanges(), to(asked)));
    }
  }

  @Test
  void aUrlThatOnlyOkHttpCanReadIsRefusedWithAReport() throws IOException {
    web.answer(served(signer.sign(page("Hello"))));
    var builder = exchanges().distributor(Distributor.at(copy));
    assertRefused(Reason.URL_INVALID, () -> call(builder, to("https://publisher.1/a")));
  }

  @Test
  void recipeForAPinnedKey() throws Exception {
    KeyPair pair = Keys.generateEd25519();
    PublicKey key = pair.getPublic();
    SignedResponse signed = Signer.ed25519(Keys.of(pair)).build().signResponse(page("Hello"));

    SxgInterceptor interceptor =
        SxgInterceptor.sameOrigin(KeyVerifier.builder(key).build())
            .acceptSignature(AcceptSignature.keys(List.of(key)))
            .build();

    web.answer(sent(signed));
    OkHttpClient client = web.client.newBuilder().addInterceptor(interceptor).build();
    assertEquals("Hello", client.newCall(to(url).build()).execute().body().string());
    assertTrue(accepted().accepts(key));
    web.answer(sent(signed));
    var other = KeyVerifier.builder(Keys.generateEd25519().getPublic()).build();
    assertRefused(
        Reason.SIGNATURE_KEY_NOT_PINNED, () -> call(SxgInterceptor.sameOrigin(other), to(url)));
    AcceptSignature byDefault = accepted();
    assertTrue(byDefault.accepts(key));
    assertFalse(byDefault.accepts(signer.publicKey()));
  }

  private AcceptSignature accepted() throws InterruptedException {
    return AcceptSignature.parse(asked(web.secure).getHeaders().get("Accept-Signature"))
        .orElseThrow();
  }

  private SxgInterceptor.Builder exchanges() {
    return SxgInterceptor.exchanges(verifier);
  }

  private Exchange page(String text) {
    return Exchange.of(url, "text/plain", Payload.of(text));
  }

  private Response call(SxgInterceptor.Builder interceptor, Request.Builder request)
      throws IOException {
    return web.client
        .newBuilder()
        .cookieJar(Web.ONE_COOKIE)
        .authenticator((route, r) -> r.request().newBuilder().header("Authorization", "x").build())
        .addInterceptor(interceptor.build())
        .build()
        .newCall(request.build())
        .execute();
  }

  private String text(SxgInterceptor.Builder interceptor, Request.Builder request)
      throws IOException {
    return call(interceptor, request).body().string();
  }

  private static Request.Builder to(String url) {
    return new Request.Builder().url(url);
  }

  private static MockResponse.Builder plain(String text) {
    return typed("text/plain", text.getBytes(UTF_8));
  }

  private static MockResponse.Builder served(byte[] bytes) {
    return typed(ExchangeHead.MEDIA_TYPE, bytes).addHeader("X-Content-Type-Options", "nosniff");
  }

  private static MockResponse.Builder sent(SignedResponse signed) throws IOException {
    Buffer body = new Buffer();
    signed.writeBody(body.outputStream());
    MockResponse.Builder response = new MockResponse.Builder().body(body);
    signed.sameOriginHeaders().forEach(response::setHeader);
    return response;
  }
}
