package dev.sxg.cli.sign;

import static dev.sxg.cli.sign.Site.assertRefused;
import static dev.sxg.cli.sign.Site.assertSays;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.core.ExchangeHead;
import dev.sxg.site.internal.source.Disclosures;
import dev.sxg.site.internal.source.SiteReasons;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DisclosureSigningTest {
  private static final String SECURITY = ".well-known/security.txt";
  private static final String CONTACT = "Contact: mailto:security@example.org\n";
  private static final Instant END = Instant.parse("2030-03-03T00:00:00Z");
  private static final String VALID = CONTACT + "Expires: " + END + "\n";
  private static final String ADVISORY =
      """
      {"document": {"category": "csaf_base", "csaf_version": "2.0", "title": "T",
        "distribution": {"tlp": {"label": "WHITE"}},
        "publisher": {"category": "vendor", "name": "Example", "namespace": "https://example.org"},
        "tracking": {"id": "A-1", "status": "final", "version": "1",
          "initial_release_date": "2030-01-01T00:00:00Z",
          "current_release_date": "2030-01-01T00:00:00Z",
          "revision_history": [{"number": "1", "date": "2030-01-01T00:00:00Z", "summary": "S"}]}}}
      """;

  @TempDir Path home;
  private Site site;

  @BeforeEach
  void sources() throws IOException {
    site = new Site(home).put("index.html", "Home").put(SECURITY, VALID).put("a.json", ADVISORY);
  }

  @Test
  void noSignatureOutlivesExpires() throws IOException {
    site.put(".well-known/canary.txt", CONTACT + "Expires: Sun, 3 Mar 2030 00:00:00 +0000\n");
    site.sign().succeeded();
    assertEquals("text/plain; charset=utf-8", site.head(SECURITY).headers().get("content-type"));
    assertEquals("application/json", site.head("a.json").headers().get("content-type"));
    assertEquals(END, site.head(SECURITY).expires());
    assertEquals(END, site.head(".well-known/canary.txt").expires());
    site.run("sign site/" + SECURITY + " --dev -o one.sxg --url " + Site.URL + SECURITY)
        .succeeded();
    assertEquals(END, ExchangeHead.read(home.resolve("one.sxg")).expires());

    site.now = END.minusSeconds(1);
    assertEquals(Set.of(), site.exchangesTouchedBy(() -> site.sign().succeeded()));
    site.renew().succeeded();
    assertEquals(END, site.head(SECURITY).expires());

    site.now = END;
    assertEquals(
        Set.of("a.json.sxg", "index.html.sxg"),
        site.exchangesTouchedBy(() -> assertRefused(site.renew(), SiteReasons.EXPIRED_DOCUMENT)));
    assertRefused(site.sign("--allow-invalid"), SiteReasons.EXPIRED_DOCUMENT);
  }

  @Test
  void anInvalidDocumentLosesItsExchangeWhileTheRestIsSigned() throws IOException {
    site.sign().succeeded();
    site.put(SECURITY, VALID.replace(CONTACT, ""))
        .put("a.json", ADVISORY.replace("\"title\": \"T\",", ""))
        .put("index.html", "New");
    Run run = site.sign();
    assertRefused(run, SiteReasons.INVALID_DOCUMENT);
    assertSays(run, "2 refused");
    site.renew().succeeded();
    assertEquals(Set.of("index.html"), site.names());
    assertEquals("New", site.text("index.html"));

    assertSays(site.sign("--allow-invalid").succeeded(), "although it is invalid");
    assertEquals(END, site.head(SECURITY).expires());
  }

  @Test
  void theEarlierExchangeGoesEvenIfTheRecordIsLost() throws IOException {
    site.sign().succeeded();
    Files.delete(site.out.resolve(".sxg-state"));
    site.put(SECURITY, "nonsense").sign().exitedWith(1);
    assertEquals(Set.of("a.json", "index.html"), site.names());
  }

  @Test
  void canonicalMustListTheSignedUrl() throws IOException {
    site.put(SECURITY, VALID + "Canonical: https://example.net/" + SECURITY + "\n");
    assertRefused(site.sign(), Disclosures.CANONICAL);
    site.put(SECURITY, VALID + "Canonical: " + Site.URL + SECURITY + "\n").sign().succeeded();
  }

  @Test
  void aRestrictedAdvisoryNeedsItsOwnFlag() throws IOException {
    site.sign().succeeded();
    site.put("a.json", ADVISORY.replace("WHITE", "AMBER"));
    assertRefused(site.sign("--allow-invalid"), SiteReasons.RESTRICTED_DOCUMENT);
    assertFalse(site.names().contains("a.json"));
    assertRefused(
        site.run("sign site/a.json --url https://example.org/a --dev -o a.sxg"),
        SiteReasons.RESTRICTED_DOCUMENT);
    site.sign("--allow-restricted").succeeded();
    assertTrue(site.names().contains("a.json"));
  }

  @Test
  void otherFilesOfThoseNamesAreJustFiles() throws IOException {
    site.put("_sources/security.txt", "A chapter on security.\n")
        .put("data.json", "{\"document\": 1}");
    site.sign().succeeded();
    assertRefused(site.put("old/security.txt", CONTACT).sign(), SiteReasons.INVALID_DOCUMENT);
  }
}
