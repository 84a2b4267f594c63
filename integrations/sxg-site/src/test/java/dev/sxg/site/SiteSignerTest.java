package dev.sxg.site;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.SigningKey;
import dev.sxg.core.Expect;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SiteSignerTest {
  @TempDir Path home;
  private SiteFixture site;

  @BeforeEach
  void sources() throws IOException {
    site = new SiteFixture(home).put("a.html", "<script src=a.js></script>").put("a.js", "x");
  }

  @Test
  void signsAFolderAsTheManualShows() throws IOException {
    DevCa.Identity who =
        DevCa.open(home.resolve(".sxg-dev"), InstantSource.system()).issue("example.org");
    SigningKey key = who.key();
    CertChain chain = who.chain();
    Path source = site.source;
    Path output = site.out;

    SiteSigner signer = SiteSigner.builder().key(key, chain).url("https://example.org/").build();
    SiteChanges changes = signer.sign(source, output);
    if (changes.count(SiteChanges.Action.REFUSED) > 0) {
      throw new IOException("not all signed: " + changes.files());
    }

    site.now = InstantSource.system().instant();
    assertEquals("x", site.text("a.js"));
  }

  @Test
  void plansWithoutWritingAndReportsProgress() throws IOException {
    AtomicInteger steps = new AtomicInteger();
    SigningListener listener =
        new SigningListener() {
          @Override
          public void step() {
            steps.incrementAndGet();
          }
        };
    SiteChanges plan = site.builder().listener(listener).build().plan(site.source, site.out);
    assertEquals(2, plan.count(SiteChanges.Action.SIGNED));
    assertEquals(2, steps.get());
    assertFalse(Files.exists(site.out));
  }

  @Test
  void aConfigAppliesOnTopAndABuiltSignerNeverChanges() throws IOException {
    Path config = Files.writeString(home.resolve("sxg.toml"), "version = 1\nclean-urls = true");
    SiteSigner.Builder builder = site.builder().config(config);
    SiteSigner signer = builder.build();
    builder.exclude("*.js").url("https://example.org/other/");
    signer.sign(site.source, site.out);
    assertEquals(Set.of("a.html", "a.js"), site.names());
    assertEquals("https://example.org/a", site.head("a.html").url());
  }

  @Test
  void withdrawsWithNoKeyAndRefusesWithReasons() throws IOException {
    site.sign();
    SigningListener logged = new SigningListener() {};
    assertEquals(
        SigningReasons.NO_EARLIER_VERSION,
        assertThrows(SxgException.class, () -> SiteSigner.withdrawEarlier(site.out, "a.js", logged))
            .reason());
    assertEquals(
        SigningReasons.SIGNED_SOURCE,
        assertThrows(
                SxgException.class,
                () -> site.builder().build().sign(site.out, home.resolve("again")))
            .reason());
    SiteSigner.withdraw(site.out, "a.js", logged);
    assertEquals(Set.of("a.html"), site.names());
  }

  @Test
  void aCosignatureEndsWithTheDocument() throws IOException {
    Instant end = site.now.plus(Duration.ofDays(1));
    site.put("security.txt", "Contact: mailto:a@example.org\nExpires: " + end + "\n").sign();
    Path both = home.resolve("both.sxg");
    try (var in = Files.newInputStream(site.exchange("security.txt"));
        var out = Files.newOutputStream(both)) {
      assertEquals(
          end,
          site.builder().build().cosign(in, site.siteVerifier(), Expect.anyUrl(), out).expires());
    }
    assertTrue(site.verify(both).isValid());
  }

  @Test
  void theScannerWritesTheLinkThatTheSignerDoes() throws IOException {
    site.sign();
    PreloadScanner.Assets assets =
        PreloadScanner.create()
            .scan(Files.readAllBytes(site.source.resolve("a.html")), "text/html", SiteFixture.URL);
    String integrity = site.head("a.js").headerIntegrity();
    assertEquals(List.of(SiteFixture.URL + "a.js"), assets.urls());
    assertEquals(
        site.head("a.html").headers().get("link"),
        assets.signedLink(url -> Optional.of(integrity)).orElseThrow());
  }
}
