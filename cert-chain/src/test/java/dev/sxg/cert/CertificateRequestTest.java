package dev.sxg.cert;

import static dev.sxg.cert.KeyLab.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.Oids;
import dev.sxg.report.Reason;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CertificateRequestTest {
  private static KeyLab lab;
  private static SigningKey key;

  @BeforeAll
  static void makeKey(@TempDir Path folder) throws IOException {
    lab = new KeyLab(folder);
    key = Keys.read(folder.resolve("key.pem"));
  }

  @Test
  void opensslVerifiesItAndIssuesACertificateWithTheExtension() throws IOException {
    X509Certificate issued =
        issue(
            "Example.COM.", "example.com", "*.example.com", "bücher.example", "192.0.2.1", "[::1]");
    assertEquals(key.publicKey(), issued.getPublicKey());
    assertEquals("CN=example.com", issued.getSubjectX500Principal().getName());
    assertArrayEquals(
        new byte[] {4, 2, 5, 0}, issued.getExtensionValue(Oids.CAN_SIGN_HTTP_EXCHANGES));
    assertEquals(Set.of(), issued.getCriticalExtensionOIDs());
    assertEquals(
        "DNS:example.com, DNS:*.example.com, DNS:xn--bcher-kva.example,"
            + " IP Address:192.0.2.1, IP Address:0:0:0:0:0:0:0:1",
        lab.pem("x509 -in issued.pem -noout -ext subjectAltName").lines().toList().get(1).strip());
  }

  @Test
  void aNameTooLongForTheSubjectLeavesItEmpty() throws IOException {
    String fits = "a".repeat(56) + ".example";
    assertEquals("CN=" + fits, issue(fits).getSubjectX500Principal().getName());
    X509Certificate issued = issue("a" + fits);
    assertEquals("", issued.getSubjectX500Principal().getName());
    assertEquals(Set.of("2.5.29.17"), issued.getCriticalExtensionOIDs());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "*",
        "https://example.com",
        "example.com:443",
        "example.com/a",
        "a..example",
        "a.*.example",
        "a b.example",
        "faß.example",
        "192.0.2.256"
      })
  void refusesWhatIsNotAHost(String host) {
    assertRefused(
        Reason.CERT_HOST, "not a host", () -> CertificateRequest.create(key, List.of(host)));
  }

  @Test
  void needsAHostAndAP256Key() {
    assertRefused(Reason.CERT_HOST, "no host", () -> CertificateRequest.create(key, List.of()));
    List<String> tooLong = List.of("a.".repeat(126) + "bc");
    assertRefused(Reason.CERT_HOST, "not a host", () -> CertificateRequest.create(key, tooLong));
    SigningKey ed = Keys.of(Keys.generateEd25519());
    assertRefused(
        Reason.KEY_TYPE, "Ed25519", () -> CertificateRequest.create(ed, List.of("a.example")));
  }

  private static X509Certificate issue(String... hosts) throws IOException {
    Files.writeString(
        lab.folder.resolve("csr.pem"), CertificateRequest.create(key, List.of(hosts)));
    Run verified = lab.openssl("req -verify -noout -in csr.pem");
    // Some versions exit with 0 either way.
    assertTrue((verified.out() + verified.err()).contains("verify OK"), verified.err());
    String command = "x509 -req -in csr.pem -CA cert.pem -CAkey key.pem -copy_extensions copy";
    return Certificates.read(lab.make("issued.pem", command)).get(0);
  }
}
