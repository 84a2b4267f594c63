package dev.sxg.acme;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Certificates;
import dev.sxg.cert.Keys;
import dev.sxg.cert.Ocsp;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.site.CaaLookup;
import dev.sxg.testing.Nginx;
import dev.sxg.testing.Pebble;
import dev.sxg.testing.Wire;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.PublicKey;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against the real Pebble. Each test has an account of its own. */
class CertificateRenewerTest {
  @TempDir static Path home;
  private static Pebble pebble;

  @TempDir Path folder;
  private Path key;
  private Path certificate;

  @BeforeAll
  static void start() throws Exception {
    pebble = new Pebble(home, true);
  }

  @AfterAll
  static void stop() {
    if (pebble != null) {
      pebble.close();
    }
  }

  @BeforeEach
  void reset() {
    key = folder.resolve("key.pem");
    certificate = folder.resolve("certs/chain.pem");
    pebble.reissueDays = 30;
    pebble.filter = (path, real) -> real.call();
    pebble.requests.clear();
  }

  @Test
  void ordersOnceAndThenOnlyWhenDue() throws IOException {
    assertTrue(renew(byDns()).isRenewed());
    assertEquals("rw-------", mode(key));
    try (Stream<Path> files = Files.walk(folder.resolve("state"))) {
      assertEquals(
          List.of("rw-------"),
          files
              .filter(file -> file.endsWith("account.key"))
              .map(CertificateRenewerTest::mode)
              .toList());
    }
    PublicKey first = Keys.readPublic(key);
    pebble.suggestRenewal(Instant.now().plusSeconds(3600));
    assertFalse(renew(byDns()).isRenewed());
    assertEquals(1, pebble.orders());

    // The host is authorised by now, so these orders need no challenge.
    pebble.suggestRenewal(Instant.now().minusSeconds(60));
    pebble.reissueDays = 3;
    assertTrue(renew(builder()).isRenewed());
    PublicKey second = Keys.readPublic(key);
    pebble.suggestRenewal(Instant.now().plus(Duration.ofDays(9)));
    assertFalse(renew(builder().clock(later(Duration.ofHours(47)))).isRenewed());
    assertTrue(renew(builder().clock(later(Duration.ofHours(49)))).isRenewed());
    assertEquals(3, pebble.orders());
    assertEquals(Set.of(first, second), Set.copyOf(CertificateRenewer.previousKeys(certificate)));
    assertMatching();
  }

  @Test
  void answersHttpByAListenerAndRefusesPebblesOwnCertificate() throws IOException {
    AcmeChallenge listener =
        AcmeChallenge.listener(new InetSocketAddress("127.0.0.1", pebble.httpPort));
    renew(builder().challenge(listener));
    String before = pair();
    pebble.reissueDays = 0;
    SxgException refusal =
        assertThrows(SxgException.class, () -> builder().build().renew(key, certificate));
    assertTrue(refusal.report().failed(Reason.CERT_NO_EXTENSION), refusal.toString());
    assertEquals(before, pair());
    assertFalse(renew(builder()).isRenewed());
  }

  @Test
  void answersHttpFromAFolderThatNginxServes() throws Exception {
    Path webroot = Files.createDirectory(folder.resolve("www"));
    String site = "server { listen 127.0.0.1:%d; listen 127.0.0.1:%d; root %s; }";
    try (Nginx nginx =
        Nginx.start(folder, port -> site.formatted(port, pebble.httpPort, webroot))) {
      CertificateRenewer.Builder builder = builder();
      CertificateInUse inUse =
          builder
              .host("example.org")
              .agreeToTerms()
              .challenge(AcmeChallenge.webroot(webroot))
              .build()
              .renewIfDue(key, certificate);
      assertTrue(inUse.isRenewed(), nginx.log());
    }
    assertArrayEquals(new String[0], webroot.resolve(".well-known/acme-challenge").toFile().list());
  }

