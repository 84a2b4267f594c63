package dev.sxg.jetty.cache.internal.admit;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.sxg.cert.internal.support.MemoryBudget;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the work that waits for publishers. Each publisher has threads of its own, so that one that
 * hangs holds up no other. Requests for the same thing share one run, and its refusal for a while.
 */
final class PublisherQueue {
  static final Duration REMEMBER_REFUSAL = Duration.ofSeconds(10);

  private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);
  private static final int THREADS = 8;
  private static final long WAITING_BYTES = 1 << 20;
  private static final long REFUSAL_BYTES = 4 << 20;
  private static final int OVERHEAD = 512;

  private final InstantSource clock;
  private final Map<String, Lane> lanes = new HashMap<>();
  private final Map<String, CompletableFuture<Object>> underWay = new ConcurrentHashMap<>();
  private final Cache<String, Refusal> refusals =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(REFUSAL_BYTES)
          .weigher(
              (String key, Refusal refusal) ->
                  OVERHEAD + key.length() + refusal.why().message().length())
          .build();
  private volatile @Nullable Check storageFailure;

  private record Refusal(Check why, Instant until) {}

  /** Work that waits for a thread. */
  private record Turn(Instant overdue, Callable<?> work, Consumer<Callable<?>> end)
      implements Runnable {
    @Override
    public void run() {
      end.accept(work);
    }

    void refuse() {
      end.accept(
          () -> {
            throw CacheReasons.busy();
          });
    }
  }

  private static final class Lane {
    final ThreadPoolExecutor threads = newThreads();
    final MemoryBudget waiting = new MemoryBudget(WAITING_BYTES);
    volatile @Nullable Check failure;
  }

  PublisherQueue(Set<String> publishers, InstantSource clock) {
    this.clock = clock;
    for (String origin : publishers) {
      lanes.put(origin, new Lane());
    }
  }

  /**
   * Runs work about a URL, or joins the run under way. The future fails with an {@link
   * SxgException}.
   */
  <T> CompletableFuture<T> run(WebUrl url, Class<T> type, Callable<T> work) {
    String key = key(url, type);
    Refusal remembered = refusals.getIfPresent(key);
    if (remembered != null && clock.instant().isBefore(remembered.until())) {
      return CompletableFuture.failedFuture(new SxgException(remembered.why()));
    }
    CompletableFuture<Object> own = new CompletableFuture<>();
    CompletableFuture<Object> earlier = underWay.putIfAbsent(key, own);
    if (earlier == null && !start(laneOf(url), key, work, own)) {
      underWay.remove(key);
      own.completeExceptionally(CacheReasons.busy());
    }
    return (earlier == null ? own : earlier).thenApply(type::cast);
  }

  /** Sends on those who have waited too long, as slow downloads can hold all threads for hours. */
  void refuseOverdue() {
    Instant now = clock.instant();
    for (Lane lane : lanes.values()) {
      while (lane.threads.getActiveCount() == THREADS
          && lane.threads.getQueue().peek() instanceof Turn turn
          && now.isAfter(turn.overdue())) {
        if (lane.threads.remove(turn)) {
          turn.refuse();
        }
      }
    }
  }

  /** Returns whether work that nobody waits for would be in no one's way. */
  boolean isIdle(WebUrl url) {
    return laneOf(url).threads.getQueue().size() < THREADS;
  }

  boolean isFailing(WebUrl url) {
    return laneOf(url).failure != null;
  }

  void forgetRefusals(WebUrl url, boolean wholeOrigin) {
    String own = url.toString();
    refusals
        .asMap()
        .keySet()
        .removeIf(key -> key.startsWith(wholeOrigin ? url.origin() + "/" : own + " "));
  }

  /** Returns what went wrong the last time that each publisher, and the disk, was tried. */
  List<Check> problems() {
    List<Check> problems = new ArrayList<>();
    Optional.ofNullable(storageFailure).ifPresent(problems::add);
    new TreeMap<>(lanes)
        .forEach(
            (origin, lane) ->
                Optional.ofNullable(lane.failure)
                    .ifPresent(why -> problems.add(why.with("site", origin))));
    return problems;
  }

  void close() throws InterruptedException {
    lanes.values().forEach(lane -> lane.threads.shutdownNow());
    underWay.values().forEach(run -> run.completeExceptionally(CacheReasons.busy()));
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(5);
    for (Lane lane : lanes.values()) {
      lane.threads.awaitTermination(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    }
  }

  /** Returns a pool whose threads end when they are idle. */
  static ThreadPoolExecutor newThreads() {
    ThreadPoolExecutor threads =
        new ThreadPoolExecutor(
            THREADS,
            THREADS,
            10,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            PublisherQueue::daemon);
    threads.allowCoreThreadTimeOut(true);
    return threads;
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "sxg-cache");
    thread.setDaemon(true);
    return thread;
  }

  private boolean start(Lane lane, String key, Callable<?> work, CompletableFuture<Object> result) {
    long weight = OVERHEAD + 3L * key.length();
    if (!lane.waiting.tryTake(weight)) {
      return false;
    }
    Consumer<Callable<?>> end =
        how -> {
          lane.waiting.giveBack(weight);
          finish(lane, key, how, result);
        };
    try {
      lane.threads.execute(new Turn(clock.instant().plus(LONGEST_WAIT), work, end));
      return true;
    } catch (RejectedExecutionException closed) {
      return false;
    }
  }

  private void finish(Lane lane, String key, Callable<?> work, CompletableFuture<Object> result) {
    try {
      Object value = work.call();
      lane.failure = null;
      storageFailure = null;
      underWay.remove(key);
      result.complete(value);
    } catch (Exception | OutOfMemoryError e) {
      Check found = CacheReasons.refusal(e).report().failures().get(0);
      Check why = Check.failed(found.reason(), found.message(), found.cure());
      if (why.reason().equals(CacheReasons.STORAGE)) {
        storageFailure = why;
      } else if (!why.reason().equals(CacheReasons.BUSY)) {
        lane.failure = why.reason().equals(Reason.FETCH_FAILED) ? why : null;
      }
      refusals.put(key, new Refusal(why, clock.instant().plus(REMEMBER_REFUSAL)));
      underWay.remove(key);
      result.completeExceptionally(new SxgException(why));
    }
  }

  private Lane laneOf(WebUrl url) {
    return Objects.requireNonNull(lanes.get(url.origin()));
  }

  private static String key(WebUrl url, Class<?> type) {
    return url + " " + type.getSimpleName();
  }
}
