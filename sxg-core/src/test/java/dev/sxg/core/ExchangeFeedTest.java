package dev.sxg.core;

import static dev.sxg.core.Fixture.CA;
import static dev.sxg.core.Fixture.CERT_URL;
import static dev.sxg.core.Fixture.NOW;
import static dev.sxg.core.Fixture.PAGE;
import static dev.sxg.core.Fixture.PUBLISHER;
import static dev.sxg.core.Fixture.URL;
import static dev.sxg.core.Fixture.assertFails;
import static dev.sxg.core.Fixture.assertRefused;
import static dev.sxg.core.Fixture.assertValid;
import static dev.sxg.core.Fixture.page;
import static dev.sxg.core.Fixture.signer;
import static dev.sxg.core.Fixture.verifier;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.Verdict;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class ExchangeFeedTest {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  private ExchangeFeed feed(AsyncVerifier async) {
    return async.feed(Expect.url(URL), Feeding.into(out));
  }

  @Test
  void theRecipeOfTheManual() throws IOException {
    Verifier verifier = verifier().build();
    AsyncChainSource chains = Feeding.AT_ONCE;
    String url = URL;
    ByteBuffer first = ByteBuffer.wrap(page());
    ByteBuffer second = first.duplicate().position(100);
    first.limit(100);

    AsyncVerifier async = verifier.async(chains);
    List<ByteBuffer> proven = new ArrayList<>();
    ExchangeFeed feed = async.feed(Expect.url(url), proven::add);
    CompletionStage<Report> report =
        feed.write(first).thenCompose(done -> feed.write(second)).thenCompose(done -> feed.end());

    assertValid(Feeding.report(report));
    assertEquals(List.of(UTF_8.encode("hello")), proven);
    assertThrows(IllegalStateException.class, () -> feed.write(first));
  }

  @Test
  void whileTheChainIsAwaitedNothingIsTakenOrGiven() throws IOException {
    byte[] payload = Feeding.randomBytes(100_000);
    CompletableFuture<CertChain> chain = new CompletableFuture<>();
    ExchangeFeed feed = feed(verifier().build().async((url, force) -> chain));
    ByteBuffer bytes = ByteBuffer.wrap(Feeding.signed(payload, 1000));
    CompletableFuture<Void> written = feed.write(bytes).toCompletableFuture();
    assertFalse(written.isDone());
    assertTrue(bytes.remaining() > payload.length);
    assertEquals(0, out.size());
    assertThrows(IllegalStateException.class, () -> feed.write(bytes));
    assertThrows(IllegalStateException.class, feed::end);

    chain.complete(PUBLISHER.chain());
    assertTrue(written.isDone());
    assertEquals(99_000, out.size());
    assertValid(Feeding.report(feed.end()));
    assertArrayEquals(payload, out.toByteArray());
  }

  @Test
  void aChainThatIsNotTrustedIsFetchedAfreshOnce() throws IOException {
    AtomicReference<Instant> now = new AtomicReference<>(NOW);
    DevCa ca = DevCa.create(now::get);
    DevCa.Identity stale = ca.issue("example.org");
    now.set(NOW.plus(Duration.ofDays(10)));
    CertChain fresh = ca.refresh(stale.chain());
    byte[] exchange = signer(stale).certUrl(CERT_URL).clock(now::get).build().sign(PAGE);
    Queue<Runnable> late = new ArrayDeque<>();
    List<Boolean> asked = new ArrayList<>();
    AsyncChainSource chains =
        (url, force) -> {
          asked.add(force);
          return CompletableFuture.supplyAsync(() -> force ? fresh : stale.chain(), late::add);
        };
    ExchangeFeed feed = feed(Verifier.builder(ca.trust()).clock(now::get).build().async(chains));
    CompletionStage<Report> report =
        feed.write(ByteBuffer.wrap(exchange)).thenCompose(done -> feed.end());
    late.remove().run();
    late.remove().run();
    assertValid(Feeding.report(report));
    assertEquals(List.of(false, true), asked);
  }

  @Test
  void aChainThatTimesOutLeavesTheVerdictUndetermined() throws IOException {
    AsyncVerifier async =
        verifier()
            .build()
            .async((url, force) -> CompletableFuture.failedStage(new TimeoutException()));
    Report report = Feeding.feedWhole(feed(async), page());
    assertFails(report, Reason.CHAIN_UNAVAILABLE);
    assertEquals(Verdict.UNDETERMINED, report.verdict());
  }

  @Test
  void aReceiverThatFailsEndsTheFeed() throws IOException {
    IOException full = new IOException("the disk is full");
    ExchangeFeed feed =
        verifier()
            .build()
            .async(Feeding.AT_ONCE)
            .feed(
                Expect.url(URL),
                proven -> {
                  throw full;
                });
    assertTrue(
        feed.write(ByteBuffer.wrap(Feeding.signed(new byte[20], 8)))
            .toCompletableFuture()
            .isCompletedExceptionally());
    assertSame(
        full,
        assertThrows(CompletionException.class, feed.end().toCompletableFuture()::join).getCause());
  }

  @Test
  void sourcesThatBlockAreRefusedOrRunOnAnExecutor() throws IOException {
    Verifier withdrawing = verifier().checkWithdrawal(url -> ValidityData.withdrawn()).build();
    Verifier overriding = verifier().overrideChains(ChainSource.offline()).build();
    assertThrows(IllegalStateException.class, () -> withdrawing.async(Feeding.AT_ONCE));
    assertThrows(IllegalStateException.class, () -> overriding.async(Feeding.AT_ONCE));

    Queue<Runnable> tasks = new ArrayDeque<>();
    Executor executor = tasks::add;
    ExchangeFeed feed = feed(withdrawing.async(executor));
    CompletableFuture<Void> written = feed.write(ByteBuffer.wrap(page())).toCompletableFuture();
    assertFalse(written.isDone());
    tasks.remove().run();
    assertFails(Feeding.report(feed.end()), Reason.VALIDITY_WITHDRAWN);
  }

  @Test
  void aLazyListOfLogsIsLoadedBeforeAnyExchange() throws IOException {
    AtomicInteger loads = new AtomicInteger();
    TrustPolicy.Roots roots = TrustPolicy.roots(List.of(CA.root()));
    TrustPolicy lazy =
        roots.requireTransparencyFrom(
            () -> {
              loads.incrementAndGet();
              return CA.logs();
            });
    AsyncVerifier async = Verifier.builder(lazy).clock(() -> NOW).build().async(Feeding.AT_ONCE);
    assertEquals(1, loads.get());
    assertValid(Feeding.feedWhole(feed(async), page()));
    assertEquals(1, loads.get());
    assertRefused(
        () ->
            Verifier.builder(roots.transparencyUnavailable("offline"))
                .build()
                .async(Feeding.AT_ONCE),
        Reason.SCT_LOGS_UNAVAILABLE);
  }
}
