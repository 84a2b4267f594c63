package dev.sxg.core.internal.http;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinkTest {
  @Test
  void readsLinks() throws SyntaxException {
    List<Link> links =
        Link.parseAll(
            ",</a,b;c> ; REL = \"Preload  next\";rel=x;as=style;crossorigin, ,<>;t=\"\\\",<\" ");
    assertEquals(
        List.of(
            new Link("/a,b;c", Map.of("rel", "Preload  next", "as", "style", "crossorigin", "")),
            new Link("", Map.of("t", "\",<"))),
        links);
    assertEquals(List.of("preload", "next"), links.get(0).relations());
    assertEquals(Optional.of("style"), links.get(0).parameter("AS"));
    assertEquals(
        "</a,b;c>;rel=\"Preload  next\";as=\"style\";crossorigin", links.get(0).toString());
    assertEquals(List.of(), Link.parseAll(" "));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/a",
        "</a",
        "</a b>",
        "</a,</b>",
        "</a> </b>",
        "</a>;",
        "</a>;=b",
        "</a>;b=",
        "</a>;b=c d",
        "</a>;b=c/d",
        "</a>;b=\"c",
        "</a>;b=\"\n\""
      })
  void refusesBadSyntax(String header) {
    assertThrows(SyntaxException.class, () -> Link.parseAll(header));
  }

  @Test
  void textCannotBreakOutOfTheHeader() {
    assertEquals(
        "</%3E,%20%3C%0D%0A%C3%A9>;media=\"\\\";x=\\\\  %00%C4%8A\"",
        new Link("/>, <\r\n\u00e9", Map.of("media", "\";x=\\\r\n\0\u010a")).toString());
    assertThrows(IllegalArgumentException.class, () -> new Link("/", Map.of("a;b", "")));
  }
}
