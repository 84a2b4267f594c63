package dev.sxg.core.internal.http;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CacheControlTest {
  @Test
  void readsDirectivesInAnyCase() {
    CacheControl header =
        CacheControl.parse(
            ",No-Store , x=\"a\\\", private\",NO-CACHE=\"A, \\b\", no-cache, no-cache=C");
    assertTrue(header.has("no-STORE"));
    assertFalse(header.has("private"));
    assertEquals(List.of("a", "b", "c"), header.fieldNames("no-cache"));
    assertTrue(header.isWellFormed());
  }

  @ParameterizedTest
  @ValueSource(strings = {"a=\"b", "a=\"b\"c", "a=", "=b", "\"a\"=b"})
  void aBrokenDirectiveIsNoticedAndHidesNothing(String broken) {
    CacheControl header = CacheControl.parse(broken + ", no-store");
    assertFalse(header.isWellFormed());
    assertTrue(header.has("no-store"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      max-age=0                       | 0
      Max-Age="60"                    | 60
      max-age=1, max-age=2            | 1
      max-age=99999999999999999999999 | 2147483648
      max-age=-1                      | -1
      max-age=1.5                     | -1
      max-age                         | -1
      s-maxage=5                      | -1
      """)
  void readsSeconds(String header, long seconds) {
    assertEquals(seconds, CacheControl.parse(header).seconds("max-age").orElse(-1));
  }
}
