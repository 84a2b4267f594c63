package dev.sxg.cert;

import static dev.sxg.cert.Chains.assertFails;
import static dev.sxg.cert.Chains.assertPasses;
import static dev.sxg.cert.Chains.assertRefused;
import static dev.sxg.cert.Chains.stapled;
import static dev.sxg.cert.Party.HOST;
import static dev.sxg.cert.Party.ISSUER;
import static dev.sxg.cert.Party.NOW;
import static dev.sxg.cert.Party.day;
import static dev.sxg.cert.Party.leaf;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DevCaTest {
  @TempDir Path folder;

  private DevCa open(Instant now) throws IOException {
    return DevCa.open(folder, InstantSource.fixed(now));
  }

  private CertChain issue(Instant now, String... hosts) throws IOException {
    return open(now).issue(hosts).chain();
  }

  private List<Check> check(CertChain chain, String host, Instant now) throws IOException {
    return DevCa.readTrust(folder).check(chain, host, now);
  }

  @Test
  void passesWithEveryCheckOn() throws IOException {
    DevCa ca = DevCa.create(InstantSource.fixed(NOW));
    DevCa.Identity identity = ca.issue(HOST);
    assertTrue(
        ca.trust().check(identity.chain(), HOST, NOW).stream()
            .allMatch(check -> check.status() == Check.Status.PASSED));
    assertPasses(ca.trust().check(identity.chain(), HOST, day(7).minusSeconds(600)));
    assertTrue(
        Signatures.sameKey(identity.key().publicKey(), identity.chain().leaf().getPublicKey()));
    assertFails(ca.trust().check(ca.revoke(identity.chain()), HOST, NOW), Reason.OCSP_REVOKED);
    assertPasses(ca.trust().check(ca.refresh(ca.revoke(identity.chain())), HOST, NOW));
    assertFails(
        DevCa.create(InstantSource.fixed(NOW)).trust().check(identity.chain(), HOST, NOW),
        Reason.CERT_UNTRUSTED,
        Reason.SCT_POLICY);
  }

  @Test
  void answersForItsOwnCertificatesAlone() throws IOException {
    InstantSource clock = InstantSource.fixed(NOW);
    DevCa ca = DevCa.create(clock);
    DevCa other = DevCa.create(clock);
    CertChain bare = CertChain.of(ca.issue(HOST).chain().certificates());
    assertPasses(ca.trust().check(Ocsp.staple(bare, ca.responder(), clock), HOST, NOW));
    assertRefused(Reason.OCSP_UNSUCCESSFUL, () -> Ocsp.staple(bare, other.responder(), clock));
    assertRefused(Reason.CERT_UNTRUSTED, () -> other.refresh(bare));
    assertArrayEquals(new byte[] {0x30, 3, 0x0a, 1, 1}, ca.responder().send("", new byte[9]));
  }

  @ParameterizedTest
  @CsvSource({
    "' Example.ORG. ', example.org",
    "*.example.org, *.example.org",
    "localhost, localhost",
    "a_b.example, a_b.example",
    "b\u00fccher.example, xn--bcher-kva.example",
    "*.B\u00dccher.example, *.xn--bcher-kva.example",
    "127.0.0.1, 127.0.0.1",
    "::1, [::1]",
    "[2001:DB8:0::1], [2001:db8::1]"
  })
  void takesHostsAsTyped(String typed, String host) throws IOException {
    CertChain chain = issue(NOW, typed, host);
    assertEquals(List.of(host), chain.hosts());
    assertPasses(check(chain, host.replace("*", "a"), NOW));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        ".",
        "*",
        "*.org",
        "a.*.org",
        "a*.example.org",
        "a..org",
        "a b.org",
        "https://a.org/",
        "a.org:443",
        "me@a.org",
        "1.2.3",
        "256.1.1.1",
        "01.2.3.4",
        "*.1.2.3",
        "10.0.0.0/8",
        "[::1]:443",
        "fa\u00df.example",
        "a\nb.org"
      })
  void refusesJunkForHosts(String junk) {
    assertRefused(Reason.CERT_HOST, () -> DevCa.create(InstantSource.fixed(NOW)).issue(junk));
  }

  @Test
  void keepsTheLimitsOfNames() throws IOException {
    String longest = ("a".repeat(63) + ".").repeat(3) + "a".repeat(61);
    assertPasses(check(issue(NOW, longest), longest, NOW));
    assertRefused(Reason.CERT_HOST, () -> issue(NOW, longest + "a"));
    assertRefused(Reason.CERT_HOST, () -> issue(NOW));
    String[] many =
        IntStream.range(0, 251)
            .mapToObj(i -> i + "a".repeat(50) + ".example")
            .toArray(String[]::new);
    assertRefused(Reason.CERT_HOST, () -> issue(NOW, many));
    assertPasses(check(issue(NOW, Arrays.copyOf(many, 250)), many[249], NOW));
  }

  @Test
  void writesItsFilesAndKeepsKeysPrivate() throws IOException {
    CertChain chain = issue(NOW, HOST);
    assertEquals(chain, CertChain.read(folder.resolve("cert.cbor")));
    assertEquals(
        chain,
        CertChain.read(folder.resolve("cert.pem"))
            .withOcsp(Files.readAllBytes(folder.resolve("ocsp.der"))));
    assertEquals(List.of(open(NOW).root()), Certificates.read(folder.resolve("root.pem")));
    assertTrue(
        Files.readAllLines(folder.resolve(".gitignore")).containsAll(List.of("/key.pem", "/ca")));
    int keys = 0;
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (Keys.looksPrivate(Files.readAllBytes(file))) {
          assertEquals(
              "rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
          keys++;
        }
      }
    }
    assertEquals(4, keys);
  }

  @Test
  void opensslAcceptsItsChainAndAnswer() throws IOException {
    String openssl = Needs.program("openssl");
    CertChain chain = issue(Instant.now(), HOST, "127.0.0.1");
    Files.writeString(
        folder.resolve("issuer.pem"), Certificates.toPem(chain.certificates().subList(1, 2)));
    Run.in(
            folder,
            openssl,
            "verify",
            "-x509_strict",
            "-purpose",
            "sslserver",
            "-verify_hostname",
            HOST,
            "-verify_ip",
            "127.0.0.1",
            "-CAfile",
            "root.pem",
            "-untrusted",
            "issuer.pem",
            "cert.pem")
        .succeeded();
    Run.in(
            folder,
            openssl,
            "ocsp",
            "-issuer",
            "issuer.pem",
            "-cert",
            "cert.pem",
            "-no_nonce",
            "-reqout",
            "request.der")
        .succeeded();
    Files.write(
        folder.resolve("reply.der"),
        open(Instant.now())
            .responder()
            .send("", Files.readAllBytes(folder.resolve("request.der"))));
    Files.write(
        folder.resolve("revoked.der"),
        open(Instant.now()).revoke(chain).ocsp().orElseThrow().encoded());
    Map.of("ocsp.der", "good", "reply.der", "good", "revoked.der", "revoked")
        .forEach(
            (answer, status) -> {
              Run run =
                  Run.in(
                          folder,
                          openssl,
                          "ocsp",
                          "-respin",
                          answer,
                          "-CAfile",
                          "root.pem",
                          "-verify_other",
                          "issuer.pem",
                          "-issuer",
                          "issuer.pem",
                          "-cert",
                          "cert.pem",
                          "-no_nonce")
                      .succeeded();
              assertTrue(
                  run.out().contains("cert.pem: " + status) && run.err().contains("verify OK"),
                  run.toString());
            });
  }

  @Test
  void reusesWhatItStoredWithoutItsKeys() throws IOException {
    CertChain first = issue(NOW, "*.example.org");
    Files.delete(folder.resolve("ca/issuer-key.pem"));
    assertEquals(first, issue(NOW.plus(Duration.ofHours(2)), HOST));
    assertPasses(check(first, HOST, NOW));
    assertThrows(FileSystemException.class, () -> issue(day(1), HOST));
  }

  @Test
  void staplesAnewAfterSomeHoursOrWhenTheClockGoesBack() throws IOException {
    CertChain first = issue(NOW, HOST);
    for (Instant time : List.of(NOW.plus(Duration.ofHours(3)), NOW, day(-1))) {
      CertChain later = issue(time, HOST);
      assertEquals(first.leaf(), later.leaf());
      assertPasses(check(later, HOST, time));
      assertPasses(check(later, HOST, time.plus(Duration.ofDays(7)).minusSeconds(600)));
      assertEquals(later, CertChain.read(folder.resolve("cert.cbor")));
    }
  }

  @Test
  void reissuesALeafThatWouldNotOutlastASignature() throws IOException {
    X509Certificate first = issue(NOW, HOST).leaf();
    Instant lastUse = X509.notAfter(first).minus(Duration.ofDays(7));
    assertEquals(first, issue(lastUse, HOST).leaf());
    assertNotEquals(first, issue(lastUse.plusSeconds(1), HOST).leaf());
  }

  @Test
  void oneRootAndOneKeyServeAnyDateAndHost() throws IOException {
    CertChain first = issue(NOW, HOST);
    byte[] logs = Files.readAllBytes(folder.resolve("ct-logs.json"));
    for (String date :
        List.of("1970-01-03", "2001-02-03", "2049-12-30", "2100-01-01", "9999-01-01")) {
      Instant time = Instant.parse(date + "T00:00:00Z");
      CertChain chain = issue(time, "example.net");
      assertPasses(check(chain, "example.net", time));
      assertEquals(first.leaf().getPublicKey(), chain.leaf().getPublicKey());
      assertEquals(List.of("example.net"), chain.hosts());
    }
    assertPasses(check(first, HOST, NOW));
    assertEquals(first, issue(NOW, HOST));
    assertArrayEquals(logs, Files.readAllBytes(folder.resolve("ct-logs.json")));
    assertRefused(Reason.CERT_ISSUER_EXPIRED, () -> open(Instant.EPOCH));
    assertRefused(Reason.CERT_ISSUER_EXPIRED, () -> open(Instant.MAX));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"root.pem", "ct-logs.json", "cert.pem", "ocsp.der", "cert.cbor", "key.pem"})
  void restoresADeletedFile(String name) throws IOException {
    CertChain first = issue(NOW, HOST);
    Files.delete(folder.resolve(name));
    DevCa.Identity again = open(NOW).issue(HOST);
    assertTrue(Files.exists(folder.resolve(name)));
    assertPasses(check(first, HOST, NOW));
    assertTrue(Signatures.sameKey(again.key().publicKey(), again.chain().leaf().getPublicKey()));
  }

  @Test
  void replacesAChainThatIsBrokenRevokedOrAnothers() throws IOException {
    CertChain first = issue(NOW, HOST);
    Party foreign = leaf().keys(new KeyPair(first.leaf().getPublicKey(), null)).by(ISSUER);
    for (byte[] planted :
        List.of(
            new byte[9], open(NOW).revoke(first).encoded(), stapled(foreign, ISSUER).encoded())) {
      Files.write(folder.resolve("cert.cbor"), planted);
      assertPasses(check(issue(NOW, HOST), HOST, NOW));
    }
  }

  @Test
  void overwritesNothingOfTheUsers() throws IOException {
    Path key = Files.writeString(folder.resolve("key.pem"), "mine");
    Path ignored = Files.writeString(folder.resolve(".gitignore"), "mine");
    assertEquals(
        key.toString(), assertThrows(FileSystemException.class, () -> open(NOW)).getFile());
    assertEquals("mine", Files.readString(key));
    assertThrows(FileSystemException.class, () -> DevCa.open(key, InstantSource.fixed(NOW)));
    Files.delete(key);
    open(NOW);
    assertEquals("mine", Files.readString(ignored));
  }

  @Test
  void neverReplacesARootInSilence() throws IOException {
    open(NOW);
    Keys.write(Keys.generateP256(), folder.resolve("ca/issuer-key.pem"));
    assertThrows(FileSystemException.class, () -> issue(NOW, HOST));
    Files.delete(folder.resolve("ca/authorities.pem"));
    assertThrows(FileSystemException.class, () -> open(NOW));
  }

  @Test
  void refusesANewerFormatAndAnAbsentCa() throws IOException {
    assertThrows(NoSuchFileException.class, () -> DevCa.readTrust(folder.resolve("absent")));
    assertFalse(Files.exists(folder.resolve("absent")));
    open(NOW);
    Files.writeString(folder.resolve("ca/version"), "sxg development CA, format 2\n");
    assertTrue(
        assertThrows(FileSystemException.class, () -> open(NOW)).getReason().contains("newer"));
    assertThrows(FileSystemException.class, () -> DevCa.readTrust(folder));
  }

  @Test
  void severalProcessesAndThreadsAgreeOnOneCa() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Callable<String> process =
        () ->
            Run.in(
                    folder,
                    java,
                    "-XX:TieredStopAtLevel=1",
                    "-cp",
                    System.getProperty("java.class.path"),
                    Issue.class.getName(),
                    "shared")
                .succeeded()
                .out();
    Callable<String> thread = () -> Issue.in(folder.resolve("threads"));
    ExecutorService pool = Executors.newCachedThreadPool();
    try {
      for (Callable<String> racer : List.of(process, thread)) {
        Set<String> leaves = new HashSet<>();
        for (Future<String> leaf : pool.invokeAll(List.of(racer, racer, racer))) {
          leaves.add(leaf.get());
        }
        assertEquals(1, leaves.size());
      }
    } finally {
      pool.shutdown();
    }
  }

  /** Prints the name of the leaf that a folder gives. */
  static final class Issue {
    public static void main(String[] arguments) throws IOException {
      System.out.print(in(Path.of(arguments[0])));
    }

    static String in(Path folder) throws IOException {
      return DevCa.open(folder, InstantSource.system()).issue("example.org").chain().name();
    }
  }
}
