package dev.sxg.core.internal.http;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VariantsTest {
  private static List<Reason> failures(List<Check> checks) {
    return checks.stream().filter(Check::isFailed).map(Check::reason).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Accept-Language;en;fr        | fr           | FR               | true
      accept-language;en;fr        | fr           | en, fr;q=0.1     | true
      accept-language;en;fr        | fr           | en, fr;q=0       | false
      accept-language;en;fr        | fr           | *                | true
      accept-language;en;fr        | en           | de               | true
      accept-language;en;fr        | fr           | de               | false
      accept-language;en;fr        | en           | fr               | false
      accept-language;en;fr        | en, "fr"     | fr               | true
      accept-language;en;fr-CA     | fr-CA        | fr               | true
      accept-language;en;fr        | fr           | fr-CA            | false
      accept-language;en;fry       | fry          | fr               | false
      accept-encoding;gzip;br      | br           | gzip, BR         | true
      accept-encoding;gzip;br      | gzip         | br               | false
      accept-encoding;gzip         | gzip         | *                | false
      accept-encoding;gzip         | identity     | gzip             | true
      accept-encoding;mi-sha256-03 | mi-sha256-03 | gzip             | true
      accept;image/png;image/webp  | image/webp   | image/webp       | true
      accept;image/png;image/webp  | image/webp   | image/*          | true
      accept;image/png;image/webp  | image/webp   | */*;q=0.1        | true
      accept;image/png;image/webp  | image/webp   | text/*           | false
      accept;image/png;image/webp  | image/png    | text/*           | true
      accept;image/png;image/webp  | image/png    | image/webp       | false
      accept;a/a;"a/b; v=1"        | "a/b; v=1"   | a/b;v=1;q=0.5    | true
      accept;a/a;"a/b; v=1"        | "a/b; v=1"   | a/b;v=2          | false
      """)
  void negotiates(String variants, String key, String asked, boolean suits) {
    Map<String, String> request =
        Map.of(Tokens.lowerCase(variants.substring(0, variants.indexOf(';'))), asked);
    for (String suffix : List.of("", "-04")) {
      List<Check> checks =
          Variants.check(
              Map.of("variants" + suffix, variants, "variant-key" + suffix, key), request);
      assertEquals(2, checks.size());
      assertEquals(suits ? List.of() : List.of(Reason.VARIANTS_MISMATCH), failures(checks));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      accept-language;en;fr, accept-encoding;gzip     | en;gzip, fr;identity
      accept-language=(en fr), accept-encoding=(gzip) | (en gzip), (fr identity)
      """)
  void oneKeyMustSuitEveryAxis(String variants, String key) {
    Map<String, String> response = Map.of("variants", variants, "variant-key", key);
    assertEquals(List.of(Reason.VARIANTS_MISMATCH), failures(Variants.check(response, Map.of())));
    assertEquals(List.of(), failures(Variants.check(response, Map.of("accept-encoding", "gzip"))));
    assertEquals(List.of(), failures(Variants.check(response, Map.of("accept-language", "fr"))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      accept-language;en;  | en
      accept-language;en   | en,
      accept-language;en;1 | en
      accept-language;en   | en, en;en
      accept-language;en   | EN
      accept-language      | en
      cookie;a             | a
      accept-language=(en) | (en)
      """)
  void whatNoRequestCouldMatchIsMalformed(String variants, String key) {
    assertEquals(
        List.of(Reason.VARIANTS_MALFORMED),
        failures(Variants.check(Map.of("variants-04", variants, "variant-key-04", key), null)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"variants", "variant-key", "variants-04", "variant-key-04"})
  void oneHeaderNeedsTheOther(String name) {
    assertEquals(
        List.of(Reason.VARIANTS_MALFORMED),
        failures(Variants.check(Map.of(name, "accept"), Map.of())));
  }

  @Test
  void bothSpellingsMustSuit() {
    String variants = "accept-language;en;fr";
    Map<String, String> response =
        Map.of(
            "variants-04",
            variants,
            "variant-key-04",
            "en",
            "variants",
            variants,
            "variant-key",
            "fr");
    for (String language : List.of("en", "fr")) {
      assertEquals(
          List.of(Reason.VARIANTS_MISMATCH),
          failures(Variants.check(response, Map.of("accept-language", language))));
    }
  }

  @Test
  void checksOnlyWhatItCan() {
    assertEquals(List.of(), Variants.check(Map.of("vary", "accept"), Map.of()));
    List<Check> checks =
        Variants.check(Map.of("variants", "accept;a/b", "variant-key", "a/b"), null);
    assertEquals(
        List.of(Check.Status.PASSED, Check.Status.SKIPPED),
        checks.stream().map(Check::status).toList());
    assertEquals(Reason.VARIANTS_MISMATCH, checks.get(1).reason());
  }

  @Test
  void copesWithMoreCombinationsThanCouldBeListed() {
    Map<String, String> response =
        Map.of(
            "variants",
            "accept-language;en;fr,".repeat(999) + "accept;a/b",
            "variant-key",
            "fr;".repeat(999) + "a/b");
    assertEquals(List.of(), failures(Variants.check(response, Map.of("accept-language", "*"))));
  }
}
