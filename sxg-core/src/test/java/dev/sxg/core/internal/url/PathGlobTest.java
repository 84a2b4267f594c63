package dev.sxg.core.internal.url;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PathGlobTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "/a/*|a/b|true",
        "a/*|/a/b/c|false",
        "/**|/|true",
        "a/**|a/b/c|true",
        "a/**|ab|false",
        "**/x|x|true",
        "**/x|a/b/x|true",
        "**/x|ax|false",
        "a/**/b|a/b|true",
        "a**/b|ab|false",
        "?|\ud83d\ude00|true",
        "a?b|a/b|false",
        "*.{js,c{ss,sv}}|a.csv|true",
        "{a,b*}c|axc|false",
        "a{,b}|a|true",
        "\\*|*|true",
        "\\*|a|false",
        "a,b|a,b|true",
        "A|a|false"
      })
  void matches(String glob, String path, boolean expected) {
    assertEquals(expected, PathGlob.of(glob).matches(path));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{a", "a}", "a\\"})
  void refusesAMalformedGlob(String glob) {
    assertThrows(IllegalArgumentException.class, () -> PathGlob.of(glob));
  }

  @Test
  void finishesWhereBacktrackingNeverWould() {
    assertFalse(PathGlob.of("**a{a,*}".repeat(60) + "b").matches("a".repeat(2000)));
    assertTrue(PathGlob.of("*".repeat(1024)).matches("a"));
    assertThrows(IllegalArgumentException.class, () -> PathGlob.of("*".repeat(1025)));
  }
}
