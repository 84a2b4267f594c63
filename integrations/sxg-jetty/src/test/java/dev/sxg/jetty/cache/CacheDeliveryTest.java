package dev.sxg.jetty.cache;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Signer;
import dev.sxg.testing.Wire;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;

class CacheDeliveryTest extends WithCacheRig {

  @Test
  void linksOnlyTheSubresourcesThatThePageNamesByHash() throws IOException {
    String style = rig.publish("/s.css", "style").headerIntegrity();
    rig.publish("/changed.js", "script");
    publishPage("/page", Map.of("/s.css", style, "/changed.js", style, "/missing.js", style));
    assertEquals(List.of("https://cdn.test/doc/example.org/s.css"), linked("/page"));

    rig.down = true;
    rig.restart(builder -> builder);
    assertEquals(List.of("https://cdn.test/doc/example.org/s.css"), linked("/page"));
    assertEquals("style", rig.read("/s.css"));
  }

  @Test
  void keepsAPageAndItsSubresourceInStepWhicheverChangesFirst() throws Exception {
    publishPage("/page", Map.of("/s.css", rig.publish("/s.css", "one").headerIntegrity()));
    assertEquals(1, linked("/page").size());

    publishPage("/page", Map.of("/s.css", rig.publish("/s.css", "two").headerIntegrity()));
    rig.cache.purge(CacheRig.ORIGIN + "/page");
    assertEquals(1, linked("/page").size());
    assertEquals("two", rig.read("/s.css"));

    rig.pass(Duration.ofMinutes(1));
    String three = rig.publish("/s.css", "three").headerIntegrity();
    publishPage("/page", Map.of("/s.css", three));
    rig.cache.purge(CacheRig.ORIGIN + "/s.css");
    assertEquals(1, linked("/page").size());
    assertEquals(three, head("/page").preloads().get(0).headerIntegrity());
  }

  @Test
  void compressesSmallAndLargeExchanges() throws IOException {
    for (int size : List.of(20_000, 2_000_000)) {
      String text = "words ".repeat(size / 6);
      rig.publish("/" + size, text);
      Wire plain = rig.get("/" + size);
      Wire packed = rig.get("/" + size, "Accept-Encoding: br, gzip");
      assertEquals(text, rig.payload(plain.body(), "/" + size));
      assertEquals("gzip", packed.header("content-encoding"));
      assertEquals("Accept-Encoding", plain.header("vary"));
      assertArrayEquals(
          plain.body(),
          new GZIPInputStream(new ByteArrayInputStream(packed.body())).readAllBytes());
      assertEquals(
          "" + plain.body().length,
          Wire.send(rig.server.port(), "HEAD /doc/example.org/" + size, "")
              .header("content-length"));
    }
  }

  @Test
  void theGoPageKeepsItsUrlText() throws IOException {
    String path = "/a'b?c=&lt;&d=%3Cscript%3E";
    rig.publish(path, "hello");
    Wire go = Wire.get(rig.server.port(), "/go/example.org" + path);
    Document page = Jsoup.parse(go.text());
    assertEquals(CacheRig.ORIGIN + path, page.selectFirst("#exchange").text());
    assertEquals(
        "https://cdn.test/doc/example.org" + path,
        page.selectFirst("link[rel=prefetch]").attr("href"));
    assertFalse(page.selectFirst("script").data().contains("example.org"));
    assertEquals(
        "cache.gone", Wire.get(rig.server.port(), "/go/example.org/none").header("sxg-reason"));
  }

  @Test
  void anotherReplicaServesAChainThatThisOneNamed() throws IOException {
    rig.publish("/a", "hello");
    rig.publish(
        "/b",
        Signer.builder(rig.identity.key(), rig.identity.chain())
            .clock(rig.clock)
            .build()
            .sign(CacheRig.page("/b", "carried")));
    for (String path : List.of("/a", "/b")) {
      String named = head(path).signatures().get(0).certUrl().orElseThrow();
      VerifyingCache cache =
          replica(folder.resolve("replica" + path), rig.publisher.url(), rig.trust);
      try (CacheServer other =
          CacheServer.start(cache, new InetSocketAddress("127.0.0.1", 0), null)) {
        Wire chain = Wire.get(other.port(), named.substring(rig.publicUrl.length()));
        assertEquals(rig.identity.chain().leaf(), CertChain.parse(chain.body()).leaf());
        assertEquals(404, Wire.get(other.port(), "/cert/" + "A".repeat(43)).status());
      }
    }
  }

  @Test
  void mirrorsNoUntrustedChain() throws IOException {
    rig.publish("/a", "hello");
    String named = head("/a").signatures().get(0).certUrl().orElseThrow();
    rig.trust = DevCa.create(rig.clock).trust();
    rig.restart(builder -> builder);
    assertEquals(404, rig.chain(named).status());
    assertEquals("cert.untrusted", rig.refusal("/a"));
  }

  @Test
  void followsAChangeOfItsOwnUrlWithNoPublisher() throws IOException {
    rig.publish("/a", "hello");
    assertEquals("hello", rig.read("/a"));
    rig.down = true;
    rig.publicUrl = "http://localhost";
    rig.restart(builder -> builder);
    assertTrue(head("/a").signatures().get(0).carriesChain());
    rig.publicUrl = "https://new.test/sxg";
    rig.restart(builder -> builder);
    assertEquals("hello", rig.read("/a"));
    assertEquals(200, Wire.get(rig.server.port(), "/sxg/doc/example.org/a").status());
  }

  @Test
  void theManualsExampleBuilds() throws Exception {
    Path folder = this.folder.resolve("example");
    String upstream = rig.publisher.url();
    TrustPolicy trust = rig.trust;
    VerifyingCache cache =
        VerifyingCache.builder("https://cdn.example", folder)
            .publisher("https://example.org", upstream)
            .diskSize(1L << 30)
            .build(trust);
    try (CacheServer server =
        CacheServer.start(cache, new InetSocketAddress("127.0.0.1", 0), null)) {
      assertEquals("cache.gone", Wire.get(server.port(), "/doc/example.org/").header("sxg-reason"));
    }
  }

  private VerifyingCache replica(Path own, String upstream, TrustPolicy trust) throws IOException {
    return VerifyingCache.builder(rig.publicUrl, own)
        .publisher(CacheRig.ORIGIN, upstream)
        .responder(rig.ca.responder())
        .clock(rig.clock)
        .build(trust);
  }

  private void publishPage(String path, Map<String, String> hashes) throws IOException {
    List<String> links = new ArrayList<>();
    hashes.forEach(
        (asset, hash) ->
            links.add(
                "<%1$s>;rel=preload;as=style,<%1$s>;rel=allowed-alt-sxg;header-integrity=\"%2$s\""
                    .formatted(CacheRig.ORIGIN + asset, hash)));
    rig.publish(
        path,
        rig.signer()
            .build()
            .sign(CacheRig.page(path, "page").withHeader("link", String.join(",", links))));
  }

  private ExchangeHead head(String path) throws IOException {
    return ExchangeHead.read(new ByteArrayInputStream(rig.get(path).body()));
  }

  private List<String> linked(String path) throws IOException {
    return Pattern.compile("<([^>]+)>")
        .matcher(rig.get(path).header("link"))
        .results()
        .map(found -> found.group(1))
        .toList();
  }
}
