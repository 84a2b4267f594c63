package dev.sxg.jetty.gateway.internal.signing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.sxg.cert.CertificateKeeper.Current;
import dev.sxg.cert.internal.support.MemoryBudget;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.gateway.internal.backend.AnonymousFetch;
import dev.sxg.jetty.gateway.internal.backend.Backend;
import dev.sxg.jetty.gateway.internal.backend.BackendResponse;
import dev.sxg.jetty.gateway.internal.config.GatewaySettings;
import dev.sxg.jetty.gateway.internal.metrics.Statistics;
import dev.sxg.jetty.gateway.internal.metrics.UnsignedReason;
import dev.sxg.jetty.gateway.internal.signing.SigningResult.Refused;
import dev.sxg.jetty.gateway.internal.signing.SigningResult.Signed;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Gets the exchange for a URL: from the cache, from a fetch under way, or by a new one. */
public final class ExchangeSupply {
  /** Roughly what a request to the backend takes, and how often it holds its URL. */
  private static final int FETCH_BYTES = 2048;

  private static final int URL_COPIES = 4;

  private final GatewaySettings settings;
  private final AnonymousFetch fetch;
  private final ExchangeCache cache;
  private final VersionHeads versions;
  private final KeyWorkers workers;
  private final HeavyWork heavy;
  private final WithdrawnVersions withdrawals;
  private final Statistics statistics;
  private final ExchangeMaker maker;
  private final AssetSigning preloads;
  private final VolatileHeaders volatileHeaders;
  private final MemoryBudget bodies;
  private final MemoryBudget waiting;
  private final Map<Job, CompletableFuture<SigningResult>> underWay = new ConcurrentHashMap<>();

  /** An asset never waits for a page, or two pages could wait for each other. */
  private record Job(WebUrl url, boolean asAsset) {}

  /**
   * What one caller gets.
   *
   * @param answer a response that was not signed, which the caller now owns. Only the one whose
   *     request caused the fetch gets it: it may hold a session that was just opened
   */
  public record Result(SigningResult outcome, @Nullable BackendResponse answer) {
    SigningResult alone() {
      if (answer != null) {
        answer.discard();
      }
      return outcome;
    }
  }

  public ExchangeSupply(
      GatewaySettings settings,
      AnonymousFetch fetch,
      GatewayMemory memory,
      KeyWorkers workers,
      HeavyWork heavy,
      WithdrawnVersions withdrawals,
      Statistics statistics) {
    this.settings = settings;
    this.fetch = fetch;
    this.cache = memory.cache;
    this.versions = memory.versions;
    this.bodies = memory.bodies;
    this.waiting = new MemoryBudget(memory.waitingBytesPerSite);
    this.workers = workers;
    this.heavy = heavy;
    this.withdrawals = withdrawals;
    this.statistics = statistics;
    this.maker = new ExchangeMaker(settings);
    this.preloads = new AssetSigning(settings, memory.notes, this::known, this::asset);
    this.volatileHeaders = new VolatileHeaders(settings.origin(), memory.notes);
  }

  /** Returns the exchange or the refusal, if either is known without asking the backend. */
  public @Nullable SigningResult known(WebUrl url) {
    Current current = settings.keeper().current().orElse(null);
    if (current == null) {
      return new Refused(UnsignedReason.CERTIFICATE);
    }
    Signed signed = cache.get(url, current, withdrawals);
    if (signed != null) {
      return signed;
    }
    return workers.failure() == null ? null : new Refused(UnsignedReason.KEY);
  }

  /** Fetches and signs a URL, or joins those who do. The future never fails. */
  public CompletableFuture<Result> make(WebUrl url) {
    return make(new Job(url, false), true);
  }

  /** Like {@link #make}, but goes past the cache. */
  public CompletableFuture<SigningResult> remake(WebUrl url) {
    return make(new Job(url, false), false).thenApply(Result::alone);
  }

  private CompletableFuture<SigningResult> asset(WebUrl url) {
    return make(new Job(url, true), true).thenApply(Result::alone);
  }

  private CompletableFuture<Result> make(Job job, boolean fromCache) {
    CompletableFuture<SigningResult> shared = new CompletableFuture<>();
    CompletableFuture<SigningResult> earlier = underWay.putIfAbsent(job, shared);
    if (earlier != null) {
      return earlier.thenApply(outcome -> new Result(outcome, null));
    }
    // A fetch may have ended since the caller looked in the cache.
    SigningResult known = fromCache ? known(job.url()) : null;
    CompletableFuture<Result> own =
        known != null ? completedFuture(new Result(known, null)) : fetchAndSign(job);
    return own.thenApply(
        result -> {
          underWay.remove(job);
          shared.complete(result.outcome());
          return result;
        });
  }

