package dev.sxg.core.internal.url;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.sxg.testing.Needs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WebUrlTest {
  private static final WebUrl BASE =
      WebUrl.parse("https://u:p@example.com:8/a/b?q#f").orElseThrow();

  /** Each row's values as text. A null value is left out. */
  private static List<Map<String, String>> rows() throws IOException {
    List<Map<String, String>> rows = new ArrayList<>();
    try (JsonParser json =
        new JsonFactory().createParser(Needs.shared("vectors/url/urltestdata.json").toFile())) {
      while (json.nextToken() != null) {
        if (json.hasToken(JsonToken.START_OBJECT)) {
          rows.add(new HashMap<>());
        } else if (json.hasToken(JsonToken.FIELD_NAME)
            && json.nextToken() != JsonToken.VALUE_NULL) {
          rows.get(rows.size() - 1).put(json.currentName(), json.getText());
        }
      }
    }
    return rows;
  }

  @Test
  void agreesWithTheWebPlatformTests() throws IOException {
    int parsed = 0;
    int refused = 0;
    List<String> wrong = new ArrayList<>();
    for (Map<String, String> row : rows()) {
      String input = Objects.requireNonNull(row.get("input"));
      // A base of another scheme has no say in an https or http result.
      Optional<WebUrl> base = WebUrl.parse(row.getOrDefault("base", ""));
      Optional<WebUrl> url = base.isPresent() ? base.get().resolve(input) : WebUrl.parse(input);
      String href = row.getOrDefault("href", "");
      String expected = href.startsWith("https:") || href.startsWith("http:") ? href : "";
      if (!expected.equals(url.map(WebUrl::toString).orElse(""))) {
        wrong.add(row + " gave " + url);
      } else if (url.isPresent()) {
        assertParts(row, url.get());
        parsed++;
      } else {
        refused++;
      }
    }
    assertEquals(List.of(), wrong);
    assertTrue(parsed > 200 && refused > 400, parsed + " parsed, " + refused + " refused");
  }

  private static void assertParts(Map<String, String> row, WebUrl url) {
    String href = url.toString();
    assertEquals(row.get("protocol"), url.scheme() + ":", href);
    assertEquals(row.get("hostname"), url.host(), href);
    assertEquals(row.get("protocol") + "//" + row.get("host"), url.origin(), href);
    String port = row.getOrDefault("port", "");
    int usual = url.scheme().equals("https") ? 443 : 80;
    assertEquals(port.isEmpty() ? usual : Integer.parseInt(port), url.port(), href);
    assertEquals(row.get("pathname"), url.path(), href);
    assertEquals(
        row.get("search"),
        url.query().filter(q -> !q.isEmpty()).map(q -> "?" + q).orElse(""),
        href);
    assertEquals(href.contains("#"), url.hasFragment(), href);
    assertEquals(
        !(row.get("username") + row.get("password")).isEmpty(), url.hasCredentials(), href);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      textBlock =
          """
      https://B\u00fccher.example/ https://xn--bcher-kva.example/
      https://xn--bcher-kva.example/ https://xn--bcher-kva.example/
      https://-a--b-..\u00fc/ https://-a--b-..xn--tda/
      https://a.example:65535 https://a.example:65535/
      https://a.example:00443/ https://a.example/
      https://255.0xff.65535/ https://255.255.255.255/
      https://[1:0:0:2:0:0:3:0]/ https://[1::2:0:0:3:0]/
      https://[::ffff:1.2.3.4]/ https://[::ffff:102:304]/
      https://[1:2:3:4:5:6:7::]/ https://[1:2:3:4:5:6:7:0]/
      """)
  void normalises(String input, String href) {
    assertEquals(href, WebUrl.parse(input).orElseThrow().toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "https://a:65536/",
        "https://1.2.65536/",
        "https://[::1.2.3.04]/",
        "https://[1.2.3.4::]/",
        "https://[1:2:3:4::5:6:7:8]/",
        "https://[::12345]/",
        "https://a\u200db/",
        "https://a\u05d0/",
        "https://xn--a/",
        "http\u017f://a/"
      })
  void refuses(String input) {
    assertEquals(Optional.empty(), WebUrl.parse(input));
  }

  @Test
  void anEmptyQueryOrFragmentIsNotAnAbsentOne() {
    WebUrl url = WebUrl.parse("https://a.example/?#").orElseThrow();
    assertEquals(Optional.of(""), url.query());
    assertTrue(url.hasFragment());
    assertEquals(WebUrl.parse("https://a.example/?"), Optional.of(url.withoutFragment()));
    assertNotEquals(WebUrl.parse("https://a.example/"), Optional.of(url.withoutFragment()));
  }

  @Test
  void refusesAnInternationalNameThatWouldBeSlow() {
    assertTrue(WebUrl.parse("https://" + "\u00fc.".repeat(1024)).isPresent());
    assertFalse(WebUrl.parse("https://" + "\u00fc.".repeat(1024) + "a").isPresent());
    assertFalse(WebUrl.parse("https://" + "\u00fc".repeat(2000)).isPresent());
  }

  @Test
  void anyTextParsesTheSameByEitherRouteAndThenToItself() {
    String[] pieces =
        ("a|a|a.b/|/|/|.|..|%2e|%2E|%|%41|?|#|@|:|1|0x|-|xn--|[|]|::|\\| |\t|'|^|A|"
                + "\u00fc|\u00ad|\ud800|\ud83d\ude00|\0|,|;base64")
            .split("\\|", -1);
    Random random = new Random(1);
    int plain = 0;
    for (int round = 0; round < 30_000; round++) {
      StringBuilder text = new StringBuilder();
      for (int i = random.nextInt(8); i >= 0; i--) {
        text.append(pieces[random.nextInt(pieces.length)]);
      }
      String input = "https://" + text;
      plain += PlainUrls.recognise(input) == null ? 0 : 1;
      assertEquals(parts(WebUrl.parse("HTTPS://" + text)), parts(WebUrl.parse(input)), input);
      for (Optional<WebUrl> url : List.of(WebUrl.parse(input), BASE.resolve(text.toString()))) {
        assertEquals(parts(url), parts(url.flatMap(u -> WebUrl.parse(u.toString()))), input);
        assertEquals(
            url.map(WebUrl::origin),
            url.flatMap(u -> WebUrl.parse(PercentEncoding.harden(u.toString())))
                .map(WebUrl::origin),
            input);
      }
      DataUrl.parse("data:" + text).ifPresent(data -> assertTrue(input.contains(","), input));
    }
    assertTrue(plain > 300, "the short route was taken " + plain + " times");
  }

  private static Optional<List<Object>> parts(Optional<WebUrl> url) {
    return url.map(
        u -> List.of(u, u.origin(), u.host(), u.port(), u.path(), u.query(), u.hasFragment()));
  }
}
