package dev.sxg.site;

import static dev.sxg.site.SiteChanges.Action.REFUSED;
import static dev.sxg.site.SiteChanges.Action.RENEWED;
import static dev.sxg.site.SiteChanges.Action.SIGNED;
import static dev.sxg.site.SiteChanges.Action.UNCHANGED;
import static dev.sxg.site.SiteFixture.assertCounts;
import static dev.sxg.site.SiteFixture.assertRefused;
import static dev.sxg.site.SiteFixture.assertSays;
import static dev.sxg.site.SiteFixture.flipByte;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.cert.SigningKey;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.KeyVerifier;
import dev.sxg.core.Profile;
import dev.sxg.core.Verifier;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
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

class SiteRenewalTest {
  private static final Duration DAY = Duration.ofDays(1);
  private static final Duration HOUR = Duration.ofHours(1);

  @TempDir Path home;
  private SiteFixture site;

  @BeforeEach
  void signed() throws IOException {
    site = new SiteFixture(home).put("a.html", "A").put("b.js", "B".repeat(40_000));
    site.sign(site.builder().lifetimeFor("*.js", DAY));
  }

  @Test
  void aLifetimeGivenOnceIsKeptByLaterRenewals() throws IOException {
    assertRefused(
        () -> site.renew(site.builder().renewalLifetime(Duration.ofDays(8))),
        Reason.SIGNATURE_LIFETIME);
    site.renew();
    assertEquals(site.now.plus(DAY), site.head("b.js").expires());
    site.renew(site.builder().renewalLifetime(Duration.ofHours(2)));
    site.pass(DAY);
    site.renew();
    assertEquals(site.now.plusSeconds(7200), site.head("a.html").expires());
  }

  @Test
  void eightDaysOnTheExpiredSiteIsValidAgainWithoutItsSources() throws IOException {
    Files.move(site.source, home.resolve("elsewhere"));
    site.pass(Duration.ofDays(8));
    Report before = site.verify(site.exchange("a.html"));
    assertTrue(before.failed(Reason.SIGNATURE_EXPIRED) && before.failed(Reason.OCSP_EXPIRED));
    site.renew();
    assertEquals("A", site.text("a.html"));
    assertEquals("B".repeat(40_000), site.text("b.js"));
    assertEquals(site.now.plus(DAY), site.head("b.js").expires());
  }

  @Test
  void lifetimesSurviveTheLossOfTheRecordUnlessOneIsGiven() throws IOException {
    Files.delete(site.out.resolve(".sxg-state"));
    for (int i = 0; i < 2; i++) {
      site.pass(DAY);
      site.renew();
      assertEquals(site.now.plus(DAY), site.head("b.js").expires());
      assertEquals(site.now.plus(Duration.ofHours(167)), site.head("a.html").expires());
    }
    site.renew(site.builder().renewalLifetime(Duration.ofHours(2)));
    assertEquals(site.now.plusSeconds(7200), site.head("a.html").expires());
  }

  @Test
  void withinRenewsOnlyWhatExpiresThatSoonButStillRefreshesOcsp() throws IOException {
    assertEquals(Set.of(), site.touchedBy(() -> site.renew(within(DAY.minusSeconds(1)))));
    assertEquals(Set.of("b.js.sxg"), site.touchedBy(() -> site.renew(within(DAY))));
    Files.delete(site.exchange("b.js"));
    site.pass(Duration.ofDays(4));
    String chain = chainPath(site.head("a.html"));
    assertEquals(Set.of(chain), site.touchedBy(() -> site.renew(within(DAY))));
  }

  @Test
  void withinStillMovesToANewCertificate() throws IOException {
    String before = chainPath(site.head("a.html"));
    DevCa.Identity wider =
        DevCa.open(home.resolve(".sxg-dev"), InstantSource.fixed(site.now))
            .issue("example.org", "example.net");
    SiteSigner.Builder renew = within(HOUR).key(wider.key(), wider.chain());
    assertCounts(site.renew(renew), RENEWED, 2);
    assertNotEquals(before, chainPath(site.head("a.html")));
    assertEquals("A", site.text("a.html"));
    assertCounts(site.renew(renew), UNCHANGED, 2);
  }

