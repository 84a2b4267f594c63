package dev.sxg.core.internal.http;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FreshnessTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "expires|Thu, 01 Jan 2026 00:01:00 GMT|60|60",
        "expires|Thursday, 01-Jan-26 00:01:00 GMT|60|60",
        "expires|Thu, 01-Jan-2026 00:01:00 GMT|60|60",
        "expires|Thu Jan  1 00:01:00 2026|60|60",
        "expires|0|0|0",
        "cache-control|max-age=5, s-maxage=9|9|5",
        "cache-control|max-age=5, private|0|5",
        "cache-control|max-age=5, no-cache|0|0"
      })
  void readsEachWayToStateIt(String name, String value, long shared, long own) {
    Instant now = Instant.parse("2026-01-01T00:00:00Z");
    assertEquals(shared, Freshness.sharedLifetime(Map.of(name, value), now));
    assertEquals(own, Freshness.privateRemainder(Map.of(name, value), now));
  }
}
