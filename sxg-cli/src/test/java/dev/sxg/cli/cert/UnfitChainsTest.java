package dev.sxg.cli.cert;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cli.Cli;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands that take a chain refuse what a verifier would, in chains that openssl made. */
class UnfitChainsTest {
  private static final String NEW =
      "req -x509 -config empty.cnf -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes ";
  private static final String HOST = "subjectAltName=DNS:example.org";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "-days 90 -addext extendedKeyUsage=emailProtection, " + HOST + ", cert.usage",
    "-days 90, keyUsage=digitalSignature, cert.host",
    "-days 1, " + HOST + ", cert.issuer-expired",
    "-days 90 -addext nameConstraints=permitted;DNS:example.net, " + HOST + ", cert.untrusted",
    "-days 90 -addext authorityInfoAccess=DER:3000, " + HOST + ", cert.syntax-for-browser"
  })
  void signChainAndDoctorRefuse(String issuer, String leaf, String code) throws IOException {
    Files.writeString(folder.resolve("empty.cnf"), "");
    Files.writeString(folder.resolve("page.html"), "<p>Hello");
    openssl(
        NEW + "-subj /CN=CA -keyout ca.key -out ca.pem -addext basicConstraints=CA:true " + issuer);
    openssl(
        NEW
            + "-subj /CN=example.org -keyout key.pem -out leaf.pem -CA ca.pem -CAkey ca.key -days 30"
            + " -addext 1.3.6.1.4.1.11129.2.1.22=ASN1:NULL -addext "
            + leaf);
    Files.writeString(
        folder.resolve("chain.pem"),
        Files.readString(folder.resolve("leaf.pem")) + Files.readString(folder.resolve("ca.pem")));
    for (String line :
        List.of(
            "doctor --offline",
            "chain -o out",
            "sign page.html --url https://example.org/ --cert-url https://example.org/c --key key.pem -o out")) {
      Run run =
          Cli.in(folder)
              .at(Instant.now().plus(Duration.ofDays(2)))
              .run((line + " --cert chain.pem").split(" "))
              .exitedWith(1);
      assertTrue(
          (run.out() + run.err())
              .lines()
              .anyMatch(said -> said.contains(code) && !said.contains("passed")),
          () -> line + run.out() + run.err());
      assertFalse(Files.exists(folder.resolve("out")));
    }
  }

  private void openssl(String arguments) {
    List<String> command = new ArrayList<>(List.of(Needs.program("openssl")));
    command.addAll(List.of(arguments.split(" ", -1)));
    Run.in(folder, command.toArray(String[]::new)).succeeded();
  }
}
