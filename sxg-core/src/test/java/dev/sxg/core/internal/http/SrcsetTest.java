package dev.sxg.core.internal.http;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SrcsetTest {
  @Test
  void readsCandidates() {
    assertEquals(
        Optional.of(
            List.of(
                new Srcset.Candidate("a,b.png", ""),
                new Srcset.Candidate("c.png", "1.5x"),
                new Srcset.Candidate("d.png", "2e0x"))),
        Srcset.parse("\n a,b.png, c.png\t1.5x ,d.png 2e0x "));
    assertEquals("[a 320w, b 640w]", Srcset.parse("a 320w,b 640w").orElseThrow().toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        " ",
        ",a",
        "a,",
        "a 1x,",
        "a,, b 2x",
        "a 0w",
        "a 0x",
        "a -1x",
        "a 1.x",
        "a 1.5w",
        "a 1X",
        "a 2",
        "a 1e999x",
        "a 1w 2x",
        "a 1w 1h",
        "a 1w, b 2x",
        "a 2x, b 1w",
        "a 2w, b",
        "a, b 1.0x",
        "a 1w, b 01w"
      })
  void refusesWhatHtmlCallsInvalid(String text) {
    assertEquals(Optional.empty(), Srcset.parse(text));
  }
}
