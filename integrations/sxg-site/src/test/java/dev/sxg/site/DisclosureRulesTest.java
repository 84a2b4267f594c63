package dev.sxg.site;

import static dev.sxg.site.SiteChanges.Action.REFUSED;
import static dev.sxg.site.SiteFixture.assertCounts;
import static dev.sxg.site.SiteFixture.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.core.Exchange;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Expect;
import dev.sxg.core.Payload;
import dev.sxg.core.Profile;
import dev.sxg.core.Signer;
import dev.sxg.core.Verifier;
import dev.sxg.site.internal.source.Disclosures;
import dev.sxg.site.internal.source.SiteReasons;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DisclosureRulesTest {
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
  private SiteFixture site;

  @BeforeEach
  void sources() throws IOException {
    site =
        new SiteFixture(home)
            .put("index.html", "Home")
            .put(SECURITY, VALID)
            .put("a.json", ADVISORY);
  }

  @Test
  void noSignatureOutlivesExpires() throws IOException {
    site.put(".well-known/canary.txt", CONTACT + "Expires: Sun, 3 Mar 2030 00:00:00 +0000\n");
    site.sign();
    assertEquals("text/plain; charset=utf-8", site.head(SECURITY).headers().get("content-type"));
    assertEquals("application/json", site.head("a.json").headers().get("content-type"));
    assertEquals(END, site.head(SECURITY).expires());
    assertEquals(END, site.head(".well-known/canary.txt").expires());
    site.signFile(
        site.builder().url(SiteFixture.URL + SECURITY), SECURITY, home.resolve("one.sxg"));
    assertEquals(END, ExchangeHead.read(home.resolve("one.sxg")).expires());

    site.now = END.minusSeconds(1);
    assertEquals(Set.of(), site.exchangesTouchedBy(() -> site.sign()));
    site.renew();
    assertEquals(END, site.head(SECURITY).expires());

    site.now = END;
    assertEquals(
        Set.of("a.json.sxg", "index.html.sxg"),
        site.exchangesTouchedBy(
            () -> assertRefused(site.tryRenew(), SiteReasons.EXPIRED_DOCUMENT)));
    assertRefused(site.trySign(site.builder().allowInvalid(true)), SiteReasons.EXPIRED_DOCUMENT);
  }

  @Test
  void anInvalidDocumentLosesItsExchangeWhileTheRestIsSigned() throws IOException {
    site.sign();
    site.put(SECURITY, VALID.replace(CONTACT, ""))
        .put("a.json", ADVISORY.replace("\"title\": \"T\",", ""))
        .put("index.html", "New");
    SiteChanges run = site.trySign();
    assertRefused(run, SiteReasons.INVALID_DOCUMENT);
    assertCounts(run, REFUSED, 2);
    site.renew();
    assertEquals(Set.of("index.html"), site.names());
    assertEquals("New", site.text("index.html"));

    site.sign(site.builder().allowInvalid(true));
    site.assertWarned("although it is invalid");
    assertEquals(END, site.head(SECURITY).expires());
  }

  @Test
  void theEarlierExchangeGoesEvenIfTheRecordIsLost() throws IOException {
    site.sign();
    Files.delete(site.out.resolve(".sxg-state"));
    assertRefused(site.put(SECURITY, "nonsense").trySign(), SiteReasons.INVALID_DOCUMENT);
    assertEquals(Set.of("a.json", "index.html"), site.names());
  }

  @Test
  void tlpClearIsPublic() throws IOException {
    site.put("a.json", ADVISORY.replace("WHITE", "CLEAR").replace("2.0", "2.1"));
    assertRefused(site.trySign(), SiteReasons.INVALID_DOCUMENT);
    site.sign(site.builder().allowInvalid(true));
    site.assertWarned("CSAF 2.1 is not supported");
    assertEquals("application/json", site.head("a.json").headers().get("content-type"));
  }

  @Test
  void canonicalMustListTheSignedUrl() throws IOException {
    site.put(SECURITY, VALID + "Canonical: https://example.net/" + SECURITY + "\n");
    assertRefused(site.trySign(), Disclosures.CANONICAL);
    site.put(SECURITY, VALID + "Canonical: " + SiteFixture.URL + SECURITY + "\n").sign();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"amber/csaf-feed-tlp-amber.json", "red/index.txt", "green/2030/a.json.asc"})
  void whatListsRestrictedAdvisoriesIsRestrictedToo(String name) throws IOException {
    site.put(name, "{}").put(".well-known/csaf/white/index.txt", "2030/b.json").sign();
    site.put(".well-known/csaf/" + name, "{}");
    assertRefused(site.trySign(), SiteReasons.RESTRICTED_DOCUMENT);
  }

  @Test
  void otherFilesOfThoseNamesAreJustFiles() throws IOException {
    site.put("_sources/security.txt", "A chapter on security.\n")
        .put("data.json", "{\"document\": 1}");
    site.sign();
    assertRefused(site.put("old/security.txt", CONTACT).trySign(), SiteReasons.INVALID_DOCUMENT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"csaf/2030-001", "2030-001.json.bak", "2030-001.txt"})
  void theLabelCountsUnderAnyName(String name) throws IOException {
    String amber = ADVISORY.replace("WHITE", "AMBER");
    for (Charset charset : List.of(UTF_8, UTF_16LE, UTF_16BE)) {
      site.put(name, ("\ufeff \n" + amber).getBytes(charset));
      assertRefused(site.trySign(), SiteReasons.RESTRICTED_DOCUMENT);
    }
    assertRefused(
        () ->
            site.put("payload", amber)
                .builder()
                .url(SiteFixture.URL + name)
                .build()
                .signFile(site.source.resolve("payload"), "-", home.resolve("a.sxg")),
        SiteReasons.RESTRICTED_DOCUMENT);
    Files.delete(site.source.resolve("payload"));
    site.put(name, ADVISORY).sign();
    assertEquals(
        name.endsWith(".txt") ? "text/plain; charset=utf-8" : "application/json",
        site.head(name).headers().get("content-type"));
  }

  @ParameterizedTest
  @ValueSource(strings = {SECURITY, SECURITY + "?v=2", "security.txt?a/b"})
  void theUrlMakesASecurityTxtWhateverTheFileIsCalled(String path) throws IOException {
    site.put("signed.txt", VALID + "Canonical: https://example.net/" + SECURITY + "\n");
    Files.createDirectory(site.out);
    site.signFile(
        site.builder().url(SiteFixture.URL + path).allowInvalid(true),
        "signed.txt",
        site.exchange("s"));
    site.assertWarned("Canonical fields do not list");
    assertEquals(END, site.head("s").expires());
    site.now = END.minusSeconds(60);
    site.renew();
    assertEquals(END, site.head("s").expires());
  }

  @Test
  void anUnreadableFileIsNeitherSignedNorValid() throws IOException {
    site.sign();
    for (String damage : List.of("#\n".repeat(999), "#".repeat(32_768), "\0")) {
      for (String name : List.of(SECURITY, "old/security.txt")) {
        site.put(name, VALID + damage);
        assertRefused(site.trySign(site.builder().allowInvalid(true)), Disclosures.UNREADABLE);
        assertFalse(site.names().contains(name));
        site.put(name, VALID);

        signUnchecked(name, VALID + damage);
        assertTrue(
            site.siteVerifier()
                .verify(home.resolve("s.sxg"), Expect.anyUrl())
                .failed(Disclosures.UNREADABLE));
        assertRefused(this::cosign, Disclosures.UNREADABLE);
      }
    }
    Files.copy(home.resolve("s.sxg"), site.exchange("s"));
    assertRefused(site.tryRenew(), Disclosures.UNREADABLE);
  }

  @Test
  void aLongChapterOnSecurityIsSignedAndValid() throws IOException {
    site.put("_sources/security.txt", "A chapter on security.\n".repeat(2000)).sign();
    site.renew();
    assertTrue(site.siteVerifier().verify(site.out).isValid());
  }

  @Test
  void aCanaryInProseHidesNothingAndMayBeAllowed() throws IOException {
    site.put("canary.txt", "We have had no warrant.\n");
    assertRefused(site.trySign(), SiteReasons.INVALID_DOCUMENT);
    site.sign(site.builder().allowInvalid(true));
    assertTrue(site.siteVerifier().verify(site.out).isValid());
  }

  @Test
  void cosignKeepsToCanonicalAndExpires() throws IOException {
    signUnchecked(SECURITY, VALID + "Canonical: https://example.net/" + SECURITY + "\n");
    assertRefused(this::cosign, Disclosures.CANONICAL);
    assertEquals(0, Files.size(home.resolve("both.sxg")));

    signUnchecked(SECURITY, VALID);
    cosign();
    assertEquals(END, ExchangeHead.read(home.resolve("both.sxg")).signatures().get(1).expires());
    assertTrue(
        SiteVerifier.of(
                Verifier.builder(DevCa.readTrust(home.resolve(".sxg-dev")))
                    .profile(Profile.DRAFT)
                    .clock(() -> site.now)
                    .build())
            .verify(home.resolve("both.sxg"), Expect.anyUrl())
            .isValid());
    site.now = END;
    assertRefused(this::cosign, SiteReasons.EXPIRED_DOCUMENT);
  }

  private void cosign() throws IOException {
    try (InputStream in = Files.newInputStream(home.resolve("s.sxg"));
        OutputStream out = Files.newOutputStream(home.resolve("both.sxg"))) {
      site.builder()
          .key(Keys.of(Keys.generateEd25519()), null)
          .build()
          .cosign(in, site.siteVerifier(), Expect.anyUrl(), out);
    }
  }

  /** Writes s.sxg as a tool would that knows nothing of these files. */
  private void signUnchecked(String path, String text) throws IOException {
    InstantSource clock = InstantSource.fixed(site.now);
    DevCa.Identity who = DevCa.open(home.resolve(".sxg-dev"), clock).issue("example.org");
    Signer.builder(who.key(), who.chain())
        .clock(clock)
        .build()
        .sign(
            Exchange.of(SiteFixture.URL + path, "text/plain", Payload.of(text)),
            home.resolve("s.sxg"));
  }
}