  @Test
  void withinStillMovesToANewEd25519Key() throws IOException {
    SigningKey old = Keys.of(Keys.generateEd25519());
    SigningKey key = Keys.of(Keys.generateEd25519());
    Path ed = home.resolve("ed");
    assertCounts(site.builder().key(old, null).build().sign(site.source, ed), SIGNED, 2);
    SiteSigner signer = within(HOUR).key(key, null).previousKey(old.publicKey()).build();
    assertCounts(signer.renew(ed), RENEWED, 2);
    assertTrue(
        SiteVerifier.of(
                KeyVerifier.builder(key.publicKey())
                    .profile(Profile.DRAFT)
                    .clock(() -> site.now)
                    .build())
            .verify(ed)
            .isValid());
    assertCounts(signer.renew(ed), UNCHANGED, 2);
  }

  @Test
  void withinRenewsACarriedAnswerPastItsMidpointIfThereIsAFresherOne() throws IOException {
    DevCa.Identity old = issueUnder(".sxg-dev");
    Path one = Files.createDirectory(home.resolve("one"));
    site.pass(Duration.ofDays(2));
    site.signFile(
        site.builder().key(old.key(), old.chain()).url(SiteFixture.URL + "a"),
        "a.html",
        one.resolve("a.sxg"));
    assertCounts(within(DAY).build().renew(one), UNCHANGED, 1);

    site.pass(Duration.ofDays(2));
    SiteSigner noFresher =
        within(DAY)
            .key(old.key(), old.chain())
            .responder(
                (url, request) -> {
                  throw new IOException("down");
                })
            .build();
    assertCounts(noFresher.renew(one), UNCHANGED, 1);
    site.assertWarned("keeping the OCSP answer");
    assertCounts(within(DAY).build().renew(one), RENEWED, 1);
    assertCounts(within(DAY).build().renew(one), UNCHANGED, 1);
    site.pass(Duration.ofDays(4));
    assertTrue(site.verify(home.resolve("one/a.sxg")).isValid());
  }

  @Test
  void signAndRenewRepairAnIntegrityParameter() throws IOException {
    Path file = site.exchange("a.html");
    String damaged = Files.readString(file, ISO_8859_1).replace("\"digest/mi", "\"digest/ni");
    Files.writeString(file, damaged, ISO_8859_1);
    assertTrue(site.verify(file).failed(Reason.SIGNATURE_INTEGRITY));
    assertSays(site.sign(), "a.html its exchange is damaged");
    assertEquals("A", site.text("a.html"));
    Files.writeString(file, damaged, ISO_8859_1);
    site.renew(within(HOUR));
    assertEquals("A", site.text("a.html"));
  }

  @Test
  void aNestedSignedFolderIsLeftToItsOwnRuns() throws IOException {
    Path blog = site.out.resolve("blog");
    assertCounts(
        site.builder().url(SiteFixture.URL + "blog/").build().sign(site.source, blog), SIGNED, 2);
    SiteFixture.Step outer =
        () -> {
          SiteChanges run = site.tryRenew();
          assertRefused(run, Reason.EXCHANGE_NOT_OWN);
          assertSays(run, "the nested signed folder blog");
          assertRefused(() -> site.withdraw("blog/a.html"), Reason.EXCHANGE_NOT_OWN);
        };
    assertEquals(Set.of("a.html.sxg", "b.js.sxg"), site.exchangesTouchedBy(outer));
    assertCounts(site.builder().build().renew(blog), RENEWED, 2);
  }

  @Test
  void whatIsForeignOrDamagedIsReportedAndLeftAlone() throws IOException {
    SiteFixture other = new SiteFixture(home.resolve("other")).put("x.html", "X");
    other.sign();
    Files.copy(other.exchange("x.html"), site.exchange("x.html"));
    String chain = chainPath(other.head("x.html"));
    Files.copy(other.out.resolve(chain), site.out.resolve(chain));
    Files.writeString(site.exchange("junk"), "junk");
    flipByte(site.exchange("b.js"), 1);
    String page = Files.readString(site.exchange("a.html"), ISO_8859_1);
    Files.writeString(site.exchange("edited"), page.replace("text/html", "text/evil"), ISO_8859_1);

    SiteFixture.Step renew =
        () -> {
          SiteChanges run = site.tryRenew();
          for (Reason reason :
              List.of(Reason.EXCHANGE_NOT_OWN, Reason.EXCHANGE_MAGIC, Reason.PAYLOAD_MISMATCH)) {
            assertRefused(run, reason);
          }
          assertCounts(run, RENEWED, 1);
          assertCounts(run, REFUSED, 4);
          SiteChanges again = within(Duration.ofSeconds(1)).build().renew(site.out);
          assertCounts(again, UNCHANGED, 1);
          assertCounts(again, REFUSED, 4);
        };
    assertEquals(Set.of("a.html.sxg"), site.touchedBy(renew));
  }

