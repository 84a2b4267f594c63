package dev.sxg.jetty.gateway;

import static dev.sxg.testing.ScriptedServer.page;
import static dev.sxg.testing.ScriptedServer.response;
import static dev.sxg.testing.ScriptedServer.write;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.core.VerifiedExchange;
import dev.sxg.core.internal.http.Link;
import dev.sxg.testing.Wire;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PreloadTest extends Rig {
  private static String asset(String body, String... headers) {
    return page(body, headers).replace("text/html", "text/css");
  }

  private static String styles(String... urls) {
    return String.join(
        "", Stream.of(urls).map(url -> "<link rel=stylesheet href='" + url + "'>").toList());
  }

  @Test
  void preloadsWhatItCanSignAndDropsTheRest() throws Exception {
    start(gateway -> gateway.maxBodySize(2000));
    String html =
        styles("a.css", ORIGIN + "/pub/b.css", "missing", "large", "cookie", "index", "deeper/page")
            + styles("/app/c.css", "https://other.example/pub/d.css");
    backend.answers(
        request ->
            switch (request.target()) {
              case "/pub/missing" -> response(404, "");
              case "/pub/large" -> asset("x".repeat(2001));
              case "/pub/cookie" -> asset("", "Set-Cookie: a=b");
              case "/pub/a.css", "/pub/b.css", "/pub/font" ->
                  asset(request.target(), "Link: </pub/x>;rel=preload;as=image");
              default -> page(html, "Link: <font>;rel=preload;as=font;crossorigin;nopush");
            });
    Wire reply = ask("/pub/index");
    List<Link> links = Link.parseAll(verified(reply, "/pub/index").headers().get("link"));
    int fetched = backend.requests().size();
    assertEquals(9, fetched);

    List<String> paths = List.of("/pub/font", "/pub/a.css", "/pub/b.css");
    assertEquals(2 * paths.size(), links.size());
    for (int i = 0; i < paths.size(); i++) {
      VerifiedExchange asset = verified(ask(paths.get(i)), paths.get(i));
      assertEquals(asset.url(), links.get(2 * i).target());
      assertEquals(
          Optional.of(asset.head().headerIntegrity()),
          links.get(2 * i + 1).parameter("header-integrity"));
      assertFalse(asset.headers().containsKey("link"));
      assertTrue(reply.header("link").contains("anchor=\"" + asset.url() + "\""));
    }
    assertEquals(Set.of("rel", "as", "crossorigin"), links.get(0).parameters().keySet());

    ask("/pub/another");
    assertEquals(fetched + 1, backend.requests().size(), "hashes and failures are remembered");
  }

  @Test
  void aSlowAssetDoesNotCostThePage() throws IOException {
    start(gateway -> gateway.timeout(Duration.ofSeconds(2)));
    backend.script(
        (request, out) -> {
          if (request.target().endsWith(".css")) {
            new CountDownLatch(1).await();
          }
          write(out, page(styles("slow.css")));
        });
    assertFalse(verified(ask("/pub/a"), "/pub/a").headers().containsKey("link"));
  }

  @Test
  void preloadsTwentyAtMostAndNoneIfToldSo() throws Exception {
    String html = styles(IntStream.range(0, 60).mapToObj(i -> i + ".css").toArray(String[]::new));
    backend.answers(request -> request.target().endsWith(".css") ? asset("") : page(html));
    start(gateway -> gateway.preloads(false));
    assertFalse(head(ask("/pub/a")).headers().containsKey("link"));
    assertEquals(1, backend.requests().size());
    start();
    assertEquals(40, Link.parseAll(head(ask("/pub/a")).headers().get("link")).size());
  }

  @Test
  void findsAScriptAtTheEndAndFollowsAChangeOfIt() throws IOException {
    start(gateway -> gateway.cacheSize(0));
    String html = "<p>text".repeat(2000) + "<SCRIPT src=a.js></SCRIPT>" + "<p>text".repeat(2000);
    for (String script : List.of("one()", "two()")) {
      backend.answers(request -> request.target().endsWith(".js") ? asset(script) : page(html));
      String link = head(ask("/pub/a")).headers().get("link");
      assertTrue(link.contains(head(ask("/pub/a.js")).headerIntegrity()), link);
    }
  }
}
