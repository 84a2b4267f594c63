package dev.sxg.cli.sign;

import static dev.sxg.cli.sign.Site.assertRefused;
import static dev.sxg.cli.sign.Site.assertSays;
import static dev.sxg.cli.sign.Site.flipByte;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.cli.Cli;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Verifier;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.site.SignedFolder;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RenewTest {
  private static final Duration DAY = Duration.ofDays(1);

  @TempDir Path home;
  private Site site;

  @BeforeEach
  void signed() throws IOException {
    site = new Site(home).put("a.html", "A").put("b.js", "B".repeat(40_000));
    site.sign("--lifetime-for", "*.js=1d").succeeded();
  }

  @Test
  void aLifetimeGivenOnceIsKeptByLaterRenewals() throws IOException {
    assertRefused(site.renew("--lifetime", "8d"), Reason.SIGNATURE_LIFETIME);
    site.renew().succeeded();
    assertEquals(site.now.plus(DAY), site.head("b.js").expires());
    site.renew("--lifetime", "2h").succeeded();
    site.pass(DAY);
    site.renew().succeeded();
    assertEquals(site.now.plusSeconds(7200), site.head("a.html").expires());
  }

  @Test
  void eightDaysOnTheExpiredSiteIsValidAgainWithoutItsSources() throws IOException {
    Files.move(site.source, home.resolve("elsewhere"));
    site.pass(Duration.ofDays(8));
    Report before = site.verify(site.exchange("a.html"));
    assertTrue(before.failed(Reason.SIGNATURE_EXPIRED) && before.failed(Reason.OCSP_EXPIRED));
    site.renew().succeeded();
    assertEquals("A", site.text("a.html"));
    assertEquals("B".repeat(40_000), site.text("b.js"));
    assertEquals(site.now.plus(DAY), site.head("b.js").expires());
  }

  @Test
  void lifetimesSurviveTheLossOfTheRecordUnlessOneIsGiven() throws IOException {
    Files.delete(site.out.resolve(".sxg-state"));
    for (int i = 0; i < 2; i++) {
      site.pass(DAY);
      site.renew().succeeded();
      assertEquals(site.now.plus(DAY), site.head("b.js").expires());
      assertEquals(site.now.plus(Duration.ofHours(167)), site.head("a.html").expires());
    }
    site.renew("--lifetime", "2h").succeeded();
    assertEquals(site.now.plusSeconds(7200), site.head("a.html").expires());
  }

  @Test
  void withinRenewsOnlyWhatExpiresThatSoonButStillRefreshesOcsp() throws IOException {
    assertEquals(Set.of(), site.touchedBy(() -> site.renew("--within", "86399").succeeded()));
    assertEquals(
        Set.of("b.js.sxg"), site.touchedBy(() -> site.renew("--within", "1d").succeeded()));
    Files.delete(site.exchange("b.js"));
    site.pass(Duration.ofDays(4));
    String chain = chainPath(site.head("a.html"));
    assertEquals(Set.of(chain), site.touchedBy(() -> site.renew("--within", "1d").succeeded()));
  }

  @Test
  void withinStillMovesToANewCertificate() throws IOException {
    String before = chainPath(site.head("a.html"));
    DevCa.open(home.resolve(".sxg-dev"), InstantSource.fixed(site.now))
        .issue("example.org", "example.net");
    String renew = "renew out --key .sxg-dev/key.pem --cert .sxg-dev/cert.cbor --within 1h";
    assertSays(site.run(renew).succeeded(), "2 renewed");
    assertNotEquals(before, chainPath(site.head("a.html")));
    assertEquals("A", site.text("a.html"));
    assertSays(site.run(renew).succeeded(), "2 unchanged");
  }

  @Test
  void withinStillMovesToANewEd25519Key() throws IOException {
    Keys.write(Keys.generateEd25519(), home.resolve("old.pem"));
    Keys.write(Keys.generateEd25519(), home.resolve("new.pem"));
    site.run("sign site --url https://example.org/ --key old.pem -o ed").succeeded();
    String renew = "renew ed --key new.pem --previous-cert old.pem --within 1h";
    assertSays(site.run(renew).succeeded(), "2 renewed");
    site.run("verify ed --offline --profile draft --key new.pem").succeeded();
    assertSays(site.run(renew).succeeded(), "2 unchanged");
  }

  @Test
  void withinRenewsACarriedAnswerPastItsMidpointIfThereIsAFresherOne() throws IOException {
    String old = " --key .sxg-dev/key.pem --cert old.cbor";
    Files.copy(home.resolve(".sxg-dev/cert.cbor"), home.resolve("old.cbor"));
    Files.createDirectory(home.resolve("one"));
    site.pass(Duration.ofDays(2));
    site.run("sign site/a.html --url https://example.org/a -o one/a.sxg" + old).succeeded();
    assertSays(site.run("renew one --dev --within 1d").succeeded(), "1 unchanged");

    site.pass(Duration.ofDays(2));
    Run noFresher = site.run("renew one --within 1d" + old).succeeded();
    assertSays(noFresher, "keeping the OCSP answer");
    assertSays(noFresher, "1 unchanged");
    assertSays(site.run("renew one --dev --within 1d").succeeded(), "1 renewed");
    assertSays(site.run("renew one --dev --within 1d").succeeded(), "1 unchanged");
    site.pass(Duration.ofDays(4));
    assertTrue(site.verify(home.resolve("one/a.sxg")).isValid());
  }

  @Test
  void signAndRenewRepairAnIntegrityParameter() throws IOException {
    Path file = site.exchange("a.html");
    String damaged = Files.readString(file, ISO_8859_1).replace("\"digest/mi", "\"digest/ni");
    Files.writeString(file, damaged, ISO_8859_1);
    assertTrue(site.verify(file).failed(Reason.SIGNATURE_INTEGRITY));
    assertSays(site.sign("-v").succeeded(), "a.html: its exchange is damaged");
    assertEquals("A", site.text("a.html"));
    Files.writeString(file, damaged, ISO_8859_1);
    site.renew("--within", "1h").succeeded();
    assertEquals("A", site.text("a.html"));
  }

  @ParameterizedTest
  @CsvSource({
    "renew www/out/d --dev, is inside",
    "withdraw www/out/d c.html, is inside",
    "renew www --dev, holds",
    "withdraw www out/d/c.html, holds"
  })
  void aFolderInsideOrAroundTheSignedOneIsRefused(String command, String relation)
      throws IOException {
    site.put("d/c.html", "C")
        .run("sign site --url https://example.org/ --dev -o www/out")
        .succeeded();
    Run run = site.run(command).exitedWith(2);
    assertSays(run, relation + " the signed folder ");
    assertSays(run, "www/out; name that folder");
    assertTrue(Files.exists(home.resolve("www/out/d/c.html.sxg")));
    assertFalse(Files.exists(home.resolve(command.split(" ", -1)[1]).resolve(".sxg-lock")));
  }

  @Test
  void aNestedSignedFolderIsLeftToItsOwnRuns() throws IOException {
    site.run("sign site --url https://example.org/blog/ --dev -o out/blog").succeeded();
    Site.Step outer =
        () -> {
          Run run = site.renew();
          assertRefused(run, Reason.EXCHANGE_NOT_OWN);
          assertSays(run, "the nested signed folder blog");
          assertRefused(site.run("withdraw out blog/a.html"), Reason.EXCHANGE_NOT_OWN);
        };
    assertEquals(Set.of("a.html.sxg", "b.js.sxg"), site.exchangesTouchedBy(outer));
    assertSays(site.run("renew out/blog --dev").succeeded(), "2 renewed");
  }

  @Test
  void whatIsForeignOrDamagedIsReportedAndLeftAlone() throws IOException {
    Site other = new Site(home.resolve("other")).put("x.html", "X");
    other.sign().succeeded();
    Files.copy(other.exchange("x.html"), site.exchange("x.html"));
    String chain = chainPath(other.head("x.html"));
    Files.copy(other.out.resolve(chain), site.out.resolve(chain));
    Files.writeString(site.exchange("junk"), "junk");
    flipByte(site.exchange("b.js"), 1);
    String page = Files.readString(site.exchange("a.html"), ISO_8859_1);
    Files.writeString(site.exchange("edited"), page.replace("text/html", "text/evil"), ISO_8859_1);

    Site.Step renew =
        () -> {
          Run run = site.renew();
          for (Reason reason :
              List.of(Reason.EXCHANGE_NOT_OWN, Reason.EXCHANGE_MAGIC, Reason.PAYLOAD_MISMATCH)) {
            assertRefused(run, reason);
          }
          assertSays(run, "1 renewed, 4 refused");
          assertSays(site.renew("--within", "1s").exitedWith(1), "1 unchanged, 4 refused");
        };
    assertEquals(Set.of("a.html.sxg"), site.touchedBy(renew));
  }

  @Test
  void movesToANewKeyAndKeepsTheOldChainForAWeek() throws IOException {
    Path cached = Files.copy(site.exchange("a.html"), home.resolve("cached.sxg"));
    Path oldChain = site.out.resolve(chainPath(site.head("a.html")));
    String renew = "renew out --key new/key.pem --cert new/cert.cbor";
    site.pass(DAY);
    issueUnder("new");
    assertEquals(
        Set.of(), site.touchedBy(() -> assertRefused(site.run(renew), Reason.EXCHANGE_NOT_OWN)));

    site.run(renew + " --previous-cert .sxg-dev/cert.pem").succeeded();
    Verifier verifier =
        Verifier.builder(DevCa.readTrust(home.resolve("new")))
            .chains(SignedFolder.open(site.out).chains())
            .clock(InstantSource.fixed(site.now))
            .build();
    assertArrayEquals(new byte[] {'A'}, Site.payload(verifier, site.exchange("a.html")));
    assertTrue(site.verify(cached).isValid());

    site.pass(Duration.ofDays(7));
    issueUnder("new");
    assertSays(site.run(renew).succeeded(), "the earlier chain");
    assertTrue(Files.exists(oldChain));
    site.pass(Duration.ofSeconds(1));
    site.run(renew).succeeded();
    assertFalse(Files.exists(oldChain));
  }

  @Test
  void signMovesToANewCertificateAndKeepsTheOldOnesOcspFresh() throws IOException {
    site.pass(Duration.ofDays(3));
    site.renew().succeeded();
    Path cached = Files.copy(site.exchange("a.html"), home.resolve("cached.sxg"));
    site.pass(DAY);
    DevCa.open(home.resolve(".sxg-dev"), InstantSource.fixed(site.now))
        .issue("example.org", "example.net");
    assertSays(site.sign("-v").succeeded(), "a.html: the certificate changed");
    assertNotEquals(chainPath(ExchangeHead.read(cached)), chainPath(site.head("a.html")));
    site.pass(Duration.ofDays(5));
    assertTrue(site.verify(cached).isValid());
    assertEquals("A", site.text("a.html"));
  }

  @Test
  void keepsWhereEachExchangeFindsItsChain() throws IOException {
    site.run("sign site/a.html --url https://example.org/i --dev -o out/inline.sxg").succeeded();
    site.run(
            "sign site/a.html --url https://example.org/c --dev -o out/cdn.sxg --cert-url https://cdn.example/1")
        .succeeded();
    site.pass(Duration.ofDays(8));
    site.renew().succeeded();
    assertEquals("A", site.text("inline"));
    assertTrue(certUrl(site.head("inline")).startsWith("data:"));
    assertEquals("https://cdn.example/1", certUrl(site.head("cdn")));

    site.pass(Duration.ofDays(100));
    assertRefused(site.renew(), Reason.SIGNATURE_CERT_URL);
    assertEquals("A", site.text("a.html"));
    site.renew("--cert-url", "https://cdn.example/2").succeeded();
    assertEquals("https://cdn.example/2", certUrl(site.head("cdn")));
  }

  @Test
  void aWrongFolderIsNamedAndNotWrittenTo() {
    assertSays(site.run("renew site --dev").exitedWith(2), "holds no .sxg file");
    assertSays(site.run("renew gone --dev").exitedWith(2), "no such file");
    assertSays(Cli.in(site.source).run("renew", "../out", "--dev").exitedWith(2), "no .sxg-dev");
    assertFalse(Files.exists(site.source.resolve(".sxg-lock")));
  }

  private void issueUnder(String folder) throws IOException {
    DevCa.open(home.resolve(folder), InstantSource.fixed(site.now)).issue("example.org");
  }

  private static String certUrl(ExchangeHead head) {
    return head.signatures().get(0).certUrl().orElseThrow();
  }

  private static String chainPath(ExchangeHead head) {
    return certUrl(head).substring(Site.URL.length());
  }
}
