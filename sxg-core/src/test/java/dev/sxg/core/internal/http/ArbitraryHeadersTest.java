package dev.sxg.core.internal.http;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * Whatever the text, a parser gives a result or its declared refusal, and can read what it writes.
 */
class ArbitraryHeadersTest {
  private static final String[] PIECES =
      "a|a|a/b|accept|accept-language|<a>|;|;|;a=|,|=|\"|\"a\"|\\|*|?|1|.|-| |\t|\n|(|)|<|>|;q=|x|w|\u00e9|\ud800"
          .split("\\|", -1);

  private interface Parser {
    Object parse(String text) throws SyntaxException;
  }

  private static String text(Random random) {
    StringBuilder text = new StringBuilder();
    for (int i = random.nextInt(7); i > 0; i--) {
      text.append(PIECES[random.nextInt(PIECES.length)]);
    }
    return text.toString();
  }

  @Test
  void onlyDeclaredOutcomesLeave() {
    List<Parser> parsers =
        List.of(
            StructuredHeaders::parameterisedList,
            StructuredHeaders::featureList,
            StructuredHeaders::listOfLists,
            text -> StructuredHeaders.innerLists("(" + text, false),
            Link::parseAll,
            Srcset::parse,
            text -> Accept.wantsExchange("application/signed-exchange;v=b3" + text),
            text -> CacheControl.parse(text).fieldNames("a"),
            text -> CacheControl.parse(text).isWellFormed(),
            text ->
                Variants.check(
                    Map.of("variants", "accept;a/b;" + text, "variant-key", "a/b"),
                    Map.of("accept", text)));
    Random random = new Random(1);
    for (int round = 0; round < 10_000; round++) {
      String text = text(random);
      for (Parser parser : parsers) {
        try {
          parser.parse(text);
        } catch (SyntaxException refusal) {
          assertTrue(
              String.valueOf(refusal.getMessage()).chars().allMatch(StructuredItems::isPrintable),
              text);
        }
      }
    }
  }

  @Test
  void whatIsWrittenReadsBack() throws SyntaxException {
    Random random = new Random(2);
    for (int round = 0; round < 10_000; round++) {
      String link = new Link(text(random), Map.of("rel", text(random))).toString();
      assertEquals(List.of(link), Link.parseAll(link).stream().map(Link::toString).toList());
      MediaType type = MediaType.parse("a/b;" + text(random)).orElseThrow();
      assertEquals(Optional.of(type), MediaType.parse(type.toString()));
      assertTrue(MediaType.isWellFormed(type.toString()), type.toString());
    }
  }
}
