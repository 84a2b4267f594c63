package dev.sxg.core;

import static dev.sxg.core.Fixture.NOW;
import static dev.sxg.core.Fixture.PAGE;
import static dev.sxg.core.Fixture.URL;
import static dev.sxg.core.Fixture.assertFails;
import static dev.sxg.core.Fixture.assertRefused;
import static dev.sxg.core.Fixture.assertValid;
import static dev.sxg.core.Fixture.editSignature;
import static dev.sxg.core.Fixture.failures;
import static dev.sxg.core.Fixture.forge;
import static dev.sxg.core.Fixture.in;
import static dev.sxg.core.Fixture.page;
import static dev.sxg.core.Fixture.signer;
import static dev.sxg.core.Fixture.verifier;
import static dev.sxg.core.Fixture.verify;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Heads, URLs and outer responses on which Chromium and the draft differ. */
class BrowserHeadTest {
  private static final String B3 = ExchangeHead.MEDIA_TYPE;

  /** The verifier and the linter refuse for this one reason, and the draft has no objection. */
  private static void assertOnlyBrowsersRefuse(byte[] exchange, Reason reason) throws IOException {
    assertFails(verify(exchange), reason);
    assertFails(Report.of(URL, ExchangeHead.read(in(exchange)).checkWithoutTrust(NOW)), reason);
    assertValid(verify(verifier().profile(Profile.DRAFT), exchange));
  }

  private static byte[] withSecond(String parameter, String value) throws IOException {
    return editSignature(
        page(),
        one ->
            one
                + ", "
                + one.replaceFirst(";\\s*" + parameter + "=[^;]*", ";" + parameter + "=" + value));
  }

  private static Report served(Profile profile, String lines) throws IOException {
    Map<String, List<String>> outer = new LinkedHashMap<>();
    for (String line : lines.replace("B3", B3).split(" & ", -1)) {
      String[] parts = line.split(":", 2);
      outer.computeIfAbsent(parts[0], name -> new ArrayList<>()).add(parts[1]);
    }
    outer.putIfAbsent("Content-Type", List.of(B3));
    outer.putIfAbsent("X-Content-Type-Options", List.of("nosniff"));
    return verifier()
        .profile(profile)
        .build()
        .verify(Delivery.served(outer, in(page())), Expect.url(URL));
  }

  @ParameterizedTest
  @CsvSource({"sig, **", "integrity, \"\""})
  void anEmptyParameterInALaterSignatureSpoilsTheHeader(String name, String value)
      throws IOException {
    assertOnlyBrowsersRefuse(withSecond(name, value), Reason.SIGNATURE_EMPTY_PARAMETER);
  }

