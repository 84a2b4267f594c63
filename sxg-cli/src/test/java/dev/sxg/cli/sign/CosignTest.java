package dev.sxg.cli.sign;

import static dev.sxg.cli.sign.Site.assertRefused;
import static dev.sxg.cli.sign.Site.assertSays;
import static dev.sxg.cli.sign.Site.flipByte;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Expect;
import dev.sxg.core.KeyVerifier;
import dev.sxg.core.SignatureInfo;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CosignTest {
  private static final String COSIGN = "cosign out/a.txt.sxg --offline --sign-key ed.pem";

  @TempDir Path home;
  private Site site;
  private KeyPair pair;
  private Path file;

  @BeforeEach
  void signed() throws IOException {
    site = new Site(home).put("a.txt", "A".repeat(200_000));
    site.sign().succeeded();
    file = site.exchange("a.txt");
    pair = Keys.generateEd25519();
    Keys.write(pair, home.resolve("ed.pem"));
  }

  @Test
  void bothSignaturesHoldAndSurviveSignAndRenew() throws IOException {
    assertSays(site.run(COSIGN + " --dev").succeeded(), "browsers refuse");
    site.sign().succeeded();
    site.renew().succeeded();
    assertEquals(2, site.head("a.txt").signatures().size());
    site.run("verify out --dev --offline --profile draft").succeeded();
    KeyVerifier pinned =
        KeyVerifier.builder(pair.getPublic()).clock(InstantSource.fixed(site.now)).build();
    assertTrue(pinned.verify(Files.readAllBytes(file), Expect.anyUrl()).isValid());
  }

  @Test
  void aThirdPartySignsUnderItsOwnCertificateAtTheDateGiven() throws IOException {
    Instant date = site.now;
    DevCa.open(home.resolve("audit"), InstantSource.fixed(date)).issue("auditor.example");
    site.pass(Duration.ofDays(30));
    site.run(
            "cosign out/a.txt.sxg --offline --dev --sign-key audit/key.pem --sign-cert audit/cert.cbor -o both.sxg --lifetime 1h --date "
                + date)
        .succeeded();
    SignatureInfo added = ExchangeHead.read(home.resolve("both.sxg")).signatures().get(1);
    assertEquals(date.plusSeconds(3600), added.expires());
    assertTrue(added.validityUrl().startsWith("https://auditor.example/"));
    site.now = date;
    assertTrue(site.verify(home.resolve("both.sxg")).isValid());
    assertEquals(1, site.head("a.txt").signatures().size());
  }

  @Test
  void nothingIsWrittenUnlessTheWholeExchangeIsValid() throws IOException {
    DevCa.open(home.resolve("other"), InstantSource.fixed(site.now));
    Site.Step unproven =
        () -> {
          assertRefused(site.run(COSIGN + " --trust other/root.pem"), Reason.CERT_UNTRUSTED);
          assertRefused(
              site.run(COSIGN + " --dev --url https://example.org/b"), Reason.URL_UNEXPECTED);
          assertRefused(
              site.run(COSIGN + " --dev --at 2030-03-09T00:00:00Z"), Reason.SIGNATURE_EXPIRED);
          assertSays(site.run(COSIGN + " --dev -o ed.pem").exitedWith(2), "would replace");
        };
    assertEquals(Set.of(), site.touchedBy(unproven));
    flipByte(file, 1);
    assertEquals(
        Set.of(),
        site.touchedBy(() -> assertRefused(site.run(COSIGN + " --dev"), Reason.PAYLOAD_MISMATCH)));
    assertEquals("", site.run(COSIGN + " --dev -o -").exitedWith(1).out());
  }
}
