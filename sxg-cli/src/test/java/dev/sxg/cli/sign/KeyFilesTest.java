package dev.sxg.cli.sign;

import static dev.sxg.cli.sign.Site.assertRefused;
import static dev.sxg.cli.sign.Site.assertSays;

import dev.sxg.cert.Certificates;
import dev.sxg.report.Reason;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keys and certificates reach the commands as secret stores hand them out. */
class KeyFilesTest {
  private static final String SIGN =
      "sign site --url https://example.org/ --ocsp ca/ocsp.der -o out --key ";

  @TempDir Path home;
  private Site site;
  private String both;

  @BeforeEach
  void issue() throws IOException {
    site = new Site(home).put("a.txt", "A");
    site.run("dev-cert example.org -o ca").succeeded();
    both =
        Files.readString(home.resolve("ca/key.pem"))
            + Files.readString(home.resolve("ca/cert.pem"));
  }

  @Test
  void aKeyAndItsChainAreReadFromOnePipe() {
    site.cli().stdin(both).run((SIGN + "-").split(" ", -1)).succeeded();
    site.run("verify out --offline --trust ca/root.pem").succeeded();
  }

  @Test
  void aDamagedCertificateBesideTheKeyIsNamed() throws IOException {
    Files.writeString(home.resolve("cut.pem"), both.substring(0, both.length() - 100));
    assertSays(site.run(SIGN + "cut.pem").exitedWith(2), "in cut.pem is damaged");
  }

  @Test
  void aPreviousCertificateMayBeInALockedStore() throws IOException, GeneralSecurityException {
    site.run(SIGN + "ca/key.pem --cert ca/cert.pem").succeeded();
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    store.setCertificateEntry("old", Certificates.read(home.resolve("ca/cert.pem")).get(0));
    try (OutputStream out = Files.newOutputStream(home.resolve("old.p12"))) {
      store.store(out, "secret".toCharArray());
    }
    String renew = "renew out --dev --previous-cert old.p12";
    Run locked = site.run(renew);
    assertRefused(locked, Reason.KEY_PASSPHRASE);
    assertSays(locked, "--passphrase-file or SXG_PASSPHRASE");
    assertSays(
        site.cli().env("SXG_PASSPHRASE", "secret").run(renew.split(" ", -1)).succeeded(),
        "1 renewed");
  }
}
