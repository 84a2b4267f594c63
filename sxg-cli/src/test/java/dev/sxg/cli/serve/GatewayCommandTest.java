package dev.sxg.cli.serve;

import static dev.sxg.testing.Eventually.await;
import static dev.sxg.testing.ScriptedServer.page;
import static dev.sxg.testing.ScriptedServer.write;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.Certificates;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.cli.Cli;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Expect;
import dev.sxg.report.Report;
import dev.sxg.testing.OpensslCa;
import dev.sxg.testing.Run;
import dev.sxg.testing.ScriptedServer;
import dev.sxg.testing.SoftHsm;
import dev.sxg.testing.Wire;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GatewayCommandTest {
  @TempDir Path folder;
  private ScriptedServer backend;

  @BeforeEach
  void startBackend() throws IOException {
    backend = new ScriptedServer();
    backend.always(page("hello"));
  }

  @AfterEach
  void stopBackend() throws IOException {
    backend.close();
  }

  private static void assertValid(ServerProcess gateway, TrustPolicy trust, Wire reply) {
    Report report =
        gateway.verifier(trust).verify(reply.body(), Expect.url("https://example.org/a"));
    assertTrue(report.isValid(), report::toString);
  }

  private static String certUrl(Wire reply) throws IOException {
    ExchangeHead head = ExchangeHead.read(new ByteArrayInputStream(reply.body()));
    return head.signatures().get(0).certUrl().orElseThrow();
  }

  @Test
  void signsUnderTheDevelopmentCaAndEndsItsRequestsOnSigterm() throws Exception {
    try (ServerProcess gateway =
            ServerProcess.start(Cli.in(folder), folder, backend.url(), "--dev");
        Socket idle = Wire.open(gateway.port(), "GET /idle", "Connection: keep-alive")) {
      assertEquals(200, Wire.readHead(idle.getInputStream()).status());
      assertValid(gateway, DevCa.readTrust(folder.resolve(".sxg-dev")), gateway.ask("/a"));
      assertEquals(200, Wire.get(gateway.adminPort(), "/health").status());

      backend.script(
          (request, out) -> {
            gateway.process().destroy();
            Thread.sleep(1500);
            write(out, page("late"));
          });
      assertEquals("late", gateway.get("/slow").text());
      assertTrue(gateway.process().waitFor(20, TimeUnit.SECONDS));
      assertEquals("", Files.readString(gateway.log()));
    }
  }

  @Test
  void signsWithAKeyInSoftHsmAndTakesUpARenewalWithOcspFromOpenssl() throws Exception {
    SoftHsm hsm = SoftHsm.create(folder);
    try (OpensslCa ca = new OpensslCa(folder)) {
      TrustPolicy trust = TrustPolicy.roots(Certificates.read(ca.root())).skipTransparency();
      Path cert = Files.copy(ca.issue("old"), folder.resolve("cert.pem"));
      String uri = hsm.importKey(ca.key("old"), "site");
      Files.delete(ca.key("old"));
      Cli cli = Cli.in(folder).env("SXG_PASSPHRASE", SoftHsm.PIN);
      hsm.environment().forEach(cli::env);
      try (ServerProcess gateway =
          ServerProcess.start(cli, folder, backend.url(), "--key", uri, "--cert", "cert.pem")) {
        Wire old = gateway.ask("/a");
        assertValid(gateway, trust, old);

        Files.writeString(cert, Files.readString(ca.issueWithKeyOf("old", "new")));
        await("the renewal", () -> !certUrl(gateway.ask("/a")).equals(certUrl(old)));
        assertValid(gateway, trust, gateway.ask("/a"));
        assertValid(gateway, trust, old);
      }
    }
  }

  @Test
  void takesUpANewKeyFileAndStopsAtARevocation() throws Exception {
    try (OpensslCa ca = new OpensslCa(folder)) {
      TrustPolicy trust = TrustPolicy.roots(Certificates.read(ca.root())).skipTransparency();
      Path cert = ca.issue("old");
      String[] options = {
        "--key", ca.key("old").toString(), "--cert", cert.toString(), "--ocsp-interval", "1s"
      };
      try (ServerProcess gateway =
          ServerProcess.start(Cli.in(folder), folder, backend.url(), options)) {
        assertValid(gateway, trust, gateway.ask("/a"));
        ca.revoke("old");
        await("the revocation", () -> Files.readString(gateway.log()).contains("ocsp.revoked"));
        assertEquals("hello", gateway.ask("/a").text());

        Files.writeString(cert, Files.readString(ca.issue("new")));
        await("the warning", () -> Files.readString(gateway.log()).contains("key.mismatch"));
        Files.writeString(ca.key("old"), Files.readString(ca.key("new")));
        await("the renewal", () -> gateway.ask("/a").isExchange());
        assertValid(gateway, trust, gateway.ask("/a"));
      }
    }
  }

  @Test
  void signsWithAPemChainAndAnAnswerInAFile() throws Exception {
    Cli.in(folder).run("dev-cert", "example.org", "-o", "certs").succeeded();
    // Away from its CA, which would answer.
    Files.copy(folder.resolve("certs/cert.pem"), folder.resolve("cert.pem"));
    String[] options = {"--key", "certs/key.pem", "--cert", "cert.pem", "--ocsp", "certs/ocsp.der"};
    try (ServerProcess gateway =
        ServerProcess.start(Cli.in(folder), folder, backend.url(), options)) {
      assertValid(gateway, DevCa.readTrust(folder.resolve("certs")), gateway.ask("/a"));
    }
  }

  @Test
  void explainsWhatStopsItFromStarting() throws IOException {
    String site = "--url https://example.org --sign /** ";
    refuses(2, "--sign", "--dev --url https://example.org");
    refuses(2, "no key", site.strip());
    refuses(2, "must be https", "--dev --url http://example.org --sign /**");
    refuses(2, "no }", "--dev --url https://example.org --sign /{a");
    refuses(2, "7 days", site + "--dev --lifetime 8d");
    refuses(2, "missing.txt", site + "--dev --withdrawn missing.txt");
    refuses(2, "can't listen", site + "--dev --listen " + backend.url().replace("http://", ""));
    String files = "--key .sxg-dev/key.pem --cert .sxg-dev/cert.cbor";
    refuses(1, "cert.host", "--url https://other.example --sign /** " + files);
    Keys.write(Keys.generateP256(), folder.resolve("other.pem"));
    refuses(1, "key.mismatch", site + "--key other.pem --cert .sxg-dev/cert.cbor");
  }

  private void refuses(int exitCode, String message, String options) {
    String line = "gateway --backend " + backend.url() + " " + options;
    Run run = Cli.in(folder).run(line.split(" ")).exitedWith(exitCode);
    assertTrue(run.err().contains(message), run::err);
  }
}
