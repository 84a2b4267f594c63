package dev.sxg.core;

import static dev.sxg.core.Fixture.assertFails;
import static dev.sxg.core.Fixture.forge;
import static dev.sxg.core.Fixture.verifier;
import static dev.sxg.core.Fixture.verify;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Properly signed exchanges whose headers break a rule, or nearly do. */
class ResponseRulesTest {
  private static void assertCode(String code, Report report) {
    assertEquals(code, String.join(" ", Fixture.failures(report)), report::toString);
    assertEquals(code.isEmpty(), report.isValid());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "authentication-control",
        "authentication-info",
        "clear-site-data",
        "optional-www-authenticate",
        "proxy-authenticate",
        "proxy-authentication-info",
        "public-key-pins",
        "sec-websocket-accept",
        "set-cookie",
        "set-cookie2",
        "setprofile",
        "strict-transport-security",
        "www-authenticate"
      })
  void noStatefulHeader(String name) throws IOException {
    assertFails(verify(forge(headers -> headers.put(name, ""))), Reason.HEADERS_STATEFUL);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "connection",
        "keep-alive",
        "proxy-connection",
        "trailer",
        "transfer-encoding",
        "upgrade"
      })
  void noHopByHopHeader(String name) throws IOException {
    assertFails(verify(forge(headers -> headers.put(name, "x"))), Reason.HEADERS_HOP_BY_HOP);
  }

  @Test
  void headersThatConnectionListsAreNamed() throws IOException {
    Report report =
        verify(
            forge(
                headers -> {
                  headers.put("connection", "X-Hop");
                  headers.put("x-hop", "1");
                }));
    assertEquals("connection, x-hop", report.failures().get(0).values().get("headers"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\r", "\na", "\0", "a\0"})
  void noLineBreakOrZeroInAValue(String value) throws IOException {
    assertFails(verify(forge(headers -> headers.put("x", value))), Reason.HEADERS_VALUE);
  }

  /** In a value, $ stands for the header's right value and % for its base64 part. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cache-control | NO-STORE | cache.not-storable | cache.not-storable",
        "cache-control | private=\"x\" | cache.not-storable | cache.not-storable",
        "cache-control | x=\"no-store, private\" | '' | ''",
        "cache-control | no-cache=\"absent\" | '' | ''",
        "cache-control | no-cache=Digest | headers.uncached | headers.uncached",
        "cache-control | x=\"open | cache.malformed | ''",
        "content-type | ' ' | headers.no-content-type | headers.no-content-type",
        "content-type | application/signed-exchange;v=b3 | headers.nested | ''",
        "content-type | application/signed-exchange | headers.nested | ''",
        "content-type | application/signed-exchange+json;v=b3 | '' | ''",
        "content-type | text/plain;v=b3 | '' | ''",
        "content-encoding | MI-SHA256-03 | '' | ''",
        "content-encoding | $, gzip | payload.encoding | payload.encoding",
        "content-encoding | $, $ | payload.encoding | payload.encoding",
        "content-encoding | mi-sha256 | payload.encoding | payload.encoding",
        "digest | $, $ | payload.digest | payload.digest",
        "digest | mi-sha256=% | payload.digest | payload.digest",
        "digest | mi-sha256-03=AAA= | payload.digest | payload.digest",
        "digest | $! | payload.digest | payload.digest",
        "digest | MI-SHA256-03=% | payload.other-digest | ''",
        "digest | mi-\u017fha256-03=% | payload.digest | payload.digest",
        "digest | md5=AAAA, $ | payload.other-digest | ''",
        "digest | mi-sha256-03=AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA | payload.digest | payload.digest",
        ":status | 2O0 | status.malformed | status.malformed",
        ":status | +20 | status.malformed | status.malformed",
        "signature | x | headers.name | headers.name",
        "'' | x | headers.name | headers.name",
        "A | x | headers.name | headers.name",
        "Z | x | headers.name | headers.name",
        "variant-key-04 | en | variants.malformed | variants.malformed"
      })
  void eachProfileHasItsVerdict(String name, String value, String browser, String draft)
      throws IOException {
    byte[] exchange =
        forge(
            headers -> {
              String right = headers.getOrDefault(name, "");
              headers.put(
                  name,
                  value.replace("$", right).replace("%", right.substring(right.indexOf('=') + 1)));
            });
    assertCode(browser, verify(exchange));
    assertCode(draft, verify(verifier().profile(Profile.DRAFT), exchange));
  }

  @ParameterizedTest
  @CsvSource({
    "301, x, x, true",
    "410, x, x, true",
    "302, x, x, false",
    "302, cache-control, public, true",
    "302, cache-control, max-age=1, true",
    "500, cache-control, s-maxage=1, true",
    "403, expires, 0, true",
    "299, cache-control, public, false",
    "304, cache-control, public, false",
    "101, cache-control, public, false",
    "000, cache-control, public, false"
  })
  void theDraftTakesAnyStatusThatASharedCacheMayStore(
      String status, String name, String value, boolean storable) throws IOException {
    byte[] exchange =
        forge(
            headers -> {
              headers.put(":status", status);
              headers.put(name, value);
            });
    assertCode(
        storable ? "" : "cache.not-storable", verify(verifier().profile(Profile.DRAFT), exchange));
    assertEquals(true, verify(exchange).failed(Reason.STATUS_NOT_200));
  }
}
