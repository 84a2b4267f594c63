package dev.sxg.cert;

import static dev.sxg.testing.Eventually.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CertificateKeeperTest {
  private static final String HOST = "example.org";

  @TempDir Path folder;
  private volatile Instant now = Instant.parse("2027-03-01T00:00:00Z");
  private final InstantSource clock = () -> now;
  private final AtomicInteger asked = new AtomicInteger();
  private volatile OcspTransport responder;
  private DevCa ca;
  private Path key;
  private Path cert;
  private Path state;
  private CertChain first;

  @BeforeEach
  void install() throws IOException {
    ca = DevCa.open(folder.resolve("ca"), clock);
    responder = ca.responder();
    first = ca.issue(HOST).chain();
    key = Files.copy(folder.resolve("ca/key.pem"), folder.resolve("key.pem"));
    cert = Files.writeString(folder.resolve("cert"), pem(first));
    state = folder.resolve("state");
  }

  private CertificateKeeper.Builder builder() {
    return CertificateKeeper.builder(key, cert)
        .host(HOST)
        .clock(clock)
        .stateFolder(state)
        .responder(
            (url, request) -> {
              asked.incrementAndGet();
              return responder.send(url, request);
            });
  }

  /** Returns a certificate with a new key, which is left in the CA's folder. */
  private CertChain renew(String host) throws IOException {
    Files.delete(folder.resolve("ca/key.pem"));
    return ca.issue(host).chain();
  }

  private void installKey() throws IOException {
    Files.copy(folder.resolve("ca/key.pem"), key, StandardCopyOption.REPLACE_EXISTING);
  }

  private void responderDown() {
    responder =
        (url, request) -> {
          throw new IOException("down");
        };
  }

  private static String pem(CertChain chain) {
    return Certificates.toPem(chain.certificates());
  }

  private static CertChain inUse(CertificateKeeper keeper) {
    return keeper.current().orElseThrow().chain();
  }

  private static List<Reason> problems(CertificateKeeper keeper) {
    return keeper.problems().stream().map(Check::reason).toList();
  }

  private static OcspAnswer answer(CertChain chain) {
    return chain.ocsp().orElseThrow();
  }

  @Test
  void aStapleNeedsNoResponderUntilItsMidpoint() throws Exception {
    Files.write(cert, first.encoded());
    CertificateKeeper keeper = builder().build();
    now = answer(first).midpoint().minusSeconds(1);
    keeper.maintain();
    assertEquals(first, inUse(keeper));
    assertEquals(0, asked.get());

    now = now.plusSeconds(1);
    keeper.maintain();
    keeper.maintain();
    assertEquals(1, asked.get());
    assertEquals(answer(ca.refresh(first)).nextUpdate(), answer(inUse(keeper)).nextUpdate());
    assertEquals(List.of(), keeper.problems());
  }

  @Test
  void backsOffWithJitterUpToTenMinutesAndRecovers() throws Exception {
    responderDown();
    CertificateKeeper keeper = builder().build();
    assertEquals(List.of(Reason.OCSP_MISSING, Reason.OCSP_UNAVAILABLE), problems(keeper));
    List<Long> pauses = new ArrayList<>();
    for (int attempt = 0; attempt < 16; attempt++) {
      long longest = Math.min(1000L << attempt, 600_000);
      Instant failed = now;
      now = now.plusMillis(longest / 2 - 1);
      keeper.maintain();
      assertEquals(attempt + 1, asked.get());
      while (asked.get() == attempt + 1) {
        now = now.plusMillis(longest / 20);
        keeper.maintain();
      }
      pauses.add(Duration.between(failed, now).toMillis());
      assertTrue(pauses.get(attempt) < longest * 1.06, pauses::toString);
    }
    assertTrue(Set.copyOf(pauses.subList(8, 16)).size() > 2, pauses::toString);

    responder = ca.responder();
    now = now.plusSeconds(600);
    keeper.maintain();
    assertEquals(List.of(), keeper.problems());
  }

  @Test
  void doesNotHammerAResponderThatRepeatsItself() throws Exception {
    responder = (url, request) -> answer(first).encoded();
    CertificateKeeper keeper = builder().build();
    now = answer(first).midpoint();
    keeper.maintain();
    keeper.maintain();
    assertEquals(2, asked.get());
  }

  @Test
  void restartsFromTheAnswerOnDiskAndIgnoresOneThatIsEmptyOrAnothers() throws Exception {
    CertChain stapled = inUse(builder().build());
    assertEquals(stapled, inUse(builder().build()));
    assertEquals(1, asked.get());

    for (byte[] content : List.of(new byte[0], renew(HOST).encoded())) {
      Files.write(state.resolve(first.name() + ".cbor"), content);
      CertificateKeeper keeper = builder().build();
      assertEquals(first.name(), inUse(keeper).name());
      assertEquals(List.of(), keeper.problems());
    }
    assertEquals(3, asked.get());
  }

  @Test
  void aRevocationIsFinalEvenAfterARestartWithAGoodStaple() throws Exception {
    Files.write(cert, first.encoded());
    CertificateKeeper keeper = builder().recheck(Duration.ofHours(1)).build();
    responder = (url, request) -> answer(ca.revoke(first)).encoded();
    now = now.plus(Duration.ofHours(1));
    keeper.maintain();
    assertEquals(Optional.empty(), keeper.current());
    assertEquals(
        OcspAnswer.Status.REVOKED, answer(keeper.chain(first.name()).orElseThrow()).status());

    responder = ca.responder();
    now = now.plus(Duration.ofHours(1));
    Files.write(cert, ca.refresh(first).encoded());
    keeper.maintain();
    assertEquals(List.of(Reason.OCSP_REVOKED), problems(keeper));
    assertEquals(List.of(Reason.OCSP_REVOKED), problems(builder().build()));

    Files.writeString(cert, pem(renew(HOST)));
    installKey();
    keeper.maintain();
    assertNotEquals(first.name(), inUse(keeper).name());
  }

  @Test
  void aForgedRevocationIsJunk() throws Exception {
    CertificateKeeper keeper = builder().build();
    now = answer(first).midpoint();
    byte[] forged = answer(ca.revoke(first)).encoded();
    forged[forged.length - 1] ^= 1;
    responder = (url, request) -> forged;
    keeper.maintain();
    assertEquals(OcspAnswer.Status.GOOD, answer(inUse(keeper)).status());
    assertEquals(List.of(Reason.OCSP_SIGNATURE), problems(keeper));
  }

  @Test
  void takesUpARenewalOnlyWhenItIsWhole() throws Exception {
    CertificateKeeper keeper = builder().build();
    CertChain next = renew(HOST);
    for (int length : new int[] {0, 200, pem(next).length() - 100, pem(next).length()}) {
      Files.writeString(cert, pem(next).substring(0, length));
      keeper.maintain();
      assertEquals(first.name(), inUse(keeper).name());
      assertEquals(1, keeper.problems().size());
    }
    assertEquals(List.of(Reason.KEY_MISMATCH), problems(keeper));
    assertTrue(keeper.chain(next.name()).orElseThrow().ocsp().isPresent());
    Files.writeString(key, "-----BEGIN PRIVATE KEY-----\nMIG");
    keeper.maintain();
    assertEquals(List.of(Reason.KEY_UNREADABLE), problems(keeper));

    installKey();
    keeper.maintain();
    assertEquals(next.name(), inUse(keeper).name());
    assertEquals(List.of(), keeper.problems());
  }

  @Test
  void staysWithTheOldCertificateWhileTheNewIsUnfit() throws Exception {
    CertificateKeeper keeper = builder().build();
    Files.writeString(cert, pem(renew("other.example")));
    installKey();
    keeper.maintain();
    assertEquals(List.of(Reason.CERT_HOST), problems(keeper));
    assertEquals(Reason.CERT_HOST, assertThrows(SxgException.class, builder()::build).reason());

    responderDown();
    Files.writeString(cert, pem(renew(HOST)));
    assertEquals(Reason.KEY_MISMATCH, assertThrows(SxgException.class, builder()::build).reason());
    installKey();
    keeper.maintain();
    assertEquals(List.of(Reason.OCSP_UNAVAILABLE), problems(keeper));
    assertEquals(first.name(), inUse(keeper).name());
  }

  @Test
  void publishesTheOldChainFreshAcrossARestartUntilItExpires() throws Exception {
    builder().build();
    now = now.plus(Duration.ofDays(30));
    Files.writeString(cert, pem(renew(HOST)));
    installKey();
    CertificateKeeper keeper = builder().build();
    keeper.maintain();
    CertChain old = keeper.chain(first.name()).orElseThrow();
    assertTrue(old.checkOcsp(now).stream().noneMatch(Check::isFailed));

    now = first.leaf().getNotAfter().toInstant().plusSeconds(1);
    keeper.maintain();
    assertEquals(Optional.empty(), keeper.chain(first.name()));
    assertFalse(Files.exists(state.resolve(first.name() + ".cbor")));
  }

  @Test
  void aReplicaServesARenewalThatItHadNotNoticed() throws Exception {
    CertificateKeeper behind = builder().stateFolder(folder.resolve("own")).build();
    CertChain next = renew(HOST);
    Files.writeString(cert, pem(next));
    installKey();
    assertTrue(behind.chain(next.name()).orElseThrow().ocsp().isPresent());

    CertificateKeeper newcomer = builder().alsoPublish(first).build();
    assertTrue(newcomer.chain(first.name()).isPresent());
    assertEquals(Optional.empty(), newcomer.chain("../own/" + first.name()));
  }

  @Test
  void waitsOutTheHandover() throws Exception {
    CertificateKeeper keeper = builder().handover(Duration.ofMinutes(5)).build();
    CertChain next = renew(HOST);
    Files.writeString(cert, pem(next));
    installKey();
    keeper.maintain();
    now = now.plusSeconds(299);
    keeper.maintain();
    assertEquals(first.name(), inUse(keeper).name());
    now = now.plusSeconds(1);
    keeper.maintain();
    assertEquals(next.name(), inUse(keeper).name());
  }

  @Test
  void answersWithAWholeChainAndNoticesARenewalWhileTheResponderHangs() throws Exception {
    Files.write(cert, first.encoded());
    try (CertificateKeeper keeper = builder().start()) {
      responder =
          (url, request) -> {
            try {
              new CountDownLatch(1).await();
            } catch (InterruptedException e) {
              Thread.currentThread().interrupt();
            }
            throw new IOException("closed");
          };
      now = answer(first).midpoint();
      await("the request", () -> asked.get() == 1);
      assertEquals(first, keeper.chain(first.name()).orElseThrow());
      CertChain next = renew(HOST);
      installKey();
      Files.write(cert, next.encoded());
      await("the renewal", () -> inUse(keeper).equals(next));
    }
  }

  @Test
  void goesOnAfterTheHeapWasFullForAMoment() throws Exception {
    Files.write(cert, first.encoded());
    responder =
        (url, request) -> {
          responder = ca.responder();
          throw new OutOfMemoryError();
        };
    try (CertificateKeeper keeper = builder().start()) {
      now = answer(first).midpoint();
      await("a new answer", () -> !inUse(keeper).equals(first));
      assertEquals(2, asked.get());
    }
  }

  @Test
  void requestsForUnknownNamesShareALook() throws Exception {
    AtomicInteger loads = new AtomicInteger();
    CertificateKeeper.ChainLoader counting =
        () -> {
          loads.incrementAndGet();
          return first;
        };
    CertificateKeeper keeper =
        CertificateKeeper.builder(chain -> Keys.read(key), counting)
            .clock(clock)
            .responder(responder)
            .build();
    loads.set(0);
    List<FutureTask<Optional<CertChain>>> requests = new ArrayList<>();
    // The keeper's lock stands for a look that is under way.
    synchronized (keeper) {
      for (int i = 0; i < 4; i++) {
        requests.add(new FutureTask<>(() -> keeper.chain("A".repeat(43))));
        Thread thread = new Thread(requests.get(i));
        thread.start();
        await("the request to wait", () -> thread.getState() == Thread.State.BLOCKED);
      }
    }
    for (FutureTask<Optional<CertChain>> request : requests) {
      assertEquals(Optional.empty(), request.get());
    }
    assertEquals(1, loads.get());
  }

  @Test
  void warnsBeforeTheCertificateEndsAndStopsWhenItDoes() throws Exception {
    CertificateKeeper keeper = builder().build();
    now = first.leaf().getNotAfter().toInstant().minusSeconds(60);
    keeper.maintain();
    assertTrue(keeper.current().isPresent());
    assertEquals(List.of(Reason.CERT_EXPIRED), problems(keeper));
    now = now.plusSeconds(60);
    assertEquals(Optional.empty(), keeper.current());
  }

  @Test
  void aDevelopmentCertificateRenewsItself() throws Exception {
    CertificateKeeper keeper = CertificateKeeper.builder(ca, HOST).clock(clock).build();
    now = now.plus(Duration.ofDays(200));
    keeper.maintain();
    assertTrue(ca.trust().check(inUse(keeper), HOST, now).stream().noneMatch(Check::isFailed));
  }

  @Test
  void signsWithoutAWritableFolderButRefusesANewerOne() throws Exception {
    CertificateKeeper keeper = builder().stateFolder(cert.resolve("below-a-file")).build();
    assertTrue(keeper.current().isPresent());
    assertEquals("chain.not-stored", problems(keeper).get(0).code());

    Files.writeString(Files.createDirectory(state).resolve("chains.version"), "2\n");
    assertTrue(
        assertThrows(FileSystemException.class, builder()::build).getMessage().contains("newer"));
  }

  @Test
  void aRevocationInTheBackgroundIsLoggedAndHeardOnce() throws Exception {
    byte[] revoked = answer(ca.revoke(first)).encoded();
    Files.write(cert, first.encoded());
    responder = (url, request) -> revoked;
    var heard = new LinkedBlockingQueue<List<Check>>();
    var logged = new LinkedBlockingQueue<LogRecord>();
    Logger logger = Logger.getLogger(CertificateKeeper.class.getName());
    logger.setFilter(line -> !logged.add(line));
    try (CertificateKeeper keeper = builder().onProblems(heard::add).start()) {
      now = answer(first).midpoint();
      assertEquals(Reason.OCSP_REVOKED, heard.poll(2, TimeUnit.MINUTES).get(0).reason());
      now = now.plusSeconds(60);
      keeper.maintain();
      assertEquals(0, heard.size());
      assertEquals(
          1, logged.stream().filter(line -> line.getMessage().startsWith("ocsp.revoked")).count());
    } finally {
      logger.setFilter(null);
    }
  }

  @Test
  void aListenerHearsOfRecoveryEvenIfItThrows() throws Exception {
    responderDown();
    List<Integer> counts = new ArrayList<>();
    CertificateKeeper keeper =
        builder()
            .onProblems(
                problems -> {
                  counts.add(problems.size());
                  throw new IllegalStateException("a faulty listener");
                })
            .build();
    keeper.maintain();
    responder = ca.responder();
    now = now.plusSeconds(60);
    keeper.maintain();
    assertEquals(List.of(2, 0), counts);
  }

  @Test
  void anExpiryIsHeardThoughItWasAnnounced() throws Exception {
    Instant end = first.leaf().getNotAfter().toInstant();
    now = end.minusSeconds(60);
    List<List<Check>> heard = new ArrayList<>();
    CertificateKeeper keeper = builder().onProblems(heard::add).build();
    keeper.maintain();
    now = end.plusSeconds(1);
    keeper.maintain();
    assertEquals(
        List.of(Reason.CERT_EXPIRED, Reason.CERT_EXPIRED),
        heard.stream().map(problems -> problems.get(0).reason()).toList());
  }
}
