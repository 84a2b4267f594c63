package dev.sxg.jetty.gateway;

import static dev.sxg.testing.ScriptedServer.page;
import static dev.sxg.testing.ScriptedServer.response;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.CertificateKeeper;
import dev.sxg.cert.Certificates;
import dev.sxg.cert.OcspAnswer;
import dev.sxg.cert.OcspTransport;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.core.Expect;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.report.Reason;
import dev.sxg.testing.OpensslCa;
import dev.sxg.testing.ScriptedServer;
import dev.sxg.testing.Wire;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The gateway over real HTTP with a real responder, and then with bad ones. */
class ResponderTest extends Rig {
  private final OcspTransport http =
      Fetcher.builder().allowPrivateAddresses(true).timeout(Duration.ofSeconds(30)).build().ocsp();
  private volatile OcspTransport transport = http;
  private OpensslCa openssl;
  private CertChain good;

  @BeforeEach
  void startWithOpenssl() throws Exception {
    openssl = closing(new OpensslCa(folder));
    Path certificate = openssl.issue("site");
    trust = TrustPolicy.roots(Certificates.read(openssl.root())).skipTransparency();
    advance(Duration.ofHours(1));
    keeper =
        CertificateKeeper.builder(openssl.key("site"), certificate)
            .responder((url, request) -> transport.send(url, request))
            .clock(clock)
            .build();
    good = keeper.current().orElseThrow().chain();
    backend.always(page("hello").replace("600", "31536000"));
    start(gateway -> gateway.lifetime(Duration.ofDays(7)));
    assertEquals("hello", signedText("/pub/a"));
  }

  @ParameterizedTest
  @CsvSource({
    "down, ocsp.unavailable",
    "slow, ocsp.unavailable",
    "unauthorized, ocsp.unsuccessful",
    "junk, ocsp.malformed",
    "long, ocsp.lifetime"
  })
  void keepsTheLastGoodAnswerAndThenServesUnsigned(String fault, String code) throws Exception {
    ScriptedServer responder = closing(new ScriptedServer());
    switch (fault) {
      case "down" -> responder.close();
      case "slow" -> responder.script((request, out) -> new CountDownLatch(1).await());
      case "unauthorized" -> responder.always(response(200, "\u0030\u0003\n\u0001\u0006"));
      case "junk" -> responder.always(page("<h1>Maintenance</h1>"));
      default -> responder.always(response(200, new String(openssl.answer("site", 8), ISO_8859_1)));
    }
    OcspTransport hasty =
        Fetcher.builder()
            .allowPrivateAddresses(true)
            .timeout(Duration.ofMillis(400))
            .build()
            .ocsp();
    transport =
        (url, request) -> (fault.equals("slow") ? hasty : http).send(responder.url(), request);

    OcspAnswer answer = good.ocsp().orElseThrow();
    now = answer.nextUpdate().minusSeconds(10);
    keeper.maintain();
    assertEquals(good, keeper.current().orElseThrow().chain());
    assertEquals("hello", signedText("/pub/a"));
    assertEquals("public, max-age=8", ask("/pub/a").header("cache-control"));
    assertHealth(200, code);

    now = answer.nextUpdate();
    assertPlain("hello", ask("/pub/a"));
    keeper.maintain();
    assertPlain("hello", ask("/pub/a"));
    assertPlain("hello", ask("/pub/b"));
    assertHealth(503, "ocsp.expired");
    assertTrue(admin("/metrics").text().contains("sxg_gateway_healthy 0.0"));
  }

  @Test
  void aRevocationStopsEvenCachedExchanges() throws Exception {
    Wire cached = ask("/pub/a");
    openssl.revoke("site");
    now = good.ocsp().orElseThrow().midpoint();
    assertArrayEquals(cached.body(), ask("/pub/a").body());
    keeper.maintain();
    assertPlain("hello", ask("/pub/a"));
    assertHealth(503, "ocsp.revoked");
    assertTrue(verifier().verify(cached.body(), Expect.anyUrl()).failed(Reason.OCSP_REVOKED));
  }

  private void assertHealth(int status, String code) throws IOException {
    Wire health = admin("/health");
    assertEquals(status, health.status(), health::text);
    assertTrue(health.text().contains("\"" + code + "\""), health::text);
  }
}