  @Test
  void saysWhyAnOrderFails() throws IOException {
    assertRefused("acme.challenge", "dns-01", builder());
    assertRefused(
        "acme.challenge",
        "exited with 1",
        builder().challenge(AcmeChallenge.dnsHook(Path.of("false"))));
    assertRefused(
        "acme.challenge",
        "urn:ietf:params:acme:error",
        builder().challenge(AcmeChallenge.webroot(folder)));
    assertRefused("doctor.caa", "other.test", byDns().host("other.test"));
    assertEquals(1, pebble.orders());
    assertRefused(
        "acme.refused",
        "external account binding",
        plain(folder.resolve("unbound")).agreeToTerms());
    assertRefused("acme.refused", "terms", plain(folder.resolve("unbound")));
    assertRefused(
        "acme.refused",
        "the CA says",
        plain(folder.resolve("unbound"))
            .agreeToTerms()
            .externalAccount("kid-2", Pebble.BINDING_KEY));
    assertFalse(Files.exists(key));
    assertTrue(renew(byDns()).isRenewed());
  }

  @Test
  void losesNothingToACaThatIsDownSlowOrSendsJunk() throws IOException {
    renew(byDns());
    String before = pair();
    CountDownLatch never = new CountDownLatch(1);
    Map<Pebble.Filter, String> faults =
        Map.of(
            (path, real) -> Pebble.reply(502, "down"), "acme.unavailable",
            (path, real) -> {
                  throw new IOException("hang up");
                },
                "acme.unavailable",
            (path, real) -> Pebble.reply(200, "<html>", "Content-Type: text/html"),
                "acme.malformed",
            (path, real) -> Pebble.reply(200, "{\"newOrder\": 1", "Content-Type: application/json"),
                "acme.malformed",
            (path, real) ->
                    Pebble.reply(200, "[".repeat(2 << 20), "Content-Type: application/json"),
                "acme.malformed",
            (path, real) ->
                    path.startsWith("/certZ")
                        ? Pebble.reply(
                            200, "junk", "Content-Type: application/pem-certificate-chain")
                        : real.call(),
                "acme.malformed");
    faults.forEach(
        (fault, code) -> {
          pebble.filter = fault;
          SxgException refusal =
              assertThrows(SxgException.class, () -> builder().build().renew(key, certificate));
          assertEquals(code, refusal.reason().code(), refusal.toString());
        });
    pebble.filter =
        (path, real) -> never.await(1, TimeUnit.MINUTES) ? real.call() : Pebble.reply(500, "");
    assertRefused(
        "acme.unavailable", "could not be asked", builder().timeout(Duration.ofMillis(200)));
    never.countDown();
    assertEquals(before, pair());

    pebble.filter = (path, real) -> real.call();
    assertTrue(renew(builder()).isRenewed());
    assertEquals(2, pebble.orders());
    pebble.filter = (path, real) -> Pebble.reply(502, "down");
    assertEquals(1, renew(builder()).warnings().size());
  }

  @Test
  void keepsToRetryAfterWithinARunAndAcrossRuns() throws IOException {
    AtomicBoolean busy = new AtomicBoolean(true);
    pebble.filter =
        (path, real) ->
            path.equals("/order-plz") && busy.getAndSet(false)
                ? Pebble.reply(503, "", "Retry-After: 1")
                : real.call();
    assertTrue(renew(byDns()).isRenewed());

    String problem =
        "{\"type\":\"urn:ietf:params:acme:error:rateLimited\",\"detail\":\"too many orders\"}";
    pebble.filter =
        (path, real) ->
            path.equals("/order-plz")
                ? Pebble.reply(
                    429, problem, "Retry-After: 3600", "Content-Type: application/problem+json")
                : real.call();
    Files.delete(certificate);
    assertRefused("acme.retry-later", "too many orders", builder());
    pebble.requests.clear();
    assertRefused("acme.retry-later", "too many orders", builder());
    assertEquals(List.of(), pebble.requests);
  }

  @Test
  void finishesTheSameOrderWhicheverAnswerIsLost() throws IOException {
    Set<String> lost = ConcurrentHashMap.newKeySet();
    pebble.filter =
        (path, real) -> {
          Wire answer = real.call();
          if (!path.equals("/dir") && !path.equals("/nonce-plz") && lost.add(path)) {
            throw new IOException("lost");
          }
          return answer;
        };
    int failures = 0;
    while (!Files.exists(certificate)) {
      try {
        renew(byDns());
      } catch (SxgException e) {
        assertTrue(++failures < 20, e.toString());
        assertEquals("acme.unavailable", e.reason().code(), e.toString());
      }
    }
    assertTrue(failures >= 6);
    assertEquals(1, pebble.orders());
    assertMatching();
  }

