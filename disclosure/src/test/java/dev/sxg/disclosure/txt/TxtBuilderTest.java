package dev.sxg.disclosure.txt;

import static dev.sxg.disclosure.txt.Samples.NOW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TxtBuilderTest {
  @Test
  void theExampleOfTheManual() throws TxtException {
    Instant now = NOW;
    String url = "https://example.com/.well-known/security.txt";
    TxtBuilder builder = TxtBuilder.of(TxtKind.SECURITY).contact("security@example.com");
    byte[] file = builder.canonical(url).build(now);
    TxtReport report = TxtChecker.of(TxtKind.SECURITY).check(file, now, url);
    assertTrue(report.isValid());
    assertEquals(Optional.of(Instant.parse("2026-07-14T00:00:00Z")), report.expires());
  }

  @Test
  void writesEveryField() throws TxtException {
    TxtBuilder builder =
        TxtBuilder.of(TxtKind.CANARY)
            .contact("sec+web@example.org")
            .contact("+1 201 555 0123")
            .encryption("https://a/key")
            .acknowledgments("https://a/thanks")
            .policy("https://a/policy")
            .hiring("https://a/jobs")
            .csaf("https://a/provider-metadata.json")
            .language("en")
            .language("de")
            .comment("Gr\u00fc\u00dfe")
            .expires(Instant.parse("2026-09-01T01:02:03.9Z"));
    assertEquals(
        """
        # Gr\u00fc\u00dfe
        Contact: mailto:sec%2Bweb@example.org
        Contact: tel:+1-201-555-0123
        Encryption: https://a/key
        Acknowledgments: https://a/thanks
        Policy: https://a/policy
        Hiring: https://a/jobs
        CSAF: https://a/provider-metadata.json
        Preferred-Languages: en, de
        Expires: Tue, 01 Sep 2026 01:02:03 +0000
        """,
        new String(builder.build(NOW), UTF_8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r", "\r\n", "\u2028", "\u0085"})
  void aValueCannotAddALine(String lineBreak) {
    String value = "https://a/" + lineBreak + "Contact: https://b/";
    assertEquals("field.line-break", refusal(started().policy(value)));
    assertEquals("field.line-break", refusal(started().comment(value)));
    assertEquals("field.line-break", refusal(started().language("en" + lineBreak)));
    assertEquals("field.line-break", refusal(started().contact("a@b" + lineBreak)));
  }

  @Test
  void anInvalidFileIsNotWritten() {
    assertEquals("contact.missing", refusal(TxtBuilder.of(TxtKind.SECURITY)));
    assertEquals("uri.not-https", refusal(started().policy("http://a/")));
    assertEquals("expires.past", refusal(started().expires(NOW.minusSeconds(1))));
    assertEquals("expires.format", refusal(started().expires(Instant.MAX)));
  }

  private static TxtBuilder started() {
    return TxtBuilder.of(TxtKind.SECURITY).contact("a@example.org");
  }

  private static String refusal(TxtBuilder builder) {
    return assertThrows(TxtException.class, () -> builder.build(NOW)).code();
  }
}
