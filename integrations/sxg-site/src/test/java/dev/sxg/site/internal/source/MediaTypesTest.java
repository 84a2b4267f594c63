package dev.sxg.site.internal.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MediaTypesTest {
  @TempDir Path home;

  /** Each character of the content stands for one byte. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "A.HTML|caf\u00c3\u00a9|text/html; charset=utf-8",
        "a.html|caf\u00e9|text/html",
        "a.htm|<meta CHARSET='Shift_JIS'>|text/html; charset=shift_jis",
        "a.html|<meta content='text/html; charset=ISO-8859-1' http-equiv=Content-Type>|text/html; charset=iso-8859-1",
        "a.html|<!-- <meta charset=koi8-r> --><meta name=d content='charset=big5'>|text/html; charset=utf-8",
        "a.html|<meta charset=utf-16>|text/html; charset=utf-8",
        "a.html|<meta charset=nonsense>\u00e9|text/html",
        "a.html|\u00ef\u00bb\u00bf<meta charset=big5>|text/html; charset=utf-8",
        "a.txt|\u00ff\u00feab|text/plain; charset=utf-16le",
        "a.txt|\u00fe\u00ffab|text/plain; charset=utf-16be",
        "a.txt|cut \u00c3|text/plain",
        "a.css|@charset \"windows-1252\";|text/css; charset=windows-1252",
        "a.MJS|x|text/javascript; charset=utf-8",
        "a.Svg|x|image/svg+xml",
        "a.DOCX|x|application/vnd.openxmlformats-officedocument.wordprocessingml.document",
        "a.ods|x|application/vnd.oasis.opendocument.spreadsheet",
        "a.wasm|x|application/wasm",
        "v1.html/about|<!DOCTYPE html>|text/html; charset=utf-8",
        "a.unknown|<!DOCTYPE html>|application/octet-stream",
        "LICENSE|x|application/octet-stream"
      })
  void typeAndCharset(String name, String bytes, String expected) throws IOException {
    assertEquals(expected, typeOf(name, bytes.getBytes(ISO_8859_1)));
  }

  @Test
  void aLargeFileIsUtf8OnlyIfAllOfItIs() throws IOException {
    byte[] text = "\u20ac".repeat(500_000).getBytes(UTF_8);
    assertEquals("text/plain; charset=utf-8", typeOf("a.txt", text));
    assertEquals("text/plain", typeOf("a.txt", Arrays.copyOf(text, text.length - 1)));
  }

  private String typeOf(String name, byte[] bytes) throws IOException {
    return MediaTypes.of(name, Content.read(Files.write(home.resolve("file"), bytes)));
  }
}
