package dev.sxg.site;

import static dev.sxg.site.SiteFixture.assertSays;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Expect;
import dev.sxg.core.ValidityData;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PublishedValidityTest {
  @TempDir Path home;
  private SiteFixture site;
  private ExchangeHead first;
  private byte[] held;

  @BeforeEach
  void signed() throws IOException {
    site =
        new SiteFixture(home)
            .put("d/index.html", "<link rel=stylesheet href=../s.css>")
            .put("s.css", "p{}");
    site.sign(site.builder().validityData(true));
    first = site.head("d/index.html");
    held = Files.readAllBytes(site.exchange("d/index.html"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHolderRefreshesAnExpiredCopyAfterRenewal(boolean recordLost) throws IOException {
    if (recordLost) {
      Files.delete(site.out.resolve(".sxg-state"));
    }
    site.pass(Duration.ofDays(8));
    site.renew();
    assertFalse(site.validity(first).hasUpdate());
    assertTrue(site.verifier().verify(refreshed(), Expect.url(SiteFixture.URL + "d/")).isValid());
  }

  @Test
  void aSupersededVersionGetsAnUpdateButNoLongerLife() throws IOException {
    site.pass(Duration.ofDays(1));
    site.put("d/index.html", "new").sign();
    site.renew();
    ValidityData data = site.validity(first);
    assertFalse(data.isWithdrawn());
    assertEquals(Files.size(site.exchange("d/index.html")), data.updateSize().orElseThrow());
    assertEquals(first.signatures().toString(), data.signatures().toString());
    assertFalse(site.validity(site.head("d/index.html")).hasUpdate());

    site.pass(Duration.ofDays(15));
    site.renew();
    assertThrows(IOException.class, () -> site.validity(first));
  }

  @Test
  void aVersionThatComesBackIsCurrentAgain() throws IOException {
    site.put("s.css", "a{}").sign();
    site.put("s.css", "p{}").sign();
    assertFalse(site.validity(first).hasUpdate());
  }

  @ParameterizedTest
  @ValueSource(strings = {"d/index.html", "/d/", "d/index.html.sxg", "https://EXAMPLE.org/d/"})
  void withdrawsByPathOrUrl(String resource) throws IOException {
    site.withdraw(resource);
    assertEquals(Set.of("s.css"), site.names());
    assertTrue(site.validity(first).isWithdrawn());
    assertEquals(
        Reason.VALIDITY_WITHDRAWN, assertThrows(SxgException.class, this::refreshed).reason());
  }

  @Test
  void onlyNewContentRevivesAWithdrawnPage() throws IOException {
    site.withdraw("d/index.html");
    assertSays(site.sign(site.builder().force(true)), "SKIPPED d/index.html it was withdrawn");
    site.put("s.css", "a{}").sign();
    assertEquals(Set.of("s.css"), site.names());

    Files.delete(site.out.resolve(".sxg-state"));
    Files.createDirectories(site.out.resolve("d"));
    Files.write(site.exchange("d/index.html"), held);
    site.renew();
    site.put("s.css", "p{}").sign();
    assertEquals(Set.of("s.css"), site.names());

    site.pass(Duration.ofDays(30));
    site.put("d/index.html", "corrected").sign();
    assertEquals("corrected", site.text("d/index.html"));
    assertTrue(site.validity(first).isWithdrawn());
  }

  private byte[] refreshed() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    site.verifier()
        .refresh(
            new ByteArrayInputStream(held),
            Expect.anyUrl(),
            SignedFolder.open(site.out).validity(),
            out);
    return out.toByteArray();
  }
}