  private CompletableFuture<Result> fetchAndSign(Job job) {
    long size = FETCH_BYTES + (long) URL_COPIES * job.url().toString().length();
    if (!reserve(size)) {
      return completedFuture(new Result(new Refused(UnsignedReason.BUSY), null));
    }
    long purges = cache.purges();
    return completedFuture(job.url())
        .thenCompose(fetch::get)
        .whenComplete(
            (answer, failure) -> {
              waiting.giveBack(size);
              bodies.giveBack(size);
            })
        .thenCompose(
            answer ->
                completedFuture(answer)
                    .thenComposeAsync(
                        whole -> sign(job, whole, purges), heavy.on(answer.mostContentBytes()))
                    .handle(
                        (outcome, failure) ->
                            settle(
                                job, failure == null ? outcome : refusal(cause(failure)), answer)))
        .exceptionally(
            failure -> {
              statistics.backendFailures.increment();
              boolean late = Backend.isTimeout(cause(failure));
              return new Result(
                  late ? new SigningResult.TimedOut() : new Refused(UnsignedReason.BACKEND), null);
            });
  }

  /** A site whose backend hangs can't take the room that the others need. */
  private boolean reserve(long size) {
    if (!waiting.tryTake(size)) {
      return false;
    } else if (bodies.tryTake(size)) {
      return true;
    }
    waiting.giveBack(size);
    return false;
  }

  private CompletableFuture<SigningResult> sign(Job job, BackendResponse answer, long purges) {
    byte[] content = answer.objection() == null ? answer.content() : null;
    if (content == null) {
      return completedFuture(new Refused(Objects.requireNonNull(answer.objection())));
    } else if (job.asAsset() && answer.isPage()) {
      // A backend that answers any path with a page would otherwise be crawled without end.
      return completedFuture(new Refused(UnsignedReason.HEADERS));
    }
    Instant now = settings.clock().instant();
    volatileHeaders.settle(job.url(), answer, content, now, now.plus(settings.lifetimes().usual()));
    return preloads
        .preloading(job.url(), answer, content)
        .thenComposeAsync(
            assets ->
                workers
                    .submit(() -> signNow(job.url(), answer, content, assets.links()))
                    .thenApply(outcome -> keep(outcome, assets, purges)),
            heavy.on(content.length));
  }

  private SigningResult signNow(
      WebUrl url, BackendResponse answer, byte[] content, Optional<AssetSigning.Links> link)
      throws IOException {
    Current current = settings.keeper().current().orElse(null);
    if (current == null) {
      return new Refused(UnsignedReason.CERTIFICATE);
    }
    long start = System.nanoTime();
    Signed signed = maker.sign(current, url, answer, content, link);
    statistics.signed(System.nanoTime() - start);
    return withdrawals.contains(signed.version()) ? new Refused(UnsignedReason.WITHDRAWN) : signed;
  }

  private SigningResult keep(SigningResult outcome, AssetSigning.Preloading assets, long purges) {
    if (!(outcome instanceof Signed made)) {
      return outcome;
    }
    // Nor may a cache in front keep the page past the assets that it names.
    Signed signed = made.freshNoLongerThan(assets.freshUntil());
    versions.put(signed);
    cache.put(signed, assets.assets(), purges);
    return signed;
  }

  private Result settle(Job job, SigningResult outcome, BackendResponse answer) {
    if (outcome instanceof Signed signed) {
      answer.discard();
      return new Result(signed, null);
    }
    if (!job.asAsset()) {
      cache.remove(job.url());
    }
    return new Result(outcome, answer);
  }

  private static SigningResult refusal(Throwable failure) {
    if (failure instanceof SxgException refusal) {
      return new Refused(UnsignedReason.of(refusal.reason()));
    }
    return new Refused(
        failure instanceof OutOfMemoryError ? UnsignedReason.BUSY : UnsignedReason.HEADERS);
  }

  private static Throwable cause(Throwable failure) {
    return failure instanceof CompletionException && failure.getCause() != null
        ? Objects.requireNonNull(failure.getCause())
        : failure;
  }
}
