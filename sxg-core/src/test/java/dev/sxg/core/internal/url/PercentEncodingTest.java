package dev.sxg.core.internal.url;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PercentEncodingTest {
  @Test
  void encodesAFileNameAsABrowserAsksForIt() {
    String name = " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~\u007f\n\u00e9\ud83d\ude00%41";
    String segment = PercentEncoding.encodeSegment(name);
    assertEquals(
        "%20!%22%23$%25&'()*+,-.%2F:;%3C=%3E%3F@[%5C]%5E_%60%7B%7C%7D~%7F%0A%C3%A9%F0%9F%98%80%2541",
        segment);
    assertEquals(name, new String(PercentEncoding.decode(segment), UTF_8));
    assertEquals("/" + segment, WebUrl.parse("https://a.example/" + segment).orElseThrow().path());
  }

  @Test
  void decodingKeepsWhatIsNoEscape() {
    assertArrayEquals(
        "%zz+\u00e9\u00e9\ufffd%4".getBytes(UTF_8),
        PercentEncoding.decode("%zz+%c3%A9\u00e9\ud800%4"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      textBlock =
          """
      https://a.example/a%20b;c=@?d=$&e=/? https://a.example/a%20b;c=@?d=$&e=/?
      https://a.example/%PDF<b>\u00e9% https://a.example/%25PDF%3Cb%3E%C3%A9%25
      https://[::1]:8/[a]?{|\\^`}#b#c https://[::1]:8/%5Ba%5D?%7B%7C%5C%5E%60%7D#b%23c
      """)
  void hardensOnce(String href, String hardened) {
    assertEquals(hardened, PercentEncoding.harden(href));
    assertEquals(hardened, PercentEncoding.harden(hardened));
  }
}
