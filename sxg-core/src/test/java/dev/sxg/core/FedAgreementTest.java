package dev.sxg.core;

import static dev.sxg.core.Fixture.CERT_URL;
import static dev.sxg.core.Fixture.PUBLISHER;
import static dev.sxg.core.Fixture.URL;
import static dev.sxg.core.Fixture.in;
import static dev.sxg.core.Fixture.page;
import static dev.sxg.core.Fixture.signer;
import static dev.sxg.core.Fixture.verifier;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Certificates;
import dev.sxg.cert.CtLogList;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Tsv;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However an exchange is split, feeding it gives the report and bytes that streaming it does. */
class FedAgreementTest {
  private final Random random = new Random(15);

  private record Outcome(String report, boolean headGiven, ByteBuffer released) {}

  private record Subject(
      Verifier.Builder verifier, ChainSource chains, Expect expect, byte[] bytes) {
    static Subject of(byte[] bytes) {
      return new Subject(
          Fixture.verifier(), ChainSource.of(PUBLISHER.chain()), Expect.url(URL), bytes);
    }
  }

  @Test
  void atEverySplitInTwo() throws IOException {
    byte[] valid = Feeding.signed(Feeding.randomBytes(50), 16);
    byte[] changed = valid.clone();
    changed[changed.length - 40] ^= 1;
    for (byte[] bytes : List.of(valid, changed, Feeding.signed(new byte[0], 16))) {
      Subject subject = Subject.of(bytes);
      Outcome expected = streamed(subject);
      for (int at = 0; at <= bytes.length; at++) {
        assertEquals(
            expected, fed(subject, IntStream.of(at, bytes.length).iterator()::nextInt), "at " + at);
      }
    }
  }

  @Test
  void withEveryByteChangedAndAtEveryCut() throws IOException {
    byte[] valid = Feeding.signed(Feeding.randomBytes(48), 16);
    for (int at = 0; at < valid.length; at++) {
      byte[] changed = valid.clone();
      changed[at] ^= (byte) (1 << random.nextInt(8));
      assertAgree(Subject.of(changed), 1);
      assertAgree(Subject.of(Arrays.copyOf(valid, at)), 1);
    }
  }

  @Test
  void onRandomPayloadsDamageAndContentRules() throws IOException {
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < 150; i++) {
      int recordSize = List.of(1, 7, 100, 4096, 16_384).get(random.nextInt(5));
      int size = Math.max(0, recordSize * random.nextInt(6) + random.nextInt(3) - 1);
      byte[] bytes = Feeding.signed(Feeding.randomBytes(size), recordSize);
      switch (random.nextInt(4)) {
        case 0 -> bytes[bytes.length - 1 - random.nextInt(size + 8)] ^= 1;
        case 1 -> bytes = Arrays.copyOf(bytes, bytes.length + random.nextInt(80) - 40);
        default -> {}
      }
      Expect expect =
          Expect.url(URL).withContentRule(evenStart(random.nextInt(3) * random.nextInt(size + 2)));
      Subject subject = new Subject(verifier(), ChainSource.of(PUBLISHER.chain()), expect, bytes);
      assertAgree(subject, 4);
      seen.addAll(Fixture.failures(verifier().build().verify(bytes, expect)));
    }
    assertTrue(
        seen.containsAll(Set.of("payload.mismatch", "payload.truncated", "payload.changed")),
        seen::toString);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cases", "cases-browser"})
  void onTheSharedCases(String name) throws IOException {
    Path folder = Needs.testdata(name);
    TrustPolicy.Roots roots = TrustPolicy.roots(Certificates.read(folder.resolve("root.pem")));
    List<Map<String, String>> rows = Tsv.rows(folder.resolve("cases.tsv"));
    assertFalse(rows.isEmpty());
    for (Map<String, String> row : rows) {
      TrustPolicy trust =
          row.get("rule").contains("--ct-logs")
              ? roots.requireTransparency(CtLogList.read(folder.resolve("logs.json")))
              : roots.skipTransparency();
      byte[] bytes = Files.readAllBytes(folder.resolve(row.get("sxg")));
      byte[] chain = Files.readAllBytes(folder.resolve(row.get("chain")));
      for (Profile profile : Profile.values()) {
        Verifier.Builder verifier =
            Verifier.builder(trust).profile(profile).clock(() -> Instant.parse(row.get("time")));
        assertAgree(
            new Subject(verifier, (url, force) -> CertChain.parse(chain), Expect.anyUrl(), bytes),
            2);
      }
    }
  }

