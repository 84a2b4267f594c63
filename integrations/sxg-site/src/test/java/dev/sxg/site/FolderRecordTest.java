package dev.sxg.site;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.core.ExchangeHead;
import dev.sxg.site.internal.folder.Layout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FolderRecordTest {
  private static final SigningListener QUIET = new SigningListener() {};

  @TempDir Path home;
  private SiteFixture site;
  private Path record;

  @BeforeEach
  void signed() throws IOException {
    site = new SiteFixture(home).put("a.js", "1");
    site.sign(builder());
    record = site.out.resolve(".sxg-state");
  }

  @Test
  void everyCutAndChangedByteIsNamedAndLeavesTheLifetime() throws IOException {
    byte[] whole = Files.readAllBytes(record);
    SiteSigner signer = site.builder().build();
    // The last byte is a line end, whose loss takes nothing.
    for (int at = whole.length - 5; at >= 0; at -= 7) {
      byte[] changed = whole.clone();
      changed[at] ^= 0x40;
      for (byte[] damaged : List.of(Arrays.copyOf(whole, at), changed)) {
        Files.write(record, damaged);
        site.warnings.clear();
        SiteChanges plan = signer.planRenewal(site.out);
        site.assertWarned(".sxg-state is damaged");
        assertEquals(site.now.plus(Duration.ofDays(1)), plan.earliestExpiry().orElseThrow());
      }
    }
  }

  @Test
  void damageCostsOnlyItsOwnLine() throws IOException {
    site.withdraw("a.js");
    Files.write(
        record,
        Files.readAllLines(record).stream().filter(line -> !line.startsWith("site")).toList());
    SiteFixture.assertSays(site.sign(builder().headers("X-New: 1")), "it was withdrawn");
    site.assertWarned("lines were added or removed");
    site.warnings.clear();
    Files.writeString(record, "\ufeff" + Files.readString(record).replace("\n", "\r\n") + "\r\n");
    site.sign(builder());
    assertEquals(List.of(), site.warnings);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 100_000})
  void noInterruptedRunHidesAVersion(int size) throws IOException {
    List<ExchangeHead> earlier = new ArrayList<>(List.of(site.head("a.js")));
    for (String digit : List.of("2", "3")) {
      signAndDie(digit.repeat(size));
      earlier.add(site.head("a.js"));
    }
    // Only the journal knows the last one now.
    Files.delete(site.exchange("a.js"));
    site.put("a.js", "4").sign(builder());
    assertEquals(3, earlier.stream().map(ExchangeHead::version).distinct().count());
    SiteSigner.withdrawEarlier(site.out, "a.js", QUIET);
    for (ExchangeHead head : earlier) {
      assertTrue(site.validity(head).isWithdrawn());
    }
    assertFalse(site.validity(site.head("a.js")).isWithdrawn());
    assertFalse(Files.exists(site.out.resolve(".sxg-journal")));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theVersionOnDiskIsTheCurrentOneAfterAnInterruption(boolean published) throws IOException {
    site.put("a.js", "2").sign(builder());
    byte[] second = Files.readAllBytes(site.exchange("a.js"));
    signAndDie("3");
    if (!published) {
      Files.write(site.exchange("a.js"), second);
    }
    SiteFixture.assertCounts(
        SiteSigner.withdrawEarlier(site.out, "a.js", QUIET),
        SiteChanges.Action.WITHDRAWN,
        published ? 2 : 1);
    assertFalse(site.validity(site.head("a.js")).isWithdrawn());
    site.sign(builder());
    assertEquals("3", site.text("a.js"));
  }

  @Test
  void aLostRecordLearnsTheVersionThatIsReplaced() throws IOException {
    ExchangeHead first = site.head("a.js");
    Files.delete(record);
    site.put("a.js", "2").sign(builder());
    SiteSigner.withdrawEarlier(site.out, "a.js", QUIET);
    assertTrue(site.validity(first).isWithdrawn());
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.js", "https://example.org/a.js", "https://example.org/a.js?v=1"})
  void aWithdrawalTakesAFilesOtherUrlsWithIt(String resource) throws IOException {
    String url = SiteFixture.URL + "a.js?v=1";
    String alias = Layout.aliasName("a.js", url);
    site.put("b.js", "1").sign(builder());
    site.signFile(site.builder().url(url), "a.js", site.exchange(alias));
    ExchangeHead head = site.head(alias);
    site.withdraw(resource);
    assertEquals(Set.of("b.js"), site.names());
    assertTrue(site.validity(head).isWithdrawn());

    String later = SiteFixture.URL + "%61.js?v=2";
    site.signFile(
        site.builder().url(later), "a.js", site.exchange(Layout.aliasName("a.js", later)));
    site.renew();
    assertEquals(Set.of("b.js"), site.names());
  }

  private SiteSigner.Builder builder() throws IOException {
    return site.builder().validityData(true).lifetime(Duration.ofDays(1));
  }

  /** Ends a run once its exchange is out. Like a killed run, it then writes nothing more. */
  private void signAndDie(String content) throws IOException {
    site.put("a.js", content);
    SiteSigner.Builder dying =
        builder()
            .listener(
                new SigningListener() {
                  @Override
                  public void step() {
                    throw new IllegalStateException("killed");
                  }
                });
    assertTrue(
        assertThrows(RuntimeException.class, () -> site.sign(dying)).toString().contains("killed"));
  }
}
