package dev.sxg.jetty.gateway;

import static dev.sxg.testing.ScriptedServer.page;
import static dev.sxg.testing.ScriptedServer.response;
import static java.time.format.DateTimeFormatter.RFC_1123_DATE_TIME;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.testing.Wire;
import java.io.IOException;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the origin says of sharing and freshness, and the URL that it was asked for. */
class OriginRulesTest extends Rig {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "CDN-Cache-Control: no-store",
        "cdn-cache-control: max-age=60, Private",
        "Surrogate-Control: no-store",
        "Surrogate-Control: no-store-remote",
        "Surrogate-Control: max-age=60, content=\"ESI/1.0\""
      })
  void aHeaderForCdnsForbidsSigning(String header) throws Exception {
    start();
    answer("public, max-age=600", header);
    assertPlain("hello", ask("/pub/a"));
    assertTrue(
        admin("/metrics").text().matches("(?s).*unsigned_total\\{[^}]*not.public[^}]*} 1.*"));
  }

  @Test
  void aHeaderForCdnsNeverAllowsSigning() throws Exception {
    start();
    answer("max-age=600", "CDN-Cache-Control: public, max-age=600");
    assertPlain("hello", ask("/pub/a"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          590 | Age: 0                                    | 10
          100 | Age: 590                                  | 10
          590 | Age: 100                                  | 10
          700 | Age: 0                                    | 0
          -90 | Age: 0                                    | 600
          0   | CDN-Cache-Control: max-age=30             | 30
          20  | CDN-Cache-Control: max-age=3000           | 2980
          0   | CDN-Cache-Control: no-cache               | 0
          0   | CDN-Cache-Control:                        | 600
          0   | Surrogate-Control: max-age=40+600         | 40
          0   | Surrogate-Control: max-age=40;other       | 600
          0   | Surrogate-Control: max-age=9;x, Max-Age=7 | 7
          """)
  void freshnessIsTheOrigins(int dateAge, String header, int fresh) throws Exception {
    start();
    String date = RFC_1123_DATE_TIME.format(now.minusSeconds(dateAge).atOffset(ZoneOffset.UTC));
    answer("public, max-age=600", "Date: " + date, header);
    String outer = ask("/pub/a").header("cache-control");
    assertTrue(outer.matches(".*max-age=" + fresh + "\\b.*"), outer);
    if (fresh > 0) {
      advance(Duration.ofSeconds(fresh - 1));
      ask("/pub/a");
      assertEquals(1, backend.requests().size());
    }
    advance(Duration.ofSeconds(1));
    ask("/pub/a");
    assertEquals(2, backend.requests().size());
  }

  @ParameterizedTest
  @CsvSource({
    "/pub/news/a, 300",
    "/pub/n%65ws/a?b, 300",
    "/pub//news/a, 300",
    "/pub/news/a.css, 300",
    "/pub/a.css, 172800",
    "/pub/a, 3600"
  })
  void theFirstMatchingGlobSetsTheLifetime(String path, int seconds) throws Exception {
    start(
        gateway ->
            gateway
                .lifetime(Duration.ofHours(1))
                .lifetimeFor("/pub/news/**", Duration.ofMinutes(5))
                .lifetimeFor("/**.css", Duration.ofDays(2)));
    assertEquals(seconds, life(path));
  }

  @ParameterizedTest
  @CsvSource({"max-age=600, 600", "s-maxage=70, 70", "max-age=99999, 3600", "no-cache, 10"})
  void aSignatureMayEndWithTheOriginsFreshness(String directive, int seconds) throws Exception {
    start(gateway -> gateway.lifetime(Duration.ofHours(1)).lifetimeFromOrigin(true));
    answer("public, " + directive);
    assertEquals(seconds, life("/pub/a"));
  }

  @Test
  void aLifetimeForPathsHasTheUsualRange() {
    Gateway.Builder builder = Gateway.builder(ORIGIN, backend.url());
    for (Duration wrong : List.of(Duration.ofSeconds(9), Duration.ofDays(8))) {
      assertThrows(IllegalArgumentException.class, () -> builder.lifetimeFor("/**", wrong));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"/pub/list?tag[]=a", "/pub/a?b|c^{d}", "/pub/[id].js", "/pub/a|b", "/pub/a%5B%7C"})
  void signsAndAsksForTheUrlThatWasAskedFor(String target) throws Exception {
    start();
    assertEquals("hello", signedText(target));
    assertEquals(target, backend.last().target());
  }

  @Test
  void preloadsAssetsWithBracketsAndBars() throws Exception {
    start();
    String html = "<script src='[id].js'></script><script src='a.js?f=a|b[]'></script>";
    backend.answers(
        request ->
            request.target().contains(".js")
                ? page("").replace("text/html", "text/javascript")
                : page(html));
    String outer = ask("/pub/").header("link");
    for (String asset : List.of("/pub/[id].js", "/pub/a.js?f=a|b[]")) {
      assertTrue(outer.contains("anchor=\"" + ORIGIN + asset + "\""), outer);
      verified(ask(asset), asset);
    }
  }

  @Test
  void aUrlThatCouldBeSniffedIsServedPlain() throws Exception {
    start();
    assertPlain("hello", ask("/pub/a?%PDF-1.7"));
  }

  @Test
  void aKnownRequestIdIsNotSigned() throws Exception {
    start(gateway -> gateway.cacheSize(0));
    answer("public", "X-Vercel-Id: one");
    String first = head(ask("/pub/a")).headerIntegrity();
    answer("public", "X-Vercel-Id: two");
    assertEquals(first, head(ask("/pub/a")).headerIntegrity());
  }

  private long life(String path) throws IOException {
    Wire reply = ask(path);
    verified(reply, path);
    return Duration.between(now, head(reply).expires()).toSeconds();
  }

  private void answer(String cacheControl, String... headers) {
    backend.always(
        response(
            200,
            "hello",
            Stream.concat(
                    Stream.of("Content-Type: text/html", "Cache-Control: " + cacheControl),
                    Stream.of(headers))
                .toArray(String[]::new)));
  }
}
