package dev.sxg.cert.internal.support;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void decodesWithOrWithoutAMark(String encoding) {
    Charset charset = Charset.forName(encoding);
    for (String mark : List.of("", "\uFEFF")) {
      assertEquals("é一\nb\nc\n", Text.decode((mark + "é一\r\nb\rc\n").getBytes(charset)));
      assertEquals("a", Text.decode((mark + "a").getBytes(charset)));
      assertEquals("", Text.decode(mark.getBytes(charset)));
    }
  }
}
