package dev.sxg.cli.securitytxt;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cli.Cli;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLSocketFactory;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SecurityTxtUrlTest {
  private static final String FILE =
      "Contact: mailto:security@example.org\nExpires: 2026-09-30T00:00:00Z\n";
  private static final String TRUSTING = " --trust root.pem --timeout 2m";

  private final MockWebServer server = new MockWebServer();
  @TempDir Path folder;
  private String site;
  private SSLSocketFactory tls;

  @BeforeEach
  void start() throws IOException {
    HeldCertificate held =
        new HeldCertificate.Builder()
            .addSubjectAlternativeName("127.0.0.1")
            .addSubjectAlternativeName("127.0.0.2")
            .build();
    Files.writeString(folder.resolve("root.pem"), held.certificatePem());
    tls = new HandshakeCertificates.Builder().heldCertificate(held).build().sslSocketFactory();
    server.useHttps(tls);
    server.start(InetAddress.getByName("127.0.0.1"), 0);
    site = "https://127.0.0.1:" + server.getPort();
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private static MockResponse.Builder text(String body) {
    return new MockResponse.Builder()
        .setHeader("Content-Type", "text/plain; charset=utf-8")
        .body(body);
  }

  private void expect(int exitCode, String part, String arguments) {
    Run run =
        Cli.in(folder)
            .at(Instant.parse("2026-01-15T12:00:00Z"))
            .run(("securitytxt check " + site + arguments).split(" "));
    assertTrue(run.exitedWith(exitCode).out().contains(part), run.out());
  }

  @Test
  void aSiteIsAskedForItsWellKnownFile() throws InterruptedException {
    server.enqueue(text("Canonical: " + site + "/.well-known/security.txt\n" + FILE).build());
    expect(0, ": valid", TRUSTING + " --strict");
    assertEquals("/.well-known/security.txt", server.takeRequest().getTarget());
  }

  @Test
  void redirectsAndHeadersReachTheChecker() {
    server.enqueue(text("").code(301).setHeader("Location", "/.well-known/security.txt").build());
    server.enqueue(text(FILE).build());
    expect(0, "redirect.followed", "/security.txt" + TRUSTING);
    server.enqueue(text(FILE).setHeader("Content-Type", "text/html").build());
    expect(1, "http.media-type", TRUSTING);
    server.enqueue(text(FILE).build());
    expect(1, "RFC 5322", "/.well-known/canary.txt" + TRUSTING);
  }

  @Test
  void aRedirectToAnotherPrivateHostNeedsAFlag() throws IOException {
    try (MockWebServer other = new MockWebServer()) {
      other.useHttps(tls);
      try {
        other.start(InetAddress.getByName("127.0.0.2"), 0);
      } catch (BindException e) {
        Assumptions.abort("this system has only one loopback address");
      }
      other.enqueue(text(FILE).build());
      String target = "https://127.0.0.2:" + other.getPort() + "/security.txt";
      MockResponse redirect = text("").code(302).setHeader("Location", target).build();
      server.enqueue(redirect);
      expect(3, "--allow-private", TRUSTING);
      assertEquals(0, other.getRequestCount());
      server.enqueue(redirect);
      expect(0, "redirect.other-host", TRUSTING + " --allow-private");
    }
  }

  @Test
  void aLargeBodyIsRefused() {
    server.enqueue(text("#".repeat(100_000)).build());
    expect(1, "limit.size", TRUSTING);
  }

  @Test
  void anUntrustedServerIsUndetermined() {
    server.enqueue(text(FILE).build());
    expect(3, "\"verdict\":\"undetermined\"", " --json --strict");
    expect(3, "is not trusted (--trust", "");
  }

  @Test
  void aServerThatNeverFinishesIsUndetermined() {
    server.enqueue(text(FILE.repeat(400)).throttleBody(1, 50, TimeUnit.MILLISECONDS).build());
    expect(3, "no whole answer came in time", " --trust root.pem --timeout 1s");
  }
}
