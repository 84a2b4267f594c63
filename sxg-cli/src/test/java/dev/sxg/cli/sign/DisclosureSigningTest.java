package dev.sxg.cli.sign;

import static dev.sxg.cli.sign.Site.assertRefused;
import static dev.sxg.cli.sign.Site.assertSays;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.core.Exchange;
import dev.sxg.core.Payload;
import dev.sxg.core.Signer;
import dev.sxg.site.SigningReasons;
import dev.sxg.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
  void anInvalidDocumentNeedsAFlagUnlessItIsNamedAlone() throws IOException {
    assertRefused(
        site.put(SECURITY, VALID.replace(CONTACT, "")).sign(), SigningReasons.INVALID_DOCUMENT);
    assertSays(site.sign("--allow-invalid").succeeded(), "although it is invalid");
    assertSays(
        site.run("sign site/" + SECURITY + " --dev -o one.sxg --url " + Site.URL + SECURITY)
            .succeeded(),
        "although it is invalid");
  }

  @Test
  void anInventedWeaknessIsAWarningUntilACatalogueDecides() throws IOException {
    site.put("a.json", Files.readString(Needs.testdata("csaf/cwe-invented.json")));
    assertSays(site.sign().succeeded(), "has no weakness \"CWE-99999\" (6.1.11)");
    assertTrue(site.names().contains("a.json"));

    Path list = Files.writeString(home.resolve("cwe.tsv"), "99999\tMade up\n");
    assertFalse(site.sign("--cwe", "cwe.tsv").succeeded().toString().contains("6.1.11"));

    Files.writeString(list, "20\tImproper Input Validation\n");
    assertRefused(site.sign("--cwe", "cwe.tsv"), SigningReasons.INVALID_DOCUMENT);
    assertFalse(site.names().contains("a.json"));
  }

  @Test
  void theNameOfAnotherWeaknessIsRefused() throws IOException {
    String advisory = Files.readString(Needs.testdata("csaf/cwe-20.json"));
    site.put("a.json", advisory.replace("CWE-20", "CWE-79"));
    assertRefused(site.sign(), SigningReasons.INVALID_DOCUMENT);
  }

  @Test
  void aCweListThatCannotBeUsedStopsTheRun() throws IOException {
    Files.copy(Needs.testdata("csaf/cwe-3-columns.tsv"), home.resolve("cwe.tsv"));
    assertSays(site.sign("--cwe", "cwe.tsv").exitedWith(2), "cwe.tsv can't be used");
    assertSays(site.sign("--cwe", "missing").exitedWith(2), "missing: no such file");
    assertSays(site.sign("--cwe", "-").exitedWith(2), "give --cwe a file");
    assertFalse(Files.exists(site.exchange("a.json")));
  }

  @Test
  void aRestrictedAdvisoryNeedsItsOwnFlag() throws IOException {
    site.sign().succeeded();
    site.put("a.json", ADVISORY.replace("WHITE", "AMBER"));
    assertRefused(site.sign("--allow-invalid"), SigningReasons.RESTRICTED_DOCUMENT);
    assertFalse(site.names().contains("a.json"));
    assertRefused(
        site.run("sign site/a.json --url https://example.org/a --dev -o a.sxg"),
        SigningReasons.RESTRICTED_DOCUMENT);
    assertRefused(
        site.cli()
            .stdin(ADVISORY.replace("WHITE", "AMBER"))
            .run("sign", "-", "--dev", "-o", "a.sxg", "--url", Site.URL + "a.txt"),
        SigningReasons.RESTRICTED_DOCUMENT);
    site.sign("--allow-restricted").succeeded();
    assertTrue(site.names().contains("a.json"));
  }

  @Test
  void aRefusedCosignatureLeavesNoFile() throws IOException {
    signUnchecked(SECURITY, VALID + "Canonical: https://example.net/" + SECURITY + "\n");
    assertSays(site.run(COSIGN).exitedWith(1), "disclosure.canonical ");
    assertFalse(Files.exists(home.resolve("both.sxg")));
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
    assertRefused(site.cli().fork(small, sign.split(" ", -1)), SigningReasons.UNCHECKED_DOCUMENT);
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