  @Test
  void movesToANewKeyAndKeepsTheOldChainForAWeek() throws IOException {
    Path cached = Files.copy(site.exchange("a.html"), home.resolve("cached.sxg"));
    Path oldChain = site.out.resolve(chainPath(site.head("a.html")));
    SigningKey previous = issueUnder(".sxg-dev").key();
    site.pass(DAY);

    assertEquals(
        Set.of(),
        site.touchedBy(
            () -> assertRefused(under("new").build().renew(site.out), Reason.EXCHANGE_NOT_OWN)));

    site.renew(under("new").previousKey(previous.publicKey()));
    Verifier verifier =
        Verifier.builder(DevCa.readTrust(home.resolve("new")))
            .chains(SignedFolder.open(site.out).chains())
            .clock(InstantSource.fixed(site.now))
            .build();
    assertArrayEquals(new byte[] {'A'}, SiteFixture.payload(verifier, site.exchange("a.html")));
    assertTrue(site.verify(cached).isValid());

    site.pass(Duration.ofDays(7));
    site.renew(under("new"));
    site.assertWarned("the earlier chain");
    assertTrue(Files.exists(oldChain));
    site.pass(Duration.ofSeconds(1));
    site.renew(under("new"));
    assertFalse(Files.exists(oldChain));
  }

  @Test
  void signMovesToANewCertificateAndKeepsTheOldOnesOcspFresh() throws IOException {
    site.pass(Duration.ofDays(3));
    site.renew();
    Path cached = Files.copy(site.exchange("a.html"), home.resolve("cached.sxg"));
    site.pass(DAY);
    DevCa.open(home.resolve(".sxg-dev"), InstantSource.fixed(site.now))
        .issue("example.org", "example.net");
    assertSays(site.sign(), "a.html the certificate changed");
    assertNotEquals(chainPath(ExchangeHead.read(cached)), chainPath(site.head("a.html")));
    site.pass(Duration.ofDays(5));
    assertTrue(site.verify(cached).isValid());
    assertEquals("A", site.text("a.html"));
  }

  @Test
  void keepsWhereEachExchangeFindsItsChain() throws IOException {
    site.signFile(site.builder().url(SiteFixture.URL + "i"), "a.html", site.exchange("inline"));
    site.signFile(
        site.builder().url(SiteFixture.URL + "c").certUrl("https://cdn.example/1"),
        "a.html",
        site.exchange("cdn"));
    site.pass(Duration.ofDays(8));
    site.renew();
    assertEquals("A", site.text("inline"));
    assertTrue(certUrl(site.head("inline")).startsWith("data:"));
    assertEquals("https://cdn.example/1", certUrl(site.head("cdn")));

    site.pass(Duration.ofDays(100));
    assertRefused(site.tryRenew(), Reason.SIGNATURE_CERT_URL);
    assertEquals("A", site.text("a.html"));
    site.renew(site.builder().certUrl("https://cdn.example/2"));
    assertEquals("https://cdn.example/2", certUrl(site.head("cdn")));
  }

  private SiteSigner.Builder within(Duration time) throws IOException {
    return site.builder().renewWithin(time);
  }

  /** Signs with a certificate from another CA, which cannot answer for the first one's. */
  private SiteSigner.Builder under(String folder) throws IOException {
    DevCa ca = DevCa.open(home.resolve(folder), InstantSource.fixed(site.now));
    DevCa.Identity who = ca.issue("example.org");
    return site.builder().key(who.key(), who.chain()).responder(ca.responder());
  }

  private DevCa.Identity issueUnder(String folder) throws IOException {
    return DevCa.open(home.resolve(folder), InstantSource.fixed(site.now)).issue("example.org");
  }

  private static String certUrl(ExchangeHead head) {
    return head.signatures().get(0).certUrl().orElseThrow();
  }

  private static String chainPath(ExchangeHead head) {
    return certUrl(head).substring(SiteFixture.URL.length());
  }
}
