package dev.sxg.site;

import static dev.sxg.site.SiteFixture.assertSays;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.Keys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SecondRunTest {
  @TempDir Path home;
  private SiteFixture site;

  @BeforeEach
  void signed() throws IOException {
    site =
        new SiteFixture(home)
            .put("a.html", "<link rel=stylesheet href=s.css>A")
            .put("d/b.html", "B")
            .put("s.css", "p{}");
    site.sign();
    site.pass(Duration.ofMinutes(5));
  }

  @Test
  void aChangedAssetRewritesThePagesThatNameIt() throws IOException {
    site.put("s.css", "a{}");
    assertEquals(Set.of("a.html.sxg", "s.css.sxg"), rewritten());
    assertEquals(
        "<https://example.org/s.css>;rel=\"preload\";as=\"style\",<https://example.org/s.css>;rel=\"allowed-alt-sxg\";header-integrity=\""
            + site.head("s.css").headerIntegrity()
            + "\"",
        site.head("a.html").headers().get("link"));
    assertNull(site.head("s.css").headers().get("link"));
    assertEquals(
        Set.of("a.html.sxg"),
        site.exchangesTouchedBy(() -> site.sign(site.builder().preloads(false))));
    assertNull(site.head("a.html").headers().get("link"));
  }

  @Test
  void prunesWhatItMadeAndNothingElse() throws IOException {
    Files.copy(site.exchange("a.html"), site.exchange("copy"));
    Files.writeString(site.out.resolve("README"), "mine");
    Files.writeString(site.exchange("a.html"), "no longer what was made");
    Files.delete(site.source.resolve("a.html"));
    Files.delete(site.source.resolve("d/b.html"));
    assertEquals(
        Set.of(".sxg-state", "d/b.html.sxg"),
        site.touchedBy(() -> assertSays(site.sign(), "SKIPPED copy.sxg")));
    assertFalse(Files.exists(site.out.resolve("d")));
  }

  @Test
  void leavesAnotherPublishersExchangeInThePlaceOfItsOwn() throws IOException {
    site.signFile(
        site.builder().key(Keys.of(Keys.generateEd25519()), null).url("https://other.example/"),
        "a.html",
        site.exchange("d/b.html"));
    Files.delete(site.source.resolve("d/b.html"));
    assertEquals(Set.of(), rewritten());
  }

  @Test
  void aLostOrDamagedRecordCostsNoSignatureAndANewerOneIsRefused() throws IOException {
    Path state = site.out.resolve(".sxg-state");
    Files.delete(state);
    assertEquals(Set.of(".sxg-state"), site.touchedBy(() -> site.sign()));
    Files.writeString(state, "sxg-state 1\nchain ../../a 1\n");
    assertEquals(Set.of(".sxg-state"), site.touchedBy(() -> site.sign()));
    site.assertWarned("is damaged");
    Files.writeString(state, "\ufeff" + Files.readString(state).replace("\n", "\r\n"));
    Files.delete(site.source.resolve("d/b.html"));
    assertEquals(Set.of("d/b.html.sxg"), rewritten());
    Files.writeString(state, "sxg-state 2\n");
    for (SiteFixture.Step step : List.<SiteFixture.Step>of(site::sign, site::renew)) {
      String message = String.valueOf(assertThrows(IOException.class, step::run).getMessage());
      assertTrue(message.contains("newer sxg"), message);
    }
  }

  private Set<String> rewritten() throws IOException {
    return site.exchangesTouchedBy(site::sign);
  }
}
