package dev.sxg.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.support.Durations;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValuesTest {
  private static final Instant NOW = Instant.parse("2026-03-04T13:05:00Z");
  private static final InstantSource CLOCK = InstantSource.fixed(NOW);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-04T13:05:00Z",
        "2026-03-04t13:05:00z",
        "2026-03-04 13:05",
        "2026-03-04T13:05Z",
        "2026-03-04T13:05:00.000Z",
        "2026-03-04T13:05:00,000000000+00:00",
        "2026/3/4 13:05",
        "2026-03-04T18:35:00+05:30",
        "2026-03-04 09:35:00 -0330",
        "2026-03-04T14:05+01",
        "2026-03-04 13:05:00 UTC",
        "2026-03-04 13:05:00 +0000 UTC",
        "2026-03-04 15:05 GMT+2",
        "Wed, 04 Mar 2026 13:05:00 GMT",
        "Wednesday, 04-Mar-26 13:05:00 GMT",
        "Wed Mar  4 13:05:00 2026",
        "Mar  4 13:05:00 2026 GMT",
        "notAfter=Mar  4 13:05:00 2026 GMT",
        "Not After : Mar  4 13:05:00 2026 GMT",
        "Wed Mar  4 13:05:00 UTC 2026",
        "Wed Mar  4 01:05:00 PM UTC 2026",
        "Wed 04 Mar 2026 01:05:00 PM UTC",
        "Wed  4 Mar 14:05:00 CET 2026",
        "Wed Mar 4 16:05:00 +03 2026",
        "March 4, 2026 1:05 pm",
        "Wed Mar 4 14:05:00 2026 +0100",
        "20260304T130500Z",
        "20260304130500Z",
        "20260304130500",
        "1772629500",
        "@1772629500",
        "1772629500.0",
        " now\r\n",
        "NOW",
        "+0s"
      })
  void readsEverySpellingOfATime(String text) {
    assertEquals(NOW, Times.parse(text, CLOCK));
  }

  @ParameterizedTest
  @CsvSource({
    "2026-03-04, 2026-03-04T00:00:00Z",
    "4 March 2026, 2026-03-04T00:00:00Z",
    "2026-03-04 12:30 am, 2026-03-04T00:30:00Z",
    "2026-03-04T13:05:00.25Z, 2026-03-04T13:05:00.250Z",
    "+8d, 2026-03-12T13:05:00Z",
    "-1h, 2026-03-04T12:05:00Z",
    "now + 90m, 2026-03-04T14:35:00Z",
    "@5.5, 1970-01-01T00:00:05.500Z"
  })
  void readsOtherTimes(String text, Instant expected) {
    assertEquals(expected, Times.parse(text, CLOCK));
  }

  @ParameterizedTest
  @CsvSource({
    "03/04/2026, mixed up",
    "4.3.2026 10:00, mixed up",
    "20260304, Unix seconds",
    "1772629500000, milliseconds",
    "2026-02-30, does not exist",
    "2026-03-04T25:00, does not exist",
    "2026-03-04 13:05 CST, ambiguous",
    "2026-03-04 13:05 pm, 24-hour",
    "4 Mrz 2026, month",
    "soon, not a time",
    "'', not a time"
  })
  void refusesUnclearTimes(String text, String cause) {
    assertRefused(cause, () -> Times.parse(text, CLOCK));
  }

  @ParameterizedTest
  @CsvSource({
    "7d, PT168H",
    "1W, PT168H",
    "7 days, PT168H",
    "P1W, PT168H",
    "p7d, PT168H",
    "36h, PT36H",
    "1h30m, PT90M",
    "90m, PT90M",
    "1.5H, PT90M",
    "1 hour and 30 minutes, PT90M",
    "1h 30m, PT90M",
    "3600, PT1H",
    "PT1H, PT1H",
    "0, PT0S",
    "250ms, PT0.25S"
  })
  void readsDurations(String text, Duration expected) {
    assertEquals(expected, Durations.parse(text));
  }

  @ParameterizedTest
  @CsvSource({
    "1h30, no unit",
    "1 2h, no unit",
    "-1h, negative",
    "PT-1H, negative",
    "1 month, unit other",
    "P1M, not a duration",
    "'', not a duration",
    "999999999999w, 100 years",
    "99999999999999999999999d, 100 years",
    "'1,5h', no unit"
  })
  void refusesUnclearDurations(String text, String cause) {
    assertRefused(cause, () -> Durations.parse(text));
  }

  @ParameterizedTest
  @CsvSource({"8MB, 8000000", "64MiB, 67108864", "16k, 16384", "1.5 GIB, 1610612736", "12B, 12"})
  void readsSizes(String text, long bytes) {
    assertEquals(bytes, ByteSize.parse(text).bytes());
  }

  @ParameterizedTest
  @CsvSource({"-1, not a size", "1.5, whole", "9223372036854775808, too large", "8XB, not a size"})
  void refusesUnclearSizes(String text, String cause) {
    assertRefused(cause, () -> ByteSize.parse(text));
  }

  @ParameterizedTest
  @CsvSource({
    "localhost:0, localhost:0",
    "[::1]:65535, [::1]:65535",
    ":80, 127.0.0.1:80",
    "80, 127.0.0.1:80"
  })
  void readsAddresses(String text, String expected) {
    assertEquals(expected, HostPort.parse(text).toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"localhost", "localhost:65536", "::1:80", "http://localhost:80", ""})
  void refusesOtherAddresses(String text) {
    assertRefused("HOST:PORT", () -> HostPort.parse(text));
  }

  private static void assertRefused(String cause, Executable parse) {
    String message = assertThrows(IllegalArgumentException.class, parse).getMessage();
    assertTrue(message.contains(cause) && message.contains("write it like"), message);
  }
}
