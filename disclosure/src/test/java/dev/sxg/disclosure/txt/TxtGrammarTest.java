package dev.sxg.disclosure.txt;

import static dev.sxg.disclosure.txt.Samples.CONTACT;
import static dev.sxg.disclosure.txt.Samples.EXPIRES;
import static dev.sxg.disclosure.txt.Samples.MINIMAL;
import static dev.sxg.disclosure.txt.Samples.NOW;
import static dev.sxg.disclosure.txt.Samples.SECURITY;
import static dev.sxg.disclosure.txt.Samples.bytes;
import static dev.sxg.disclosure.txt.Samples.check;
import static dev.sxg.disclosure.txt.Samples.codes;
import static dev.sxg.disclosure.txt.Samples.summary;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Level;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TxtGrammarTest {
  static Stream<Arguments> files() {
    String key = "-----BEGIN PGP PUBLIC KEY BLOCK-----\nVersion: 1\n\nAAAA\n-----END PGP X-----\n";
    return Stream.of(
        arguments("", "file.empty"),
        arguments(" \r\n", "file.empty"),
        arguments("\ufeff\n<HTML>" + "x".repeat(40_000), "file.html@1"),
        arguments(CONTACT + "a\0b\n", "file.binary@2"),
        arguments("\ufeff" + MINIMAL, "encoding.bom@1"),
        arguments(CONTACT + "\ufeff" + EXPIRES, "encoding.bom@2"),
        arguments(MINIMAL + "# \u001b[2J\n# \u0007\n", "encoding.control@3"),
        arguments(MINIMAL + "# \u0085\n", "encoding.control@3"),
        arguments(MINIMAL + "# " + Character.toString(0x100000) + "\n", "encoding.control@3"),
        arguments(MINIMAL + "#\t" + Character.toString(0xFFFFF) + "\u2028\n", ""),
        arguments(MINIMAL.replace('\n', '\r'), "line.bare-cr@1"),
        arguments(MINIMAL.replace("\n", "\r\r\n"), "line.bare-cr@1"),
        arguments(MINIMAL.replace("\n", " \t\r\n") + " \n", ""),
        arguments(MINIMAL.indent(2), "line.indented@1"),
        arguments(MINIMAL + " # note\n", "line.indented@3"),
        arguments(MINIMAL + "Thank you\nvery much\n", "line.not-a-field@3"),
        arguments(MINIMAL + "https://example.org/\n", "line.not-a-field@3"),
        arguments(key + MINIMAL, "line.not-a-field@1"),
        arguments("Encryption: " + key + MINIMAL, "uri.invalid@1"),
        arguments(CONTACT.replace(": ", ":  ") + EXPIRES, "field.separator@1"),
        arguments(CONTACT.replace(": ", ":\t") + EXPIRES, "field.separator@1"),
        arguments(CONTACT.replace(": ", " : ") + EXPIRES, "field.separator@1"),
        arguments(CONTACT.replace(": ", " ") + EXPIRES, "field.separator@1"),
        arguments(MINIMAL + "X-Note:  two blanks\n", ""),
        arguments(MINIMAL + "X-Note:none\n", "field.separator@3"),
        arguments(MINIMAL + "X-Note: \u00e9\n", "~field.not-ascii@3"),
        arguments("Contact: \n" + EXPIRES, "field.empty@1"),
        arguments(CONTACT + "Expires:\n", "field.empty@2"),
        arguments(MINIMAL + EXPIRES + EXPIRES, "expires.repeated@3"),
        arguments("# nothing\n", "contact.missing expires.missing"),
        arguments("Not Found", "file.no-fields@1"),
        arguments("{\"error\":\"absent\"}", "file.no-fields@1"),
        arguments("{\\rtf1\\ansi\n" + MINIMAL + "}", "file.binary@1"),
        arguments("{\n  \"error\":\"absent\"\n}\n", "file.no-fields@1"),
        arguments(
            "Hello\nPolicy: https://a/\n", "line.not-a-field@1 contact.missing expires.missing"),
        arguments("\ufeff\ufeff" + MINIMAL, "encoding.bom@1"),
        arguments("\f" + MINIMAL, "encoding.control@1"),
        arguments(MINIMAL + "\u001a", "encoding.control@3"),
        arguments(MINIMAL.replace(" ", "\u00a0"), "encoding.invisible@1"),
        arguments(MINIMAL.replace("\n", "\u00a0\n"), "encoding.invisible@1"),
        arguments("\u200b" + MINIMAL, "encoding.invisible@1"),
        arguments(MINIMAL + "\u00a0\n", "encoding.invisible@3"),
        arguments(MINIMAL + "\u3000# note\n", "encoding.invisible@3"),
        arguments(MINIMAL + "#\u00a0note\u200f\n", ""),
        arguments(MINIMAL + "X-Note: a\u00a0b\n", "~field.not-ascii@3"),
        arguments(CONTACT.replace(": ", "\uff1a") + EXPIRES, "field.separator@1"),
        arguments(CONTACT.replace(": ", ":\n ") + EXPIRES, "field.empty@1"),
        arguments(CONTACT + EXPIRES.replace(": ", ":\n"), "field.empty@2"),
        arguments(MINIMAL + "Policy:\nhttps://a/\n", "field.empty@3"),
        arguments(MINIMAL + "mailto:b@example.org\n", "line.not-a-field@3"),
        arguments("- " + CONTACT + "- " + EXPIRES, "line.not-a-field@1"),
        arguments("- " + CONTACT + "# " + EXPIRES, "line.not-a-field@1 expires.missing"),
        arguments(CONTACT.replace('\n', ' ') + EXPIRES, "uri.invalid@1"),
        arguments("Note: " + CONTACT + EXPIRES, "contact.missing"),
        arguments(MINIMAL + "#".repeat(32_767 - MINIMAL.length()) + "\n", ""),
        arguments(MINIMAL + "#".repeat(32_768 - MINIMAL.length()) + "\n", "limit.size"),
        arguments(MINIMAL + "\n".repeat(998), ""),
        arguments(MINIMAL + "\n".repeat(999), "limit.lines@1001"),
        arguments(MINIMAL + "Policy: https://a/" + "x".repeat(2030) + "\n", ""),
        arguments(MINIMAL + "Policy: https://a/" + "x".repeat(2031) + "\n", "limit.field@3"));
  }

  @ParameterizedTest(name = "{index}: {1}")
  @MethodSource("files")
  void oneCauseGivesOneFinding(String text, String expected) {
    assertEquals(expected, summary(check(text)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM"})
  void utf16IsNamedOnceAndStillRead(String charset) throws Exception {
    TxtReport report = SECURITY.check(MINIMAL.getBytes(charset), NOW);
    assertEquals("encoding.not-utf8@1", summary(report));
    assertEquals(List.of("mailto:security@example.org"), report.values("CONTACT"));
  }

  @Test
  void latin1IsNamedOnce() {
    byte[] bytes = (MINIMAL + "# \u00fc\nPolicy: https://a/\u00fc\n").getBytes(ISO_8859_1);
    assertEquals("encoding.not-utf8@3", summary(SECURITY.check(bytes, NOW)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Contact: HTTPS://[2001:db8::2]:8443/a%20b?c=d#e |
          Contact: mailto:a@example.org,b@example.org?subject=x |
          Contact: mailto:?to=a@example.org |
          Contact: tel:+1-201-555-0123;ext=4 |
          Encryption: dns:5d2d._openpgpkey.example.com?type=OPENPGPKEY |
          Contact: +1 201 555 0123 | uri.no-scheme
          Contact: <mailto:a@example.org> | uri.no-scheme
          Policy: example.org/policy | uri.no-scheme
          Policy: HTTP://example.org/ | uri.not-https
          Hiring: http://example.org/ | uri.not-https
          Acknowledgments: http://example.org/ | uri.not-https
          Encryption: http://example.org/ | uri.not-https
          Canonical: http://example.org/ | uri.not-https
          CSAF: http://example.org/ | uri.not-https
          Policy: https:example.org | uri.invalid
          Policy: https:///policy | uri.invalid
          Policy: https://example.org:port/ | uri.invalid
          Policy: https://[1:2]/ | uri.invalid
          Policy: https://example.org/%zz | uri.invalid
          Policy: https://example.org/\u00fc | uri.invalid
          Policy: https://example.org/ # ours | uri.invalid
          Contact: mailto: | uri.invalid
          Contact: mailto:nobody | uri.invalid
          Contact: mailto://a@example.org | uri.invalid
          Contact: mailto:a@example.org, | uri.invalid
          Contact: mailto:a@example.org,mailto:b@example.org | uri.invalid
          Contact: tel:call-us | uri.invalid
          Contact: tel:*123;phone-context=example.org |
          Contact: example.org:8443/report | uri.no-scheme
          Contact: htps://example.org/ | ~uri.unknown-scheme
          Contact: email:a@example.org | ~uri.unknown-scheme
          Canonical: mailto:a@example.org | ~uri.unsuited-scheme
          Canonical: file:///security.txt | ~uri.unsuited-scheme
          Canonical: mailto:nobody | uri.invalid
          Policy: tel:+1-201-555-0123 | ~uri.unsuited-scheme
          Encryption: mailto:a@example.org | ~uri.unsuited-scheme
          Preferred-Languages: en-UK | ~languages.unknown
          Preferred-Languages: en-GB, es-419, sh, sq-XK |
          Preferred-Languages: EN , zh-Hant-TW,gsw, i-klingon, x-ours, he |
          Preferred-Languages: en_US | languages.invalid
          Preferred-Languages: en de | languages.invalid
          Preferred-Languages: en, | languages.invalid
          Preferred-Languages: English | ~languages.unknown
          Preferred-Languages: jp | ~languages.unknown
          """)
  void values(String line, String expected) {
    assertEquals(expected == null ? "" : expected, codes(check(MINIMAL + line + "\n")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SECURITY | 2026-09-30t01:02:03.1234567891z | 2026-09-30T01:02:03.123456789Z |
          SECURITY | 2026-09-30T00:00:00-23:59 | 2026-09-30T23:59:00Z |
          SECURITY | 2026-07-01T01:59:60+02:00 | 2026-06-30T23:59:59Z |
          SECURITY | 2026-06-30T12:00:60Z | | expires.format
          SECURITY | 2026-09-30T24:00:00Z | | expires.format
          SECURITY | 2026-02-29T00:00:00Z | | expires.format
          SECURITY | 2026-09-30 00:00:00Z | | expires.format
          SECURITY | 2026-09-30T00:00Z | | expires.format
          SECURITY | 2026-09-30T00:00:00 | | expires.format
          SECURITY | 2026-09-30T00:00:00+0200 | | expires.format
          SECURITY | 2026-01-15T12:00:00Z | 2026-01-15T12:00:00Z |
          SECURITY | 2026-01-15T11:59:59Z | 2026-01-15T11:59:59Z | expires.past
          SECURITY | 2027-01-15T11:59:59Z | 2027-01-15T11:59:59Z |
          SECURITY | 2027-01-15T12:00:00Z | 2027-01-15T12:00:00Z | ~expires.far
          CANARY | '  1 SEP 2026 18:00 +0130 (a (b\\) c))' | 2026-09-01T16:30:00Z |
          CANARY | Wed,30 Sep 2026 18:00:00 GMT | 2026-09-30T18:00:00Z | ~expires.obsolete-form
          CANARY | 30 Sep 2026 18:00:00 EST | 2026-09-30T23:00:00Z | ~expires.obsolete-form
          CANARY | 30 Sep 26 18:00:00 -0000 | 2026-09-30T18:00:00Z | ~expires.obsolete-form
          CANARY | Thu, 30 Sep 2026 18:00:00 -0700 | | expires.format
          CANARY | 31 Sep 2026 18:00:00 -0700 | | expires.format
          CANARY | 30 Spe 2026 18:00:00 -0700 | | expires.format
          CANARY | 30 Sep 1899 18:00:00 -0700 | | expires.format
          CANARY | 30 Sep 2026 18:00:00 CET | | expires.format
          CANARY | 30 Sep 2026 18:00:00 -0760 | | expires.format
          CANARY | 30 Sep 2026 18:00:00 -0700 (open | | expires.format
          """)
  void dates(TxtKind kind, String value, Instant expires, String expected) {
    TxtReport report = TxtChecker.of(kind).check(bytes(CONTACT + "Expires: " + value + "\n"), NOW);
    assertEquals(expected == null ? "" : expected, codes(report));
    assertEquals(Optional.ofNullable(expires), report.expires());
  }

  @Test
  void theEarliestOfSeveralDatesCounts() {
    TxtReport report = check(MINIMAL + "Expires: 2026-02-01T00:00:00Z\n");
    assertEquals(Optional.of(Instant.parse("2026-02-01T00:00:00Z")), report.expires());
  }

  @Test
  void adviceComesOnlyOnceTheFileIsValid() {
    assertEquals(
        List.of("field.unknown", "signature.missing", "encryption.missing"),
        check(MINIMAL + "Acknowledgements: x\n").findings().all().stream()
            .map(Finding::code)
            .toList());
    assertFalse(check(MINIMAL + "Encryption: https://a/\n").findings().has("encryption.missing"));
    assertEquals(1, check(CONTACT).findings().all().size());
  }

  @Test
  void kindsAreKnownByName() {
    assertEquals(Optional.of(TxtKind.SECURITY), TxtKind.ofName("/.well-known/Security.TXT"));
    assertEquals(Optional.of(TxtKind.CANARY), TxtKind.ofName("C:\\canary.txt"));
    assertTrue(TxtKind.ofName("insecurity.txt").isEmpty());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Canonical: example.com/.well-known/security.txt | write "https://example.com/.well-known/security.txt"
          Canonical: /security.txt | give the https:// address of the document
          Policy: a@example.org | give the https:// address of the document
          Contact: a@example.org | write "mailto:a@example.org"
          Contact: ask us | start it with https://, mailto: or tel:
          """)
  void theCureForAMissingSchemeSuitsTheField(String line, String cure) {
    TxtReport report = check(MINIMAL + line + "\n");
    assertEquals("uri.no-scheme", codes(report));
    assertEquals(cure, report.findings().at(Level.ERROR).get(0).cure());
  }
}