  @Test
  void withACosignerWhoseChainIsElsewhere() throws IOException {
    DevCa.Identity auditor = SeveralSignaturesTest.AUDITOR;
    byte[] bytes =
        SeveralSignaturesTest.cosign(
            page(), signer(auditor).certUrl("https://auditor.example/chain").build());
    ChainSource chains = (url, force) -> url.equals(CERT_URL) ? PUBLISHER.chain() : auditor.chain();
    Subject subject =
        new Subject(
            verifier().requireSignatureFrom("auditor.example"), chains, Expect.url(URL), bytes);
    assertTrue(streamed(subject).headGiven());
    assertAgree(subject, 4);
    Subject missing = new Subject(subject.verifier(), chains, Expect.url(URL), page());
    assertFalse(streamed(missing).headGiven());
    assertAgree(missing, 4);
  }

  /** Refuses half of all payloads, by what it is shown. */
  private static ContentRule evenStart(int needed) {
    return new ContentRule() {
      @Override
      public int bytesNeeded(String url) {
        return needed;
      }

      @Override
      public List<Check> check(String url, byte[] start) {
        int hash = Arrays.hashCode(start);
        return List.of(
            hash % 2 == 0
                ? Check.passed(Reason.PAYLOAD_CHANGED).with("hash", hash)
                : Check.failed(Reason.PAYLOAD_CHANGED, "odd: " + hash, "make it even"));
      }
    };
  }

  /** Feeds it in random pieces, then a byte at a time, then in random pieces again. */
  private void assertAgree(Subject subject, int splits) throws IOException {
    Outcome expected = streamed(subject);
    for (int i = 0; i < splits; i++) {
      int largest = 2 << random.nextInt(17);
      assertEquals(expected, fed(subject, i == 1 ? () -> 1 : () -> random.nextInt(largest)));
    }
  }

  private static Outcome streamed(Subject subject) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    boolean opened = false;
    Report report;
    try (VerifiedExchange exchange =
        subject
            .verifier()
            .chains(subject.chains())
            .build()
            .open(in(subject.bytes()), subject.expect())) {
      opened = true;
      exchange.body().transferTo(out);
      report = exchange.report();
    } catch (SxgException e) {
      report = e.report();
    }
    return new Outcome(report.toJson(), opened, ByteBuffer.wrap(out.toByteArray()));
  }

  /** Every chain comes late, and every buffer is wiped once it has been given back. */
  private static Outcome fed(Subject subject, IntSupplier sizes) throws IOException {
    Queue<Runnable> late = new ArrayDeque<>();
    AsyncChainSource chains =
        (url, force) ->
            CompletableFuture.supplyAsync(
                () -> {
                  try {
                    return subject.chains().load(url, force);
                  } catch (IOException e) {
                    throw new UncheckedIOException(e);
                  }
                },
                late::add);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List<VerifiedHead> heads = new ArrayList<>();
    ExchangeFeed.Receiver receiver =
        new ExchangeFeed.Receiver() {
          @Override
          public void head(VerifiedHead head) {
            heads.add(head);
          }

          @Override
          public void payload(ByteBuffer proven) {
            assertEquals(1, heads.size());
            out.write(proven.array(), proven.position(), proven.remaining());
          }
        };
    ExchangeFeed feed = subject.verifier().build().async(chains).feed(subject.expect(), receiver);
    byte[] bytes = subject.bytes();
    int at = 0;
    while (at < bytes.length) {
      byte[] piece = Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + sizes.getAsInt()));
      at += piece.length;
      CompletableFuture<Void> written = feed.write(ByteBuffer.wrap(piece)).toCompletableFuture();
      while (!written.isDone()) {
        late.remove().run();
      }
      Arrays.fill(piece, (byte) 0);
      if (written.isCompletedExceptionally()) {
        break;
      }
    }
    Report report = Feeding.report(feed.end());
    return new Outcome(report.toJson(), !heads.isEmpty(), ByteBuffer.wrap(out.toByteArray()));
  }
}
