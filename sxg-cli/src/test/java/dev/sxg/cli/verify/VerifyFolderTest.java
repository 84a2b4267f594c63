package dev.sxg.cli.verify;

import static dev.sxg.cli.verify.Publisher.SITE;
import static dev.sxg.cli.verify.Publisher.failures;
import static dev.sxg.cli.verify.Publisher.page;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Signer;
import dev.sxg.core.ValidityData;
import dev.sxg.core.internal.format.WellKnown;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerifyFolderTest {
  private Publisher publisher;
  private Signer signer;

  @BeforeEach
  void sign(@TempDir Path folder) throws IOException {
    publisher = new Publisher(folder);
    signer = publisher.siteSigner().build();
    publisher.write("out/index.html.sxg", signer.sign(page(SITE, "home")));
    Signer brief = signer.withLifetime(Duration.ofHours(1));
    publisher.write("out/a/b c%.html.sxg", brief.sign(page(SITE + "a/b%20c%25.html", "b")));
  }

  @Test
  void aForgottenDevFlagIsPointedOut() {
    Run run = publisher.sxg("verify out --offline").exitedWith(1);
    assertTrue(run.out().contains("cert.untrusted") && run.err().contains("give --dev"), run::err);
    assertEquals("", publisher.sxg("verify out --offline --dev --at +8d").exitedWith(1).err());
  }

  @Test
  void summarisesAValidSite() {
    assertEquals(
        List.of(
            "valid  out  (2 exchanges: 2 valid)",
            "  earliest expiry 2030-01-10T13:00:00Z (signature)"),
        publisher.sxg("verify out --dev --offline").succeeded().out().lines().toList());
    String skipped = publisher.sxg("verify out --dev --offline --skip-ct").succeeded().out();
    assertEquals(1, skipped.lines().filter(line -> line.contains("skipped sct.policy")).count());
  }

  @Test
  void namesTheOcspAnswerWhenThatLapsesFirst() throws IOException {
    Signer late =
        publisher
            .siteSigner()
            .clock(() -> Publisher.NOW.plus(Duration.ofDays(3)))
            .lifetime(Duration.ofDays(7))
            .build();
    publisher.write("out/late/a.sxg", late.sign(page(SITE + "late/a", "a")));
    Run run = publisher.sxg("verify out/late/a.sxg --dev --offline --at +3d").succeeded();
    String lapse = publisher.chain().ocsp().orElseThrow().nextUpdate().toString();
    assertTrue(run.out().contains("expires " + lapse + " (OCSP answer)"), run.out());
  }

  @Test
  void findsTheChainForAPartOfTheSite() {
    publisher.cli().run("verify", "out/a/b c%.html.sxg", "--dev", "--offline").succeeded();
    publisher.sxg("verify out/a --dev --offline --url " + SITE + "a").succeeded();
  }

  @Test
  void printsInTheOrderOfTheFiles() throws IOException {
    List<String> expected = new ArrayList<>();
    for (int i = 10; i < 50; i++) {
      String text = "x".repeat(i % 7 == 0 ? 400_000 : 1);
      publisher.write("out/z/" + i + ".sxg", signer.sign(page(SITE + "z/" + i, text)));
      expected.add(SITE + "z/" + i);
    }
    Run run = publisher.sxg("verify out --dev --offline --json").succeeded();
    assertEquals(expected, run.out().lines().skip(2).map(line -> line.split("\"", -1)[7]).toList());
    assertTrue(run.err().contains("42 exchanges: 42 valid"));
  }

  @Test
  void exitsWithTheWorstVerdict() throws IOException {
    Signer elsewhere = publisher.signer().certUrl(SITE + "missing").build();
    publisher.write("out/z.sxg", elsewhere.sign(page(SITE + "z", "z")));
    publisher.sxg("verify out --dev --offline").exitedWith(3);
    publisher.write("out/junk.sxg", new byte[100]);
    String text = publisher.sxg("verify out --dev --offline").exitedWith(1).out();
    assertTrue(text.contains("invalid  out  (4 exchanges: 2 valid, 1 invalid, 1 undetermined)"));
    assertTrue(text.contains("junk.sxg") && text.contains("exchange.magic"), text);
  }

  @Test
  void holdsEachFileToItsPlaceUnderTheBase() throws IOException {
    publisher.write("out/clean.html.sxg", signer.sign(page(SITE + "clean", "clean")));
    publisher.sxg("verify out --dev --offline --url " + SITE).succeeded();
    Run other = publisher.sxg("verify out --dev --offline --json --url " + SITE + "blog/");
    assertEquals(3, failures(other.exitedWith(1).out()).size());

    for (String wrong : List.of("", "a%2Fb", "a/b?c", "a/c")) {
      publisher.write("out/a/b.sxg", signer.sign(page(SITE + wrong, "swapped")));
      Run swapped = publisher.sxg("verify out --dev --offline --json --url " + SITE).exitedWith(1);
      assertEquals(List.of("url.unexpected"), failures(swapped.out()));
    }
  }

  @Test
  void refusesAFolderWithNoExchange() throws IOException {
    Files.createDirectory(publisher.folder.resolve("empty"));
    Run run = publisher.sxg("verify empty --dev --json").exitedWith(1);
    assertEquals(List.of("folder.empty"), failures(run.out()));
  }

  @Test
  void readsTheFoldersOwnValidityDataOffline() throws IOException {
    Path home = publisher.folder.resolve("out/index.html.sxg");
    String data = "out/" + WellKnown.VALIDITY + ExchangeHead.read(home).version();
    String command = "verify out/index.html.sxg --dev --offline --check-withdrawn --json";
    publisher.write(data, ValidityData.noNews().encoded());
    publisher.sxg(command).succeeded();
    publisher.write(data, ValidityData.withdrawn().encoded());
    assertEquals(
        List.of("validity.withdrawn"), failures(publisher.sxg(command).exitedWith(1).out()));
  }

  @Test
  void givesEachCauseOnceWithACountAndExamples() throws IOException {
    for (int i = 0; i < 200; i++) {
      publisher.write("out/p" + i + ".sxg", signer.sign(page(SITE + "p" + i, "p")));
    }
    String text =
        publisher.sxg("verify out --dev --offline --at +9d --html report.html").exitedWith(1).out();
    assertEquals(
        List.of(
            "  failed  signature.expired (section 3.5) in 202 exchanges",
            "  failed  ocsp.expired (section 4) in 202 exchanges"),
        text.lines().filter(line -> line.startsWith("  failed")).toList());
    assertEquals(13, text.lines().count(), text);
    String html = Files.readString(publisher.folder.resolve("report.html"));
    assertEquals(3, Jsoup.parse(html).select("details").size());
    for (String report : List.of(text, html)) {
      assertTrue(report.contains("and 199 more") && report.contains("sxg renew"), report);
      assertFalse(report.contains("sxg chain"), report);
    }
    assertTrue(publisher.sxg("verify out --dev --offline --at +9d -v").out().contains("p199.sxg"));
  }
}
