package dev.sxg.cli.sign;

import static dev.sxg.cli.sign.Site.assertRefused;
import static dev.sxg.cli.sign.Site.assertSays;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.cli.Cli;
import dev.sxg.report.Reason;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RenewTest {

  @TempDir Path home;
  private Site site;

  @BeforeEach
  void signed() throws IOException {
    site = new Site(home).put("a.html", "A").put("b.js", "B".repeat(40_000));
    site.sign("--lifetime-for", "*.js=1d").succeeded();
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
  void flagsReachTheRenewalAndItsCountsArePrinted() throws IOException {
    assertRefused(site.renew("--lifetime", "8d"), Reason.SIGNATURE_LIFETIME);
    assertSays(site.renew("--within", "86399").succeeded(), "2 unchanged");
    assertSays(site.renew("--within", "1d").succeeded(), "1 renewed");
    site.renew("--lifetime", "2h", "--cert-url", "https://cdn.example/2").succeeded();
    assertEquals(site.now.plusSeconds(7200), site.head("a.html").expires());
    assertEquals(
        "https://cdn.example/2", site.head("a.html").signatures().get(0).certUrl().orElseThrow());
    Files.writeString(site.exchange("junk"), "junk");
    Run run = site.renew();
    assertRefused(run, Reason.EXCHANGE_MAGIC);
    assertSays(run, "2 renewed, 1 refused");
    assertSays(site.sign("-v").succeeded(), "signed a.html: ");
  }

  @Test
  void previousCertNamesACertificateOrAKey() throws IOException {
    DevCa.open(home.resolve("new"), InstantSource.fixed(site.now)).issue("example.org");
    String renew = "renew out --key new/key.pem --cert new/cert.cbor";
    assertRefused(site.run(renew), Reason.EXCHANGE_NOT_OWN);
    assertSays(site.run(renew + " --previous-cert .sxg-dev/cert.pem").succeeded(), "2 renewed");

    Keys.write(Keys.generateEd25519(), home.resolve("old.pem"));
    Keys.write(Keys.generateEd25519(), home.resolve("new.pem"));
    site.run("sign site --url https://example.org/ --key old.pem -o ed").succeeded();
    assertSays(site.run("renew ed --key new.pem --previous-cert old.pem").succeeded(), "2 renewed");
  }

  @Test
  void aWrongFolderIsNamedAndNotWrittenTo() {
    assertSays(site.run("renew site --dev").exitedWith(2), "holds no .sxg file");
    assertSays(site.run("renew gone --dev").exitedWith(2), "no such file");
    assertSays(Cli.in(site.source).run("renew", "../out", "--dev").exitedWith(2), "no .sxg-dev");
    assertFalse(Files.exists(site.source.resolve(".sxg-lock")));
  }

  @Test
  void aSignatureThatIsNotValidYetIsRenewed() throws IOException {
    for (String flag : new String[] {"-v", "--inline-chain"}) {
      site.renew(flag, "--lifetime", "7d", "--date", site.now.plusSeconds(5 * 86_400).toString())
          .succeeded();
      assertFalse(site.verify(site.exchange("a.html")).isValid());
      assertSays(site.renew("--within", "4d").succeeded(), "2 renewed");
      assertTrue(site.verify(site.exchange("a.html")).isValid());
    }
  }

  @Test
  void anInlineChainIsSummedUpAndTakesNoCertUrl() {
    assertSays(site.sign("--inline-chain").succeeded(), "OCSP holds until 2030-03-0");
    assertSays(site.renew("--within", "1h").succeeded(), "OCSP holds until 2030-03-0");
    assertSays(
        site.sign("--inline-chain", "--cert-url", "https://cdn.example/c").exitedWith(2),
        "cert-url");
    assertSays(
        site.renew("--inline-chain", "--cert-url", "https://cdn.example/c").exitedWith(2),
        "cert-url");
  }
}
