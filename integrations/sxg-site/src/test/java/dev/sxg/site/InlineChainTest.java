package dev.sxg.site;

import static dev.sxg.site.SiteFixture.assertCounts;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import dev.sxg.site.SiteChanges.Action;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InlineChainTest {
  @TempDir Path home;
  private SiteFixture site;

  @BeforeEach
  void signed() throws IOException {
    site = new SiteFixture(home).put("a.html", "A").put("b.js", "B");
    site.sign(inline());
  }

  @Test
  void signsAgainOnlyThoseWhoseAnswerIsHalfSpent() throws IOException {
    Instant midpoint = carried("a.html").ocsp().orElseThrow().midpoint();
    assertFalse(Files.exists(site.out.resolve(".well-known")));
    site.pass(Duration.ofDays(1));
    site.sign(inline().force(true));
    site.now = midpoint.minusSeconds(1);
    site.put("c.css", "C");
    SiteChanges kept = site.sign(inline());
    assertCounts(kept, Action.UNCHANGED, 2);
    assertHolds(kept);

    site.now = midpoint;
    SiteChanges all = site.sign(inline());
    assertCounts(all, Action.SIGNED, 3);
    SiteFixture.assertSays(all, "c.css its OCSP answer is past half its life");
    assertHolds(all);
    assertCounts(site.sign(inline()), Action.UNCHANGED, 3);
  }

  @Test
  void renewalKeepsItInlineAndFresh() throws IOException {
    SiteChanges kept = site.renew(site.builder().renewWithin(Duration.ofDays(1)));
    assertCounts(kept, Action.UNCHANGED, 2);
    assertHolds(kept);
    site.pass(Duration.ofDays(4));
    SiteChanges renewed = site.renew(site.builder().renewWithin(Duration.ofDays(1)));
    assertCounts(renewed, Action.RENEWED, 2);
    assertHolds(renewed);

    CertChain old = carried("a.html");
    site.pass(Duration.ofDays(100));
    assertHolds(site.renew(site.builder().renewWithin(Duration.ofDays(1))));
    assertNotEquals(old.leaf(), carried("a.html").leaf());
    assertFalse(Files.exists(site.out.resolve(".well-known")));
  }

  @Test
  void theCarriedAnswerServesWhileTheResponderIsDown() throws IOException {
    site.pass(Duration.ofDays(1));
    SiteSigner.Builder cutOff =
        inline()
            .responder(
                (url, request) -> {
                  throw new IOException("down");
                });
    site.put("a.html", "changed");
    assertHolds(site.sign(cutOff));
    assertEquals(List.of(), site.warnings);
    assertHolds(site.renew(cutOff));
    site.assertWarned("keeping the OCSP answer");
  }

  @Test
  void theChoiceCanBeChangedEitherWay() throws IOException {
    assertCounts(site.sign(), Action.SIGNED, 2);
    assertFalse(site.head("a.html").signatures().get(0).carriesChain());
    assertHolds(site.renew(inline().renewWithin(Duration.ofDays(1))));
    site.sign();
    assertHolds(site.sign(inline()));
    assertThrows(IllegalArgumentException.class, inline().certUrl("https://cdn.example/c")::build);
  }

  private SiteSigner.Builder inline() throws IOException {
    SiteSigner.Builder builder = site.builder().inlineChain(true);
    DevCa.Identity who =
        DevCa.open(home.resolve(".sxg-dev"), InstantSource.fixed(site.now)).issue("example.org");
    // As from a real CA, the certificate's file has no OCSP answer.
    return builder.key(who.key(), CertChain.read(home.resolve(".sxg-dev/cert.pem")));
  }

  private CertChain carried(String name) throws IOException {
    return site.head(name).signatures().get(0).carriedChain().orElseThrow();
  }

  private void assertHolds(SiteChanges changes) throws IOException {
    List<Instant> ends = new ArrayList<>();
    for (String name : site.names()) {
      assertTrue(site.verify(site.exchange(name)).isValid());
      ends.add(carried(name).ocsp().orElseThrow().nextUpdate());
    }
    assertEquals(Collections.min(ends), changes.ocspUntil().orElseThrow());
  }
}
