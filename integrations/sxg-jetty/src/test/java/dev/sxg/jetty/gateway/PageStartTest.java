package dev.sxg.jetty.gateway;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.charset.Charset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PageStartTest {
  private static final String TEXT = "<li>=<<b>=link <span>é¼</span>".repeat(300);

  @ParameterizedTest
  @ValueSource(strings = {"<link", "<SCRIPT", "<Base"})
  void findsTheLastTagAtEveryAlignment(String tag) {
    for (int padding = 0; padding < 16; padding++) {
      String before = "<link>" + TEXT;
      byte[] page = (before + tag + TEXT + " ".repeat(padding) + "<lin<").getBytes(ISO_8859_1);
      assertEquals(before.length() + PageStart.LONGEST_TAG, PageStart.upToLastAsset(page).length);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "<", "<link", "<p>a longer one<scrip"})
  void keepsAShortPageWhole(String text) {
    byte[] page = text.getBytes(ISO_8859_1);
    assertArrayEquals(page, PageStart.upToLastAsset(page));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
  void keepsUtf16Whole(String charset) {
    byte[] page = (TEXT + "<link>" + TEXT).getBytes(Charset.forName(charset));
    assertArrayEquals(page, PageStart.upToLastAsset(page));
  }
}
