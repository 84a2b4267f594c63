package dev.sxg.cli.sign;

import static dev.sxg.cli.sign.Site.assertRefused;
import static dev.sxg.cli.sign.Site.assertSays;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.core.Exchange;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Payload;
import dev.sxg.core.Signer;
import dev.sxg.site.internal.source.Disclosures;
import dev.sxg.site.internal.source.SiteReasons;
import dev.sxg.testing.Run;
import java.io.IOException;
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

class DisclosureSigningTest {
  private static final String SECURITY = ".well-known/security.txt";
  private static final String CONTACT = "Contact: mailto:security@example.org\n";
  private static final Instant END = Instant.parse("2030-03-03T00:00:00Z");
  private static final String VALID = CONTACT + "Expires: " + END + "\n";
  private static final String COSIGN = "cosign s.sxg --dev --offline --sign-key ed.pem -o both.sxg";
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

  @ParameterizedTest
  @ValueSource(strings = {"csaf/2030-001", "2030-001.json.bak", "2030-001.txt"})
  void theLabelCountsUnderAnyName(String name) throws IOException {
    String amber = ADVISORY.replace("WHITE", "AMBER");
    for (Charset charset : List.of(UTF_8, UTF_16LE, UTF_16BE)) {
      site.put(name, ("\ufeff \n" + amber).getBytes(charset));
      assertRefused(site.sign(), SiteReasons.RESTRICTED_DOCUMENT);
    }
    assertRefused(
        site.cli().stdin(amber).run("sign", "-", "--dev", "-o", "a.sxg", "--url", Site.URL + name),
        SiteReasons.RESTRICTED_DOCUMENT);
    site.put(name, ADVISORY).sign().succeeded();
    assertEquals(
        name.endsWith(".txt") ? "text/plain; charset=utf-8" : "application/json",
        site.head(name).headers().get("content-type"));
  }

  @ParameterizedTest
  @ValueSource(strings = {SECURITY, SECURITY + "?v=2", "security.txt?a/b"})
  void theUrlMakesASecurityTxtWhateverTheFileIsCalled(String path) throws IOException {
    site.put("signed.txt", VALID + "Canonical: https://example.net/" + SECURITY + "\n");
    Files.createDirectory(site.out);
    Run run = site.run("sign site/signed.txt --dev -o out/s.sxg --url " + Site.URL + path);
    assertSays(run.succeeded(), "Canonical fields do not list");
    assertEquals(END, site.head("s").expires());
    site.now = END.minusSeconds(60);
    site.renew().succeeded();
    assertEquals(END, site.head("s").expires());
  }

  @Test
  void anUnreadableFileIsNeitherSignedNorValid() throws IOException {
    site.sign().succeeded();
    for (String damage : List.of("#\n".repeat(999), "#".repeat(32_768), "\0")) {
      for (String name : List.of(SECURITY, "old/security.txt")) {
        site.put(name, VALID + damage);
        assertRefused(site.sign("--allow-invalid"), Disclosures.UNREADABLE);
        assertFalse(site.names().contains(name));
        site.put(name, VALID);

        signUnchecked(name, VALID + damage);
        assertRefused(site.run("verify s.sxg --dev --offline"), Disclosures.UNREADABLE);
        assertRefused(site.run(COSIGN), Disclosures.UNREADABLE);
      }
    }
    Files.copy(home.resolve("s.sxg"), site.exchange("s"));
    assertRefused(site.renew(), Disclosures.UNREADABLE);
  }

  @Test
  void aLongChapterOnSecurityIsSignedAndValid() throws IOException {
    site.put("_sources/security.txt", "A chapter on security.\n".repeat(2000)).sign().succeeded();
    site.renew().succeeded();
    site.run("verify out --dev --offline").succeeded();
  }

  @Test
  void aCanaryInProseHidesNothingAndMayBeAllowed() throws IOException {
    site.put("canary.txt", "We have had no warrant.\n");
    assertRefused(site.sign(), SiteReasons.INVALID_DOCUMENT);
    site.sign("--allow-invalid").succeeded();
    site.run("verify out --dev --offline").succeeded();
  }

  @Test
  void cosignKeepsToCanonicalAndExpires() throws IOException {
    signUnchecked(SECURITY, VALID + "Canonical: https://example.net/" + SECURITY + "\n");
    assertRefused(site.run(COSIGN), Disclosures.CANONICAL);
    assertFalse(Files.exists(home.resolve("both.sxg")));

    signUnchecked(SECURITY, VALID);
    site.run(COSIGN).succeeded();
    assertEquals(END, ExchangeHead.read(home.resolve("both.sxg")).signatures().get(1).expires());
    site.run("verify both.sxg --dev --offline --profile draft").succeeded();
    site.now = END;
    assertRefused(site.run(COSIGN), SiteReasons.EXPIRED_DOCUMENT);
  }

  @Test
  void aSmallHeapRefusesAnAdvisoryAndKeepsItsExchange() throws IOException {
    site.sign().succeeded();
    byte[] before = Files.readAllBytes(site.exchange("a.json"));
    String dense = ",\"x\":[" + "{},".repeat(3 << 20) + "{}]}";
    site.put("a.json", ADVISORY.substring(0, ADVISORY.lastIndexOf('}')) + dense);
    String sign = "sign site --url " + Site.URL + " --dev -o out --date " + site.now;
    // With one worker, no other file meets the full heap.
    List<String> small = List.of("-Xmx64m", "-XX:ActiveProcessorCount=1");
    assertRefused(site.cli().fork(small, sign.split(" ", -1)), SiteReasons.UNCHECKED_DOCUMENT);
    assertArrayEquals(before, Files.readAllBytes(site.exchange("a.json")));
  }

  /** Writes s.sxg as a tool would that knows nothing of these files, and a key to cosign with. */
  private void signUnchecked(String path, String text) throws IOException {
    InstantSource clock = InstantSource.fixed(site.now);
    DevCa.Identity who = DevCa.open(home.resolve(".sxg-dev"), clock).issue("example.org");
    Signer.builder(who.key(), who.chain())
        .clock(clock)
        .build()
        .sign(Exchange.of(Site.URL + path, "text/plain", Payload.of(text)), home.resolve("s.sxg"));
    if (!Files.exists(home.resolve("ed.pem"))) {
      Keys.write(Keys.generateEd25519(), home.resolve("ed.pem"));
    }
  }
}
