package dev.sxg.core.internal.url;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SignedPathsTest {
  private final SignedPaths paths =
      new SignedPaths(
          WebUrl.parse("https://example.org").orElseThrow(),
          Stream.of("/pub/**", "/img/*.png", "/**/open.html", "/café/*")
              .map(PathGlob::of)
              .toList());

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/private",
        "/PUB/a",
        "/public",
        "/pub/../private",
        "/pub/%2e%2e/private",
        "/pub/.%2E/private",
        "/pub/..%2fprivate",
        "/pub/%2e%2e%2fprivate",
        "/pub/..\\private",
        "/pub/..%5cprivate",
        "/pub/..;/private",
        "/pub/..%3bx/private",
        "/pub/%252e%252e/private",
        "/pub/..%252fprivate",
        "/pub/..%20/private",
        "/pub/.../private",
        "/pub/%c0%ae%c0%ae/private",
        "/pub/a%00",
        "/pub/a%0d%0a",
        "//pub/a",
        "/pub%2Fa",
        "/pub;x/a",
        "/img/secret;.png",
        "/img/a%2Fb.png",
        "/img/secret%3F.png",
        "/img/secret%23.png",
        "/private?/pub/a",
        "/pub/a#b",
        "@evil.example/pub/a",
        "*"
      })
  void isNotOptedIn(String target) {
    assertEquals(Optional.empty(), paths.match(target));
  }

  @ParameterizedTest
  @CsvSource({
    "/pub/, /pub/",
    "/pub/a?b=c&d, /pub/a?b=c&d",
    "/private/../pub/./a, /pub/a",
    "/pub/a%20b%2fc%7E, /pub/a%20b%2fc%7E",
    "/p%75b/a, /p%75b/a",
    "/pub//a;v=1, /pub//a;v=1",
    "/pub/.well/100%25, /pub/.well/100%25",
    "/caf%C3%A9/a, /caf%C3%A9/a",
    "/pub/<b>[1]?q=<i>&tag[]=a|b, /pub/%3Cb%3E[1]?q=%3Ci%3E&tag[]=a|b"
  })
  void isSignedAs(String target, String signed) {
    assertEquals("https://example.org" + signed, paths.match(target).orElseThrow().toString());
  }
}
