package dev.sxg.core;

import static dev.sxg.core.Fixture.PAGE;
import static dev.sxg.core.Fixture.URL;
import static dev.sxg.core.Fixture.assertFails;
import static dev.sxg.core.Fixture.assertValid;
import static dev.sxg.core.Fixture.in;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.core.internal.format.HttpForms;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HttpFormsTest {
  private final Verifier verifier = Fixture.verifier().build();
  private SignedResponse response;

  @BeforeEach
  void sign() throws IOException {
    response =
        Fixture.signer()
            .build()
            .signResponse(PAGE.withHeader("x-list", "a").withHeader("x-list", "b"));
  }

  /** As a proxy might pass them on: in another order and another case. */
  private static Map<String, List<String>> relayed(Map<String, String> headers) {
    Map<String, List<String>> relayed = new TreeMap<>();
    headers.forEach((name, value) -> relayed.put(name.toUpperCase(Locale.ROOT), List.of(value)));
    return relayed;
  }

  private InputStream body() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    response.writeBody(out);
    assertEquals(response.bodyLength(), out.size());
    return in(out.toByteArray());
  }

  private Report sameOrigin(String url, int status, Map<String, List<String>> headers)
      throws IOException {
    return Fixture.verifier()
        .profile(Profile.DRAFT)
        .build()
        .verify(Delivery.sameOrigin(url, status, headers, body()), Expect.anyUrl());
  }

  @Test
  void theDraftsExampleOfTheCborRepresentation() throws IOException {
    String digest = "mi-sha256=dcRDgR2GM35DluAV13PzgnG6+pvQwPywfFvAu1UeFrs=";
    Map<String, String> headers =
        Map.of(
            "content-type",
            "text/html",
            "digest",
            digest,
            "signed-headers",
            "\"content-type\", \"digest\"",
            "signature",
            "x");
    assertEquals(
        "\u00a3" + "FdigestX6" + digest + "G:statusC200" + "Lcontent-typeItext/html",
        new String(
            HttpForms.sameOrigin("https://example.com/", 200, headers).headers(), ISO_8859_1));
  }

  @Test
  void headersMayBeReorderedSplitOrAddedAndOnlySignedOnesAreSeen() throws IOException {
    Map<String, List<String>> headers = relayed(response.sameOriginHeaders());
    headers.put("X-LIST", List.of("a", "b"));
    headers.put("Set-Cookie", List.of("added=1"));
    try (VerifiedExchange exchange =
        verifier.open(Delivery.sameOrigin(URL, 200, headers, body()), Expect.url(URL))) {
      assertEquals(
          Set.of("content-type", "x-list", "x-content-type-options"), exchange.headers().keySet());
      assertEquals("hello", new String(exchange.body().readAllBytes(), ISO_8859_1));
    }
  }

  @Test
  void theUrlTheStatusAndEachNamedHeaderAreSigned() throws IOException {
    Map<String, List<String>> headers = relayed(response.sameOriginHeaders());
    assertFails(sameOrigin(URL + "2", 200, headers), Reason.SIGNATURE_MISMATCH);
    assertFails(sameOrigin(URL, 404, headers), Reason.SIGNATURE_MISMATCH);
    headers.put("X-LIST", List.of("a"));
    assertFails(sameOrigin(URL, 200, headers), Reason.SIGNATURE_MISMATCH);
    headers.remove("X-LIST");
    assertFails(sameOrigin(URL, 200, headers), Reason.HEADERS_SIGNED_LIST);
    headers.remove("SIGNED-HEADERS");
    assertFails(sameOrigin(URL, 200, headers), Reason.HEADERS_SIGNED_LIST);
    headers.remove("SIGNATURE");
    assertFails(sameOrigin(URL, 200, headers), Reason.SIGNATURE_MALFORMED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"digest", "\"Digest\"", "\":status\"", "\"signature\"", "\"digest", ""})
  void signedHeadersIsAListOfLowerCaseNames(String list) throws IOException {
    Map<String, List<String>> headers = relayed(response.sameOriginHeaders());
    headers.put("SIGNED-HEADERS", List.of(list));
    assertFails(sameOrigin(URL, 200, headers), Reason.HEADERS_SIGNED_LIST);
  }

  @Test
  void theStatusThatTheJdksClientsListIsNoHeader() throws IOException {
    Map<String, List<String>> headers = new HashMap<>(relayed(response.pushHeaders()));
    headers.put(null, List.of("HTTP/1.1 200 OK"));
    headers.put(":status", List.of("200"));
    assertValid(verifier.verify(Delivery.pushed(URL, 200, headers, body()), Expect.url(URL)));
    assertFails(
        verifier.verify(Delivery.served(headers, in(Fixture.page())), Expect.url(URL)),
        Reason.OUTER_CONTENT_TYPE,
        Reason.OUTER_NOSNIFF);
  }

  @Test
  void everyHeaderOfAPushIsSigned() throws IOException {
    Map<String, List<String>> headers = relayed(response.pushHeaders());
    assertValid(verifier.verify(Delivery.pushed(URL, 200, headers, body()), Expect.url(URL)));
    headers.put("via", List.of("proxy"));
    assertFails(
        verifier.verify(Delivery.pushed(URL, 200, headers, body()), Expect.url(URL)),
        Reason.SIGNATURE_MISMATCH);
  }
}
