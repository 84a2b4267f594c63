package dev.sxg.jetty.cache;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.OcspAnswer;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Signer;
import dev.sxg.core.ValidityData;
import dev.sxg.testing.Eventually;
import dev.sxg.testing.ScriptedServer;
import dev.sxg.testing.Wire;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class CacheTimeTest extends WithCacheRig {

  @Test
  void servesWhatVerifiesWhileThePublisherIsDownAndNoLonger() throws IOException {
    Instant end = rig.publish("/a", "hello").expires();
    assertEquals("hello", rig.read("/a"));
    assertEquals("public, max-age=600", rig.get("/a").header("cache-control"));
    rig.down = true;
    rig.now = end.minusSeconds(30);
    assertEquals("hello", rig.read("/a"));
    assertEquals("public, max-age=30", rig.get("/a").header("cache-control"));
    rig.now = end.plusSeconds(1);
    assertEquals("fetch.failed", rig.refusal("/a"));
    assertTrue(rig.admin("GET /health").text().startsWith("{\"status\":\"degraded\""));
  }

  @Test
  void fetchesAgainUnaskedOnlyWhatIsInUse() throws Exception {
    rig.publish("/used", "old");
    rig.publish("/idle", "old");
    rig.read("/idle");
    rig.read("/used");
    rig.read("/used");
    Instant later = rig.now.plus(Duration.ofHours(13));
    rig.publish(
        "/used",
        rig.signer().clock(InstantSource.fixed(later)).build().sign(CacheRig.page("/used", "new")));
    rig.now = later;
    Eventually.await("a second fetch", () -> rig.fetches("/used") == 2);
    Eventually.await("the new version", () -> rig.read("/used").equals("new"));
    assertEquals(1, rig.fetches("/idle"));
  }

  @Test
  void renewsFromValidityDataAndDropsAWithdrawnVersion() throws Exception {
    rig.publish("/a", "hello");
    rig.read("/a");
    rig.publish(
        ValidityData.of(
            rig.signer()
                .lifetime(Duration.ofDays(3))
                .build()
                .signResponse(CacheRig.page("/a", "hello"))
                .head()
                .signatures()));
    rig.pass(Duration.ofDays(2));
    assertEquals("hello", rig.read("/a"));
    assertEquals(1, rig.fetches("/a"));

    rig.publish("/a", "hello");
    rig.publish(ValidityData.withdrawn());
    rig.pass(Duration.ofMinutes(11));
    Eventually.await("the withdrawal", () -> rig.get("/a").status() == 302);
    assertEquals("validity.withdrawn", rig.refusal("/a"));
    assertEquals(List.of(), rig.files());
  }

  @Test
  void dropsWhatThePublisherNoLongerHas() throws Exception {
    rig.publish("/a", "hello");
    rig.read("/a");
    rig.answers.remove("/a");
    rig.pass(Duration.ofHours(13));
    Eventually.await("the removal", () -> rig.get("/a").status() == 302);
    assertEquals("cache.gone", rig.refusal("/a"));
  }

  @Test
  void keepsTheOcspAnswerFreshWithNoPublisher() throws Exception {
    Instant lapse = rig.identity.chain().ocsp().orElseThrow().nextUpdate();
    rig.now = lapse.minus(Duration.ofHours(2));
    rig.responderDown = true;
    rig.publish("/a", "hello");
    assertEquals("hello", rig.read("/a"));
    rig.down = true;
    rig.now = lapse.plusSeconds(60);
    assertEquals(302, rig.get("/a").status());
    rig.responderDown = false;
    Eventually.await(
        "a new answer",
        () -> {
          rig.pass(Duration.ofSeconds(10));
          return rig.get("/a").isExchange();
        });
    assertEquals("hello", rig.read("/a"));
  }

  @Test
  void aRevocationDropsEveryEntryAndOutlastsARestart() throws Exception {
    for (String path : List.of("/a", "/b")) {
      rig.publish(path, "hello");
      rig.read(path);
    }
    rig.revoked = true;
    rig.pass(Duration.ofMinutes(61));
    Eventually.await(
        "the revocation",
        () -> rig.admin("GET /health").text().matches("(?s).*\"entries\":0.*ocsp.revoked.*"));
    rig.responderDown = true;
    Eventually.await(
        "its file", () -> storedChain().ocsp().orElseThrow().status() == OcspAnswer.Status.REVOKED);
    rig.restart(builder -> builder);
    // The publisher still offers the old, good answer.
    assertEquals("ocsp.revoked", rig.refusal("/a"));
    rig.publish(
        "/c",
        Signer.builder(rig.identity.key(), rig.identity.chain())
            .clock(rig.clock)
            .build()
            .sign(CacheRig.page("/c", "carried")));
    assertEquals("ocsp.revoked", rig.refusal("/c"));
    assertEquals(List.of(), rig.files());
  }

  @Test
  void aRevocationInACarriedChainDropsEveryEntry() throws IOException {
    rig.responderDown = true;
    rig.publish("/a", "hello");
    rig.read("/a");
    byte[] exchange = rig.signer().build().sign(CacheRig.page("/b", "there"));
    ExchangeHead head = rig.publish("/b", exchange);
    ByteArrayOutputStream carrying = new ByteArrayOutputStream();
    carrying.write(head.withInlineChain(rig.ca.revoke(rig.identity.chain())).encoded());
    carrying.write(exchange, head.encodedLength(), exchange.length - head.encodedLength());
    rig.publish("/b", carrying.toByteArray());
    assertEquals("ocsp.revoked", rig.refusal("/b"));
    assertEquals("ocsp.revoked", rig.refusal("/a"));
    assertEquals(List.of(), rig.files());
  }

  @Test
  void aPurgeIsNotUndoneByAFetchUnderWay() throws IOException {
    rig.publish("/a", "old");
    String old = rig.answers.get("/a");
    rig.publish("/a", "new");
    rig.publisher.answers(
        request -> {
          if (request.target().equals("/a") && rig.fetches("/a") == 1) {
            rig.cache.purge(CacheRig.ORIGIN + "/a");
            return old;
          }
          return rig.answers.getOrDefault(request.target(), ScriptedServer.response(404, ""));
        });
    assertEquals("new", rig.read("/a"));
    assertEquals(1, rig.files().size());
  }

  @Test
  void purgesAUrlOrAPublisher() throws IOException {
    for (String path : List.of("/a?x=1", "/b", "/c")) {
      rig.publish(path, "old");
      rig.read(path);
      rig.publish(path, "new");
    }
    assertEquals(405, rig.admin("GET /purge?publisher=example.org").status());
    assertEquals(
        403, rig.admin("POST /purge?publisher=example.org", "Origin: https://page.test").status());
    assertEquals(
        404, Wire.send(rig.server.port(), "POST /purge?publisher=example.org", "").status());
    assertEquals(
        "{\"purged\":1}\n", rig.admin("POST /purge?url=https://example.org/a%3Fx=1").text());
    assertEquals(List.of("new", "old"), List.of(rig.read("/a?x=1"), rig.read("/b")));
    assertEquals("{\"purged\":3}\n", rig.admin("POST /purge?publisher=https://example.org").text());
    assertEquals("new", rig.read("/c"));
  }

  private CertChain storedChain() throws IOException {
    return CertChain.read(
        rig.folder
            .resolve("chains")
            .resolve(HexFormat.of().formatHex(rig.identity.chain().leafSha256()) + ".cbor"));
  }
}
