package dev.sxg.core;

import static dev.sxg.core.Fixture.PUBLISHER;
import static dev.sxg.core.Fixture.assertRefused;
import static dev.sxg.core.Fixture.in;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.InlineChains;
import dev.sxg.core.internal.format.SignatureHeader;
import dev.sxg.core.internal.format.SignedHeaders;
import dev.sxg.core.internal.format.Urls;
import dev.sxg.core.internal.http.HeaderFields;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The limits of the wire format, from both sides. */
class FormatEdgesTest {
  private static Frame frame(int url, int signature, int headers) throws SxgException {
    return Frame.of(new byte[url], "s".repeat(signature), new byte[headers]);
  }

  @Test
  void eachFieldMayReachItsLimitAndNoMore() throws IOException {
    byte[] largest = frame(65_535, 16_384, 524_288).toBytes();
    assertArrayEquals(largest, Frame.read(in(largest)).toBytes());
    assertRefused(() -> frame(65_536, 0, 0), Reason.URL_INVALID);
    assertRefused(() -> frame(0, 16_385, 0), Reason.EXCHANGE_SIGNATURE_TOO_LONG);
    assertRefused(() -> frame(0, 0, 524_289), Reason.EXCHANGE_HEADERS_TOO_LONG);
  }

  @Test
  void aCutAnywhereInTheHeadIsATruncation() throws IOException {
    byte[] head = frame(3, 3, 3).toBytes();
    for (int length = 0; length < head.length; length++) {
      byte[] cut = Arrays.copyOf(head, length);
      assertRefused(() -> Frame.read(in(cut)), Reason.EXCHANGE_TRUNCATED);
    }
  }

  @Test
  void theVersionTellsTheUrlFromTheHeaders() throws SxgException {
    assertNotEquals(frame(1, 0, 2).version(), frame(2, 0, 1).version());
    assertNotEquals(frame(1, 0, 2).version(), Frame.of(new byte[] {1}, "", new byte[2]).version());
    assertEquals(frame(1, 0, 2).version(), frame(1, 5, 2).version());
  }

  @Test
  void theUrlIsUtf8() {
    byte[] url = "https://example.org/?".getBytes(UTF_8);
    url[url.length - 1] = (byte) 0xff;
    assertRefused(() -> Urls.fallback(url), Reason.URL_INVALID);
  }

  @Test
  void namesAreLoweredInAsciiAndValuesLoseTheirBlanks() {
    Map<String, String> fields = new LinkedHashMap<>();
    HeaderFields.add(fields, "@AZ[", " \ta b\t ");
    HeaderFields.add(fields, "x", " \t");
    assertEquals(Map.of("@az[", "a b", "x", ""), fields);
  }

  @ParameterizedTest
  @CsvSource({"909, 909", "000, 0", "20/, -1", "20:, -1", "20, -1", "2000, -1", ", -1"})
  void aStatusIsThreeDigits(@Nullable String status, int code) {
    assertEquals(code, new SignedHeaders(status, Map.of()).statusCode());
  }

  @ParameterizedTest
  @ValueSource(strings = {"data:,\u00e9", "data:,\u007f", "data:,a\u001fb", "data:,#", "http://a/"})
  void aCertUrlIsPublishedOnlyInPrintableAscii(String url) throws SxgException {
    assertEquals("data:,a ~", SignatureHeader.publishableCertUrl("data:,a ~"));
    assertRefused(() -> SignatureHeader.publishableCertUrl(url), Reason.SIGNATURE_CERT_URL);
  }

  @Test
  void anInlineChainDecodesAndHasItsType() {
    String url = InlineChains.url(PUBLISHER.chain());
    assertRefused(() -> InlineChains.load(url + "!"), Reason.CHAIN_MALFORMED);
    assertRefused(() -> InlineChains.load(url.replace("+cbor", "")), Reason.CHAIN_CONTENT_TYPE);
  }

  @Test
  void theLengthIsKnownAndBoundedBeforeSigning() throws SxgException {
    assertEquals(frame(1, 16_384, 2).length(), frame(1, 5, 2).lengthWithSignatureOf(16_384));
    assertRefused(
        () -> frame(1, 5, 2).lengthWithSignatureOf(16_385), Reason.EXCHANGE_SIGNATURE_TOO_LONG);
  }

  @Test
  void anHttpsCertUrlIsPublishedAsABrowserWouldWriteIt() throws SxgException {
    assertEquals(
        "https://a.example/%C3%A9", SignatureHeader.publishableCertUrl("https://A.example/\u00e9"));
  }

  @Test
  void theFirstBadNameAndValueAreReported() {
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put("A", "\n");
    fields.put("B", "\n");
    List<Check> checks = new ArrayList<>();
    new SignedHeaders("200", fields).checkForm(checks);
    assertEquals(
        List.of(Reason.HEADERS_NAME + " A", Reason.HEADERS_VALUE + " A"),
        checks.stream()
            .filter(Check::isFailed)
            .map(check -> check.reason() + " " + check.values().get("name"))
            .toList());
  }
}
