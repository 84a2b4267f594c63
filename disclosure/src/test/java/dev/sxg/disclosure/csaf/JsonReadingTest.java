package dev.sxg.disclosure.csaf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.internal.json.JsonReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonReadingTest {
  private static final String VALID = Samples.minimal().toString();

  private static Findings check(InputStream in) throws IOException {
    return CsafChecker.create().check(in).findings();
  }

  private static List<String> errors(String text, Charset charset) throws IOException {
    return Samples.places(check(new ByteArrayInputStream(text.getBytes(charset))), Level.ERROR);
  }

  private static List<String> errorsWithExtra(String json) throws IOException {
    return errors("{" + json + "," + VALID.substring(1), UTF_8);
  }

  @Test
  void aRepeatedKeyIsNamedHoweverItIsSpelled() throws IOException {
    assertEquals(
        List.of("json.repeated-key /document/title"),
        errors(VALID.replace("\"title\"", "\"titl\\u0065\":\"U\",\"title\""), UTF_8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"x", "{}", "\n1", "}", "\0", "\u00ff", ",", "\""})
  void bytesAfterTheDocumentAreNamed(String tail) throws IOException {
    assertEquals(List.of("json.trailing-bytes"), errors(VALID + tail, ISO_8859_1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"\u00e9", "\u00c0\u00af", "\u00ed\u00a0\u0080", "\u00f4\u0090\u0080\u0080"})
  void badUtf8IsNamedWithItsPlace(String bytes) throws IOException {
    String text = VALID.replace("\"T\"", "\"" + bytes + "\"");
    Findings findings = check(new ByteArrayInputStream(text.getBytes(ISO_8859_1)));
    assertEquals(List.of("json.encoding /document/title"), Samples.places(findings, Level.ERROR));
    assertTrue(findings.all().get(0).message().contains("offset " + text.indexOf(bytes)));
  }

  @Test
  void otherWaysOfSavingAreNamed() throws IOException {
    Findings marked =
        check(new ByteArrayInputStream(("\uFEFF" + VALID + "\r\n \t").getBytes(UTF_8)));
    assertTrue(marked.isValid());
    assertEquals(List.of("json.bom"), Samples.places(marked, Level.WARNING));
    for (Charset charset : List.of(UTF_16LE, UTF_16BE)) {
      assertEquals(List.of("json.encoding"), errors(VALID, charset));
      assertEquals(List.of("json.encoding"), errors("\uFEFF" + VALID, charset));
    }
  }

  @Test
  void charactersMayStraddleBuffers() throws IOException {
    assertEquals(List.of(), errorsWithExtra("\"x\":\"" + "é€😀".repeat(20_000) + "\""));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        " ",
        "[]",
        "null",
        "<html>",
        "{",
        "{\"a\":[1,",
        "{\"a\":1,}",
        "{a:1}",
        "{\"a\":NaN}",
        "{/**/}",
        "{\"a\":01}",
        "{\"a\":\"\n\"}"
      })
  void whatIsNoJsonObjectIsASyntaxError(String text) throws IOException {
    Findings findings = check(new ByteArrayInputStream(text.getBytes(UTF_8)));
    assertEquals("json.syntax", Samples.codes(findings));
    assertFalse(findings.all().get(0).message().contains("Feature"), findings::toString);
  }

  @Test
  void limitsHoldAtTheirBounds() throws IOException {
    for (int over = 0; over <= 1; over++) {
      List<String> expected = over == 0 ? List.of() : List.of("json.limit");
      int depth = JsonReader.MAX_DEPTH - 1 + over;
      assertEquals(expected, errorsWithExtra("\"x\":" + "[".repeat(depth) + "]".repeat(depth)));
      assertEquals(
          expected, errorsWithExtra("\"x\":\"" + "a".repeat(JsonReader.MAX_STRING + over) + "\""));
      assertEquals(
          expected, errorsWithExtra("\"" + "k".repeat(JsonReader.MAX_KEY + over) + "\":1"));
      assertEquals(expected, errorsWithExtra("\"x\":" + "1".repeat(JsonReader.MAX_NUMBER + over)));
    }
    assertEquals(List.of("json.limit /x"), errorsWithExtra("\"x\":1e99999999999"));
    assertEquals(
        List.of("json.limit /document/tracking/aliases/0"),
        errors(VALID.replace("\"id\"", "\"aliases\":[100e2147483647],\"id\""), UTF_8));
  }

  @Test
  void anEndlessStreamOfBlanksEnds() throws IOException {
    InputStream blanks =
        new InputStream() {
          @Override
          public int read() {
            return ' ';
          }

          @Override
          public int read(byte[] into, int offset, int length) {
            Arrays.fill(into, offset, offset + length, (byte) ' ');
            return length;
          }
        };
    assertEquals("json.limit", Samples.codes(check(blanks)));
  }

  @Test
  void damagedBytesGiveFindingsAndNoException() throws IOException {
    byte[] original = Samples.full().toString().getBytes(UTF_8);
    Random random = new Random(8259);
    int refused = 0;
    for (int i = 0; i < 500; i++) {
      byte[] damaged = original.clone();
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt(256);
      refused += check(new ByteArrayInputStream(damaged)).isValid() ? 0 : 1;
      CsafOutput page = CsafRenderer.render(new ByteArrayInputStream(damaged));
      if (page.hasContent()) {
        page.writeTo(OutputStream.nullOutputStream());
      }
    }
    assertTrue(refused > 300, refused + " refused");
  }
}
