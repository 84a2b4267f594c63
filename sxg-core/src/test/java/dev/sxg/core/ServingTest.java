package dev.sxg.core;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServingTest {
  private static final Instant NOW = Instant.parse("2026-01-01T00:00:00.5Z");

  @ParameterizedTest
  @CsvSource({
    "4000000,9999999,1000",
    "200000,9999999,120",
    "59900,9999999,59",
    "-1,9999999,0",
    "4000000,7000,7"
  })
  void freshnessOutlastsNeitherValidityNorThePublishersWish(long valid, long fresh, long maxAge) {
    assertEquals(
        Map.of(
            "Content-Type", "application/signed-exchange;v=b3",
            "X-Content-Type-Options", "nosniff",
            "Cache-Control", "public, max-age=" + maxAge),
        Serving.exchangeHeaders(NOW, NOW.plusMillis(valid), NOW.plusMillis(fresh)));
  }

  @Test
  void checksOuterHeadersInAnyLetterCase() {
    List<Check> checks =
        Serving.checkOuterHeaders(Map.of("CONTENT-type", List.of(ExchangeHead.MEDIA_TYPE)));
    assertEquals(
        List.of(Reason.OUTER_NOSNIFF),
        checks.stream()
            .filter(check -> !check.equals(Check.passed(check.reason())))
            .map(Check::reason)
            .toList());
  }
}