  @Test
  void aFailedProofLeavesNoOrderToFinish() throws IOException {
    renew(byDns());
    // Another account has no authorisation yet, and nothing serves the folder.
    CertificateRenewer renewer =
        plain(folder.resolve("other"))
            .agreeToTerms()
            .externalAccount(Pebble.BINDING_ID, Pebble.BINDING_KEY)
            .challenge(AcmeChallenge.webroot(folder))
            .build();
    assertEquals(
        CertificateRenewer.CHALLENGE,
        assertThrows(SxgException.class, () -> renewer.renew(key, certificate)).reason());
    pebble.suggestRenewal(Instant.now().plusSeconds(3600));
    assertFalse(renewer.renewIfDue(key, certificate).isRenewed());
    assertEquals(2, pebble.orders());
  }

  @Test
  void ordersThoughTheListOfOrdersIsJunk() throws IOException {
    pebble.filter = (path, real) -> path.equals("/order-plz") ? Pebble.reply(502, "") : real.call();
    assertRefused("acme.unavailable", "502", byDns());
    AtomicBoolean listed = new AtomicBoolean();
    pebble.filter =
        (path, real) -> {
          if (!path.startsWith("/list-orderz")) {
            return real.call();
          }
          listed.set(true);
          return Pebble.reply(200, "<html>", "Content-Type: text/html");
        };
    assertTrue(renew(byDns()).isRenewed());
    assertTrue(listed.get());
  }

  @Test
  void holdsBackACertificateThatHasNoOcspAnswerYet() throws IOException {
    byte[] old =
        Ocsp.staple(
                renew(byDns()).chain(),
                Fetcher.builder().allowPrivateAddresses(true).build().ocsp(),
                InstantSource.system())
            .ocsp()
            .orElseThrow()
            .encoded();
    String before = pair();
    SxgException refusal =
        assertThrows(
            SxgException.class,
            () -> builder().responder((url, request) -> old).build().renew(key, certificate));
    assertEquals(Reason.OCSP_OTHER_CERTIFICATE, refusal.reason());
    assertEquals(before, pair());
    assertTrue(renew(builder()).isRenewed());
    assertEquals(2, pebble.orders());
  }

  @Test
  void overwritesNoOtherFileAndOpensNoNewerState() throws IOException {
    Files.writeString(key, "my notes");
    assertRefused("key.unreadable", "key.pem", byDns());
    Files.writeString(folder.resolve("state/format"), "sxg acme 2");
    assertTrue(
        assertThrows(IOException.class, () -> renew(byDns())).getMessage().contains("sxg acme 1"));
    assertEquals("my notes", Files.readString(key));
  }

  private CertificateRenewer.Builder plain(Path state) throws IOException {
    return CertificateRenewer.builder(pebble.directory(), state)
        .host("Example.org")
        .tlsRoots(Certificates.read(pebble.tlsRoot()))
        .caa(CaaLookup.at(pebble.dns.address()));
  }

  private CertificateRenewer.Builder builder() throws IOException {
    return plain(folder.resolve("state"))
        .agreeToTerms()
        .email("ops@example.org")
        .externalAccount(Pebble.BINDING_ID, "\uFEFF" + Pebble.BINDING_KEY + "\r\n");
  }

  private CertificateRenewer.Builder byDns() throws IOException {
    return builder().challenge(AcmeChallenge.dnsHook(pebble.dnsHook()));
  }

  private CertificateInUse renew(CertificateRenewer.Builder builder) throws IOException {
    return builder.build().renewIfDue(key, certificate);
  }

  private void assertRefused(String code, String words, CertificateRenewer.Builder builder) {
    SxgException refusal =
        assertThrows(SxgException.class, () -> builder.build().renew(key, certificate));
    assertEquals(code, refusal.reason().code(), refusal.toString());
    assertTrue(refusal.getMessage().contains(words), refusal.toString());
  }

  private void assertMatching() throws IOException {
    assertArrayEquals(
        Keys.readPublic(key).getEncoded(),
        CertChain.read(certificate).leaf().getPublicKey().getEncoded());
  }

  private String pair() throws IOException {
    return Files.readString(key) + Files.readString(certificate);
  }

  private static InstantSource later(Duration time) {
    return InstantSource.offset(InstantSource.system(), time);
  }

  private static String mode(Path file) {
    return PosixFilePermissions.toString(
        assertDoesNotThrow(() -> Files.getPosixFilePermissions(file)));
  }
}
