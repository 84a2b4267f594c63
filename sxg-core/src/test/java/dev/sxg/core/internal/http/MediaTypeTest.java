package dev.sxg.core.internal.http;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MediaTypeTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      TEXT/Html ; Charset="GBK" | text/html;charset=GBK  | true
      a/b;x=1;X=2               | a/b;x=1                | true
      a/b;x="1;\\"";y=""        | a/b;x="1;\\"";y=""     | true
      a/b;                      | a/b                    | false
      a/b;x;y=;z =1;w=2         | a/b;w=2                | false
      a/b;x= 1                  | a/b;x=" 1"             | false
      a/b;x="1"junk;y=2         | a/b;x=1;y=2            | false
      a/b;x="1;y\\              | a/b;x="1;y\\\\"        | false
      a/b;x="\u0100";y=1        | a/b;y=1                | false
      """)
  void parsesLenientlyAndJudgesStrictly(String input, String serialised, boolean wellFormed) {
    assertEquals(serialised, MediaType.parse(input).orElseThrow().toString());
    assertEquals(wellFormed, MediaType.isWellFormed(input));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "a", "a/", "/b", "a /b", "a/ b", "a/b/c", "a;x=/b", "a/b, c/d", "\fa/b"})
  void refusesABadType(String input) {
    assertEquals(Optional.empty(), MediaType.parse(input));
    assertFalse(MediaType.isWellFormed(input));
  }

  @Test
  void givesItsParts() {
    MediaType type = MediaType.parse("\r\n Application/Signed-Exchange; V=\"b3\"\n").orElseThrow();
    assertEquals("application/signed-exchange", type.essence());
    assertEquals(Optional.of("b3"), type.parameter("V"));
    assertEquals(Optional.empty(), type.parameter("q"));
  }
}
