package dev.sxg.site;

import static dev.sxg.site.SiteFixture.assertSays;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeadersFileTest {
  private final SiteFixture site;

  HeadersFileTest(@TempDir Path home) throws IOException {
    site =
        new SiteFixture(home)
            .put("index.html", "home")
            .put("docs/a b/index.html", "page")
            .put("img/x/a.png", "png");
  }

  private Map<String, String> headers(String name) throws IOException {
    Map<String, String> headers = new HashMap<>(site.head(name).payloadHeaders());
    headers.remove("content-type");
    return headers;
  }

  @Test
  void rulesGoByUrlAndAddUp() throws IOException {
    String rules =
        """
        # for all
        /*
          X-A: 1
          # twice
          x-a: 2
          Strict-Transport-Security: max-age=9
          Set-Cookie: a=b
        /
          X-Home: https://example.org/#top
        /docs/:name/
          X-A: 3
          X-Name: is :name, not :other
        /img/:one
          X-Never: 1
        /img/*.png
          ! X-A
          X-Rest: :splat
          Content-Type: image/apng
        https://:host.org/docs/a%20b/
          X-Host: :host
        https://other.example/*
          X-Never: 1
        """;
    site.put("_redirects", "/a /b").put("_headers", rules).sign();
    assertEquals(Set.of("index.html", "docs/a b/index.html", "img/x/a.png"), site.names());
    assertEquals(
        Map.of("x-a", "1, 2", "x-home", "https://example.org/#top"), headers("index.html"));
    assertEquals(
        Map.of("x-a", "1, 2, 3", "x-name", "is a%20b, not :other", "x-host", "example"),
        headers("docs/a b/index.html"));
    assertEquals(Map.of("x-rest", "x/a"), headers("img/x/a.png"));
    assertEquals("image/apng", site.head("img/x/a.png").headers().get("content-type"));
    assertEquals(
        1,
        site.warnings.stream()
            .filter(each -> each.endsWith("left out: set-cookie, strict-transport-security"))
            .count());

    site.put("_headers", rules.replace("\n", " \r\n").getBytes(UTF_16));
    assertEquals(Set.of(), site.exchangesTouchedBy(site::sign));
  }

  @Test
  void whatIsNotForEveryoneLosesItsExchangeUnlessASettingWins() throws IOException {
    site.sign();
    site.put(
        "_headers",
        "/docs/*\n Basic-Auth: me:secret\n/img/*\n Cache-Control: no-store\n/\n X-A: file");
    SiteChanges run = site.sign();
    assertEquals(Set.of("index.html"), site.names());
    assertSays(run, "index.html _headers puts it behind a password");
    assertSays(run, "a.png _headers makes it private or no-store");

    site.sign(site.builder().headers("X-A: flag").headersFor("*.png", "Cache-Control: max-age=5"));
    assertEquals(Map.of("x-a", "flag"), headers("index.html"));
    assertEquals(Map.of("x-a", "flag", "cache-control", "max-age=5"), headers("img/x/a.png"));
    assertEquals(Set.of("index.html", "img/x/a.png"), site.names());
  }

  @Test
  void aLineThatIsNotUnderstoodStopsTheRun() throws IOException {
    for (String rules :
        List.of("\nX-A: 1", "/*\n*.css", "/*\nftp://a/b", "/*\n X A: 1", "\n/*a*a*a*a*a")) {
      site.put("_headers", rules);
      String message = assertThrows(IllegalArgumentException.class, site::sign).getMessage();
      assertTrue(message.contains("_headers: line 2 "), message);
      assertFalse(Files.exists(site.out));
    }
  }
}
