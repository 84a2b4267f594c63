package dev.sxg.site;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlainCopiesTest {
  @TempDir Path home;
  private SiteFixture site;

  @BeforeEach
  void signed() throws IOException {
    site = new SiteFixture(home).put("a.html", "A").put("d/b.js", "B".repeat(131_072));
    site.put("empty.txt", "").put(".env", "secret");
    sign();
  }

  @Test
  void copiesWhatWasSignedAndOnlyWhenItChanged() throws IOException {
    assertEquals(Set.of("a.html", "d/b.js", "empty.txt"), copies());
    assertEquals(-1, Files.mismatch(site.source.resolve("d/b.js"), site.out.resolve("d/b.js")));
    assertFalse(Files.isSameFile(site.source.resolve("a.html"), site.out.resolve("a.html")));
    assertEquals(Set.of(), site.touchedBy(this::sign));
    site.put("d/b.js", "B".repeat(131_073));
    assertEquals(
        Set.of(),
        site.touchedBy(() -> site.builder().withPlain(true).build().plan(site.source, site.out)));
    assertEquals(Set.of(".sxg-state", "d/b.js", "d/b.js.sxg"), site.touchedBy(this::sign));
    Files.writeString(site.out.resolve("a.html"), "X");
    assertEquals(Set.of("a.html"), site.touchedBy(this::sign));
  }

  @Test
  void aCopyGoesWithItsSourceOnWithdrawalAndWithTheOption() throws IOException {
    Files.delete(site.source.resolve("empty.txt"));
    site.put("empty.txt/now-a-folder.txt", "F");
    site.withdraw("a.html");
    assertFalse(Files.exists(site.out.resolve("a.html")));
    sign();
    site.renew();
    assertEquals(Set.of("d/b.js", "empty.txt/now-a-folder.txt"), copies());
    site.put("d/b.js", Files.readString(home.resolve(".sxg-dev/key.pem")));
    sign();
    assertEquals(Set.of("empty.txt/now-a-folder.txt"), copies());
    site.sign();
    assertEquals(Set.of(), copies());
  }

  @Test
  void neverTouchesAFileThatTheRecordDoesNotList() throws IOException {
    Path mine = Files.writeString(site.out.resolve("robots.txt"), "mine");
    site.put("robots.txt", "theirs");
    SiteFixture.assertSays(sign(), "robots.txt no plain copy");
    Files.delete(site.source.resolve("robots.txt"));
    sign();
    site.sign();
    assertEquals("mine", Files.readString(mine));
  }

  @Test
  void aSourceNamedLikeAnExchangeGetsNoCopy() throws IOException {
    site.put("a.html.sxg", "not one").put("other.SXG", "nor this");
    SiteFixture.assertSays(sign(), "other.SXG no plain copy");
    assertEquals("A", site.text("a.html"));
    assertEquals("not one", site.text("a.html.sxg"));
    SiteFixture.assertCounts(site.renew(), SiteChanges.Action.RENEWED, 5);
  }

  private SiteChanges sign() throws IOException {
    return site.sign(site.builder().withPlain(true));
  }

  private Set<String> copies() throws IOException {
    try (Stream<Path> files = Files.walk(site.out)) {
      return Set.copyOf(
          files
              .filter(Files::isRegularFile)
              .map(file -> site.out.relativize(file).toString())
              .filter(name -> !name.contains("sxg"))
              .toList());
    }
  }
}
