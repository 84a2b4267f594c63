package dev.sxg.core.internal.http;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StructuredHeadersTest {
  @Test
  void readsMembersWithTheirPlaces() throws SyntaxException {
    String first = "Sig/1 ;\ts=\"a\\\"\\\\,;\"; n=-7;b=*AQI=*;flag";
    String input = " \t" + first + " , second\t";
    List<StructuredHeaders.Member> members = StructuredHeaders.parameterisedList(input);
    assertEquals(
        List.of(first, "second"),
        members.stream().map(m -> input.substring(m.start(), m.end())).toList());
    assertEquals("Sig/1", members.get(0).name());
    Map<String, Object> parameters = members.get(0).parameters();
    assertEquals(List.of("s", "n", "b", "flag"), List.copyOf(parameters.keySet()));
    assertEquals("a\"\\,;", parameters.get("s"));
    assertEquals(-7L, parameters.get("n"));
    assertArrayEquals(new byte[] {1, 2}, (byte[]) parameters.get("b"));
    assertEquals(StructuredHeaders.NO_VALUE, parameters.get("flag"));
  }

  @Test
  void readsEachKindOfItemUpToItsLimit() throws SyntaxException {
    assertEquals(
        List.of(
            Long.MAX_VALUE,
            -Long.MAX_VALUE,
            7L,
            -123456789.123456,
            true,
            false,
            "",
            new StructuredHeaders.Token("a_-.:%*/9")),
        StructuredHeaders.list(
            "9223372036854775807,-9223372036854775807,007,-123456789.123456,?1,?0,\"\",a_-.:%*/9"));
    assertEquals(
        List.of(List.of(1L, "a"), List.of(2L)), StructuredHeaders.listOfLists("1 ; \"a\" ,2"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"*YQ==*", "*YQ=*", "*YQ*"})
  void suppliesMissingPadding(String item) throws SyntaxException {
    assertArrayEquals(new byte[] {'a'}, (byte[]) StructuredHeaders.list(item).get(0));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "9223372036854775808",
        "-9223372036854775808",
        "9999999999999999999",
        "00000000000000000001",
        "-",
        "+1",
        "1.",
        ".5",
        "1.1234567",
        "1234567890.123456",
        "1e3",
        "?",
        "?T",
        "?2",
        "\"a",
        "\"a\\",
        "\"\\n\"",
        "\"\t\"",
        "\"\u007f\"",
        "\"\u00e9\"",
        ":YQ==:",
        "*YQ==",
        "*Y*",
        "*YR==*",
        "*Y Q=*",
        "*-_-_*",
        "*YQ==YQ==*",
        "*YWJj=*",
        "*YQ===*",
        "*YW\u0141j*",
        "a+b",
        "a b",
        "1\n"
      })
  void refusesABadItem(String item) {
    assertThrows(SyntaxException.class, () -> StructuredHeaders.list(item));
    assertThrows(SyntaxException.class, () -> StructuredHeaders.parameterisedList("a;b=" + item));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        " ",
        "a,",
        ",a",
        "a,,b",
        "a;",
        "a;;b",
        "1a",
        "*a",
        "-a",
        "\"a\"",
        "a;B=1",
        "a;bC=1",
        "a;b.c=1",
        "a;1=1",
        "a;b =1",
        "a;b= 1",
        "a;b;b",
        "a;b=1;b=1",
        "a;**"
      })
  void refusesABadList(String input) {
    assertThrows(SyntaxException.class, () -> StructuredHeaders.parameterisedList(input));
  }

  @Test
  void saysWhatAndWhere() {
    assertEquals(
        "the parameter b is repeated at character 7",
        assertThrows(SyntaxException.class, () -> StructuredHeaders.parameterisedList("a;b=1;b=2"))
            .getMessage());
    assertEquals(
        "expected printable ASCII but found U+001B at character 2",
        assertThrows(SyntaxException.class, () -> StructuredHeaders.list("\"\033\"")).getMessage());
  }

  @Test
  void quotesOnlyPrintableAscii() {
    assertEquals("\" ~\\\"\\\\\"", StructuredHeaders.quote(" ~\"\\"));
    for (String text : List.of("\037", "\177", "\u00e9")) {
      assertThrows(IllegalArgumentException.class, () -> StructuredHeaders.quote(text));
    }
  }
}