  @ParameterizedTest
  @CsvSource({
    "sig, *AA==*",
    "date, -1",
    "expires, -9223372036854775807",
    "cert-url, \"https://a.example:25/\""
  })
  void aLaterSignatureNeedOnlyParse(String name, String value) throws IOException {
    assertValid(verify(withSecond(name, value)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "25", "06000", "10080"})
  void aChainOnABadPortCannotBeFetched(String port) throws IOException {
    String url = "https://cdn.example:" + port + "/chain";
    Reason blocked = Reason.SIGNATURE_CERT_URL_BLOCKED;
    assertOnlyBrowsersRefuse(
        signer().certUrl(url).profile(Profile.DRAFT).build().sign(PAGE), blocked);
    assertRefused(() -> signer().certUrl(url).build(), blocked);
    ExchangeHead head = ExchangeHead.read(in(page()));
    assertRefused(() -> head.withCertUrl(url), blocked);
    assertEquals(head.version(), head.withCertUrl(url, Profile.DRAFT).version());
  }

  @Test
  void otherPortsAndColonsPass() throws IOException {
    assertValid(verify(signer().certUrl("https://cdn.example:6001/a:25").build().sign(PAGE)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"user:secret@", "user@", ":secret@"})
  void theUrlHoldsNoCredentials(String credentials) throws IOException {
    String url = URL.replace("//", "//" + credentials);
    assertOnlyBrowsersRefuse(
        forge(url, fields -> {}, UnaryOperator.identity()), Reason.URL_CREDENTIALS);
  }

  @Test
  void theUrlMayBeOnABadPort() throws IOException {
    Exchange page = Exchange.of("https://example.org:6000/", "text/plain", Payload.of("hello"));
    assertValid(verify(signer().build().sign(page)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " ; v = b3", ";V=\"b2", ";;a=\";\";v=1", "\f;v=b3"})
  void anInnerExchangeIsFoundHoweverItIsSpelled(String parameters) throws IOException {
    String type = "Application/Signed-Exchange" + parameters;
    assertOnlyBrowsersRefuse(
        forge(fields -> fields.put("content-type", type)), Reason.HEADERS_NESTED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Content-Disposition: attachment | outer.attachment",
        "content-disposition: Anything ; filename=a | outer.attachment",
        "Content-Disposition: INLINE; filename=\"a,b\" | ''",
        "Content-Disposition: attachment & Content-Disposition: attachment | outer.attachment",
        "Content-Disposition: filename=a | ''",
        "Content-Disposition: inline; filename=a,b | outer.conflict",
        "Content-Disposition: inline & Content-Disposition: inline | ''",
        "Location: /a & Location: /b | outer.conflict",
        "Location: /a,b & Location: /a,b | ''",
        "Content-Type: B3;v=b2 | outer.type-for-browser",
        "Content-Type: B3;flag | outer.type-for-browser",
        "Content-Type: B3;a= | outer.type-for-browser",
        "Content-Type: text/html & Content-Type: B3 | outer.type-for-browser",
        "Content-Type: B3 & Content-Type: B3 | ''",
        "Content-Type: B3;;a=\"x,y\", */* | ''",
        "X-Content-Type-Options: nosniff & X-Content-Type-Options: other | ''"
      })
  void outerHeadersAreReadAsChromiumReadsThem(String lines, String code) throws IOException {
    assertEquals(code, String.join(" ", failures(served(Profile.BROWSER, lines))));
    assertValid(served(Profile.DRAFT, lines));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Content-Type: B3;a=b & Content-Type: text/html | outer.content-type",
        "X-Content-Type-Options: , nosniff | outer.nosniff"
      })
  void outerListsAreReadAsFetchReadsThem(String lines, String code) throws IOException {
    assertEquals(code, String.join(" ", failures(served(Profile.DRAFT, lines))));
  }

  @Test
  void noBrowserSelectsACompressedVariant() throws IOException {
    Exchange page = PAGE.withHeader("variants-04", "accept-encoding;gzip");
    assertOnlyBrowsersRefuse(
        signer().profile(Profile.DRAFT).build().sign(page.withHeader("variant-key-04", "gzip")),
        Reason.VARIANTS_ENCODING);
    assertValid(verify(signer().build().sign(page.withHeader("variant-key-04", "gzip, identity"))));
  }

  @ParameterizedTest
  @ValueSource(ints = {0xFDD0, 0xFDEF, 0xFFFE, 0x10FFFF})
  void theUrlHoldsNoNoncharacter(int c) throws IOException {
    assertOnlyBrowsersRefuse(
        forge(URL + Character.toString(c), fields -> {}, UnaryOperator.identity()),
        Reason.URL_NONCHARACTER);
  }

  @Test
  void aCharsetInADataUrlIsAToken() throws IOException {
    byte[] inline = signer(Fixture.PUBLISHER).build().sign(PAGE);
    assertValid(verify(editSignature(inline, text -> text.replace(";base64", ";charset=;base64"))));
    assertValid(
        verify(editSignature(inline, text -> text.replace(";base64", ";charset=a;base64"))));
    assertOnlyBrowsersRefuse(
        editSignature(inline, text -> text.replace(";base64", ";charset=a b;base64")),
        Reason.SIGNATURE_CERT_URL_CHARSET);
  }

  @Test
  void aLaterDataUrlMustBeAUrl() throws IOException {
    assertFails(verify(withSecond("cert-url", "\"data://a:b/,\"")), Reason.SIGNATURE_CERT_URL);
  }
}
