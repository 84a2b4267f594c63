package dev.sxg.okhttp;

import static dev.sxg.okhttp.Web.asked;
import static dev.sxg.okhttp.Web.assertRefused;
import static dev.sxg.okhttp.Web.redirect;
import static dev.sxg.okhttp.Web.typed;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import dev.sxg.core.ValidityData;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import mockwebserver3.MockResponse;
import mockwebserver3.RecordedRequest;
import okhttp3.Headers;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FetcherTest {
  private static final byte[] DER = {0x30, 3, 0x0a, 1, 0};

  private Instant now = Instant.parse("2030-01-10T12:00:00Z");
  private Web web;
  private Fetcher fetcher;
  private DevCa ca;
  private CertChain chain;
  private String url;

  @BeforeEach
  void start() throws IOException {
    web = new Web();
    fetcher = web.fetcher().clock(() -> now).build();
    ca = DevCa.create(() -> now);
    chain = ca.issue("publisher.test").chain();
    url = web.https("cdn.test", "/chain");
  }

  @AfterEach
  void stop() {
    web.close();
  }

  @Test
  void keepsOneChainObjectWhileItIsFreshOrUnchanged() throws Exception {
    web.answer(cacheable(chain));
    CertChain first = fetcher.chains().load(url, false);
    assertEquals(chain, first);
    assertEquals(CertChain.MEDIA_TYPE, asked(web.secure).getHeaders().get("Accept"));
    now = now.plusSeconds(59);
    assertSame(first, fetcher.chains().load(url, false));
    assertEquals(1, web.secure.getRequestCount());

    now = now.plusSeconds(1);
    web.answer(cacheable(chain));
    assertSame(first, fetcher.chains().load(url, false));
    assertEquals(2, web.secure.getRequestCount());
  }

  @Test
  void goesPastEveryCacheWhenForced() throws Exception {
    CertChain revoked = ca.revoke(chain);
    web.answer(cacheable(chain));
    web.answer(cacheable(revoked));
    fetcher.chains().load(url, false);

    assertEquals(revoked, fetcher.chains().load(url, true));
    assertEquals(revoked, fetcher.chains().load(url, false));
    assertNull(asked(web.secure).getHeaders().get("Cache-Control"));
    assertEquals("no-cache", asked(web.secure).getHeaders().get("Cache-Control"));
  }

  @Test
  void remembersOnlyAPermanentRedirect() throws IOException {
    for (int status : List.of(302, 301)) {
      web.answer(redirect(status, "/moved"));
      web.answer(cacheable(chain));
      fetcher.chains().load(url, false);
    }
    fetcher.chains().load(url, false);
    assertEquals(4, web.secure.getRequestCount());
  }

  @Test
  void reckonsFreshnessAsHttpDoes() {
    String date = "Thu, 10 Jan 2030 11:59:50 GMT";
    String expires = "Thu, 10 Jan 2030 12:01:00 GMT";
    assertEquals(0, freshFor());
    assertEquals(40, freshFor("Cache-Control", "MAX-AGE=60", "Age", "20", "Date", date));
    assertEquals(50, freshFor("Cache-Control", "max-age=60", "Date", date));
    assertEquals(60, freshFor("Expires", expires, "Date", date));
    assertEquals(5, freshFor("Expires", expires, "Cache-Control", "max-age=5"));
    assertEquals(0, freshFor("Expires", expires, "Cache-Control", "max-age=soon"));
    assertEquals(0, freshFor("Expires", "0"));
    assertEquals(0, freshFor("Cache-Control", "max-age=60", "Cache-Control", "no-store"));
    assertEquals(0, freshFor("Cache-Control", "max-age=60, no-cache"));
    assertEquals(0, freshFor("Cache-Control", "max-age=60", "Vary", "accept, *"));
    assertEquals(604_800, freshFor("Cache-Control", "max-age=99999999999999999999"));
  }

  @Test
  void boundsTheCacheByCountAndBytes() {
    Instant later = now.plusSeconds(60);
    ChainCache cache = new ChainCache();
    for (int i = 0; i <= ChainCache.MAX_ENTRIES; i++) {
      cache.put("u" + i, chain, later);
      assertNotNull(cache.fresh("u0", now));
    }
    assertNull(cache.fresh("u1", now));
    assertNotNull(cache.fresh("u2", now));
    cache.put("u".repeat((int) ChainCache.MAX_BYTES - chain.encodedLength()), chain, later);
    assertNull(cache.fresh("u0", now));
  }

  @Test
  void requiresTheChainsTypeAndStatus() throws IOException {
    web.answer(typed("application/cbor", chain.encoded()));
    assertRefused(Reason.CHAIN_CONTENT_TYPE, () -> fetcher.chains().load(url, false));
    web.answer(cacheable(chain).code(404));
    var failure = assertThrows(IOException.class, () -> fetcher.chains().load(url, false));
    assertEquals("the server answered with status 404", failure.getMessage());
    web.answer(typed("Application/Cert-Chain+CBOR; x=y", chain.encoded()));
    assertEquals(chain, fetcher.chains().load(url, false));
  }

  @Test
  void asksAResponderByGetWhileTheUrlFits() throws Exception {
    byte[] request = {(byte) 0xfb, (byte) 0xff};
    String escaped = "/%2B%2F8%3D";
    String start = web.http("ocsp.test", "/");
    String longest = start + "x".repeat(255 - start.length() - escaped.length());
    for (String responder : List.of(longest, longest + "x")) {
      web.plain.enqueue(typed("application/ocsp-response", DER).build());
      assertArrayEquals(DER, fetcher.ocsp().send(responder, request));
    }

    RecordedRequest get = asked(web.plain);
    assertEquals("GET", get.getMethod());
    assertTrue(get.getTarget().endsWith("x" + escaped), get.getTarget());
    RecordedRequest post = asked(web.plain);
    assertEquals("application/ocsp-request", post.getHeaders().get("Content-Type"));
    assertArrayEquals(request, Objects.requireNonNull(post.getBody()).toByteArray());
  }

  @Test
  void asksAgainByPostWhereGetIsNotUnderstood() throws Exception {
    for (MockResponse.Builder puzzled :
        List.of(
            new MockResponse.Builder().code(405),
            typed("text/html", "<h1>Welcome".getBytes(UTF_8)),
            typed("application/ocsp-response", new byte[] {0x30, 3, 0x0a, 1, 1}))) {
      web.plain.enqueue(puzzled.build());
      web.plain.enqueue(typed("application/ocsp-response", DER).build());
      assertArrayEquals(DER, fetcher.ocsp().send(web.http("ocsp.test", ""), new byte[3]));
      assertEquals("/AAAA", asked(web.plain).getTarget());
      assertEquals("POST", asked(web.plain).getMethod());
    }
  }

  @Test
  void fetchesValidityDataWithinItsLimit() throws IOException {
    web.answer(typed(ValidityData.MEDIA_TYPE, ValidityData.withdrawn().encoded()));
    assertTrue(fetcher.validity().load(url).isWithdrawn());
    web.answer(typed(ValidityData.MEDIA_TYPE, new byte[ValidityData.MAX_BYTES + 1]));
    assertRefused(Reason.VALIDITY_MALFORMED, () -> fetcher.validity().load(url));
  }

  private long freshFor(String... headers) {
    return Duration.between(now, ChainCache.staleAt(Headers.of(headers), now)).toSeconds();
  }

  private static MockResponse.Builder cacheable(CertChain chain) {
    return typed(CertChain.MEDIA_TYPE, chain.encoded()).addHeader("Cache-Control", "max-age=60");
  }
}
