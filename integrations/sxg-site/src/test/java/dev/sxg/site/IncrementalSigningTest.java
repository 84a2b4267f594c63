package dev.sxg.site;

import static dev.sxg.site.SiteFixture.assertSays;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.Keys;
import dev.sxg.core.Serving;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IncrementalSigningTest {
  private static final Set<String> ALL = Set.of("a.html.sxg", "d/b.html.sxg", "s.css.sxg");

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

  @ParameterizedTest
  @ValueSource(ints = {1, 2_000_000})
  void oneChangedPageRewritesOnlyItsExchangeEvenWithItsSizeAndTimeKept(int size)
      throws IOException {
    site.put("d/b.html", "B".repeat(size)).sign();
    assertEquals(Set.of(), rewritten());
    FileTime time = Files.getLastModifiedTime(site.source.resolve("d/b.html"));
    String edited = "B".repeat(size - 1) + "C";
    site.put("d/b.html", edited);
    Files.setLastModifiedTime(site.source.resolve("d/b.html"), time);
    assertEquals(Set.of("d/b.html.sxg"), rewritten());
    assertEquals(edited, site.text("d/b.html"));
    site.put("d/b.html", "B".repeat(size - 1));
    assertEquals(Set.of("d/b.html.sxg"), rewritten());
  }

  @Test
  void anAssetThatCannotBePreloadedIsDroppedAlone() throws IOException {
    site.put("big.js", new byte[8_000_000]).put("empty.js", "").put("linked.js", "x");
    site.put(
        "a.html",
        "<script src=big.js></script><script src=empty.js></script><script src=linked.js></script><script src=gone.js></script><script src=//cdn.example/s.css></script><link rel=preload as=fetch href=d/b.html><link rel=stylesheet href='https://example.org/s.css'>");
    site.sign(site.builder().headersFor("linked.js", "Link: <https://example.org/x>;rel=next"));
    String link = site.head("a.html").headers().get("link");
    assertEquals(
        "<https://example.org/s.css><https://example.org/s.css>", link.replaceAll(";[^<]*", ""));
  }

  @Test
  void signsAgainFromHalfItsLifeAndWhenTheClockWentBack() throws IOException {
    site.now = SiteFixture.START.plus(Duration.ofHours(7 * 24 - 1).dividedBy(2)).minusSeconds(1);
    assertEquals(Set.of(), rewritten());
    site.pass(Duration.ofSeconds(1));
    assertEquals(ALL, rewritten());
    site.pass(Duration.ofHours(-2));
    assertEquals(ALL, rewritten());
  }

  @Test
  void repairsWhatIsMissingOrDamagedAnywhere() throws IOException {
    Path file = site.exchange("d/b.html");
    Files.delete(file);
    assertEquals(Set.of("d/b.html.sxg"), rewritten());
    for (String place : List.of("sxg1", "sig=*ME", "expires=", "text/html", "B")) {
      String bytes = Files.readString(file, ISO_8859_1);
      int at = place.equals("B") ? bytes.length() - 1 : bytes.indexOf(place) + place.length() + 9;
      SiteFixture.flipByte(file, bytes.length() - at);
      assertEquals(Set.of("d/b.html.sxg"), rewritten(), place);
      assertEquals("B", site.text("d/b.html"));
    }
    Files.writeString(file, "more", StandardOpenOption.APPEND);
    assertEquals(Set.of("d/b.html.sxg"), rewritten());
    try (Stream<Path> chains = Files.list(site.out.resolve(Serving.CHAINS_PATH))) {
      Files.writeString(chains.findAny().orElseThrow(), "junk");
    }
    assertEquals(Set.of(), rewritten());
    assertEquals("B", site.text("d/b.html"));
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
    Files.writeString(state, "sxg-state 3\n");
    for (SiteFixture.Step step : List.<SiteFixture.Step>of(site::sign, site::renew)) {
      String message = String.valueOf(assertThrows(IOException.class, step::run).getMessage());
      assertTrue(message.contains("newer sxg"), message);
    }
  }

  private Set<String> rewritten() throws IOException {
    return site.exchangesTouchedBy(site::sign);
  }
}
