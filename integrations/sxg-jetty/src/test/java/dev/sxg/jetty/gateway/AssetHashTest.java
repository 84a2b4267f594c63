package dev.sxg.jetty.gateway;

import static dev.sxg.testing.ScriptedServer.page;
import static dev.sxg.testing.ScriptedServer.response;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.http.Preloads;
import dev.sxg.testing.Wire;
import java.io.IOException;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The hashes that pages name are those that the gateway serves. */
class AssetHashTest extends Rig {
  private static final String PAGE = "/pub/page";
  private static final String STYLE = "/pub/a.css";
  private static final Duration PAST_THE_ASSET = Duration.ofSeconds(61);

  private static String asset(String body, String... headers) {
    return page(body, headers)
        .replace("text/html", "text/css")
        .replace("max-age=600", "max-age=60");
  }

  private void assets(Supplier<String> asset) {
    backend.answers(
        request ->
            request.target().equals(PAGE) ? page("<link rel=stylesheet href=a.css>") : asset.get());
  }

  private Map<String, String> named() throws IOException {
    return Preloads.allowed(verified(ask(PAGE), PAGE).headers().getOrDefault("link", ""));
  }

  private String hash(String path) throws IOException {
    return verified(ask(path), path).head().headerIntegrity();
  }

  @Test
  void aCachedPageFollowsItsStyleSheet() throws IOException {
    start();
    assets(() -> asset("one"));
    Wire first = ask(PAGE);
    assertEquals("public, max-age=60", first.header("cache-control"));
    assertArrayEquals(first.body(), ask(PAGE).body());
    assertEquals(2, backend.requests().size());
    String old = hash(STYLE);

    assets(() -> asset("two"));
    advance(PAST_THE_ASSET);
    assertEquals(named(), Map.of(ORIGIN + STYLE, hash(STYLE)));
    assertNotEquals(old, hash(STYLE));

    assets(() -> asset("three"));
    Wire.send(server.port(), "PUT " + STYLE, "");
    assertEquals(Map.of(ORIGIN + STYLE, hash(STYLE)), named(), "signed anew before the page");

    assets(() -> response(204, ""));
    Wire.send(server.port(), "DELETE " + STYLE, "");
    assertEquals(Map.of(), named());
  }

  @ParameterizedTest
  @ValueSource(strings = {"X-Vercel-Id", "X-Never-Heard-Of"})
  void aHeaderThatDiffersEachTimeKeepsTheHash(String name) throws IOException {
    start();
    assets(() -> asset("same", name + ": " + backend.requests().size()));
    Map<String, String> first = named();
    for (int i = 0; i < 3; i++) {
      advance(PAST_THE_ASSET);
      assertEquals(first, Map.of(ORIGIN + STYLE, hash(STYLE)));
      assertEquals(first, named());
    }
    String lower = name.toLowerCase(Locale.ROOT);
    assertFalse(head(ask("/pub/b.css")).headers().containsKey(lower));
    advance(Duration.ofDays(1));
    assertFalse(head(ask(STYLE)).headers().containsKey(lower), "so that replicas agree");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "content-security-policy",
        "access-control-allow-origin",
        "cross-origin-resource-policy",
        "x-frame-options",
        "content-language"
      })
  void aHeaderWithAMeaningIsSignedAsItNowIs(String name) throws IOException {
    start();
    assets(() -> asset("same", name + ": v" + backend.requests().size()));
    for (int i = 1; i <= 3; i++) {
      assertEquals("v" + i, head(ask(STYLE)).headers().get(name));
      advance(PAST_THE_ASSET);
    }
  }

  @Test
  void aHeaderThatChangesWithTheBodyStays() throws IOException {
    start();
    for (String build : new String[] {"1", "2"}) {
      assets(() -> asset(build, "X-Build: " + build));
      assertEquals(build, head(ask(STYLE)).headers().get("x-build"));
      advance(PAST_THE_ASSET);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"/pub/m.js", "/pub/m.js?v=1"})
  void aModuleOfTheLinkHeaderIsPreloadedFromWhereAPrefetchCanUseIt(String module) throws Exception {
    start();
    backend.answers(
        request ->
            request.target().equals(module)
                ? asset("run()")
                : page("", "Link: <" + module + ">; rel=modulepreload"));
    Wire reply = ask(PAGE);
    assertEquals(
        new Link(
            ORIGIN + module, Map.of("rel", "preload", "as", "script", "crossorigin", "anonymous")),
        Link.parseAll(head(reply).headers().get("link")).get(0));

    String address = Link.parseAll(reply.header("link")).get(0).target();
    assertTrue(address.startsWith(ORIGIN + module), address);
    Wire prefetched =
        get(address.substring(ORIGIN.length()), "Accept: application/signed-exchange;v=b3;q=0.7");
    assertEquals("Accept-Encoding", prefetched.header("vary"));
    assertEquals(
        Map.of(ORIGIN + module, verified(prefetched, module).head().headerIntegrity()), named());
  }
}
