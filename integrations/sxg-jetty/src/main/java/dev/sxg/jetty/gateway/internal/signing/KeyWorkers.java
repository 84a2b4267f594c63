package dev.sxg.jetty.gateway.internal.signing;

import dev.sxg.cert.CertificateKeeper;
import dev.sxg.cert.Keys;
import dev.sxg.cert.SigningKey;
import dev.sxg.cert.internal.support.KeyFailures;
import dev.sxg.core.KeyHealth;
import dev.sxg.report.Check;
import dev.sxg.report.SxgException;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Uses the key on other threads than those of requests, so that a token or a service that fails or
 * hangs costs only signatures. After a failure nothing is signed until a probe succeeds.
 */
public final class KeyWorkers {
  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final int THREADS = Math.max(8, 2 * Runtime.getRuntime().availableProcessors());

  private static final System.Logger LOG = System.getLogger(KeyWorkers.class.getName());

  /** Shared by all keys, each of which may hold only so many. Idle threads end by themselves. */
  private static final Executor POOL =
      new ThreadPoolExecutor(
          0, Integer.MAX_VALUE, 5, TimeUnit.SECONDS, new SynchronousQueue<>(), KeyWorkers::daemon);

  private final CertificateKeeper keeper;
  private final long patienceNanos;
  private final Map<Thread, Running> running = new ConcurrentHashMap<>();
  private final Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();
  private final Semaphore places = new Semaphore(THREADS);
  private volatile @Nullable Check failure;

  public KeyWorkers(CertificateKeeper keeper, Duration timeout) {
    this.keeper = keeper;
    this.patienceNanos = Math.min(PATIENCE.toNanos(), timeout.toNanos());
  }

  /** Returns why the key is out of use, if it is. */
  public @Nullable Check failure() {
    return failure;
  }

  /** Runs work that signs. The future fails with {@code key.failed} if the key does. */
  <T> CompletableFuture<T> submit(Callable<T> signing) {
    CompletableFuture<T> result = new CompletableFuture<>();
    if (keeper.current().filter(current -> Keys.isInMemory(current.key())).isPresent()) {
      // A key in memory can't hang, and a change of threads costs nearly as much as signing.
      runHere(signing, result);
    } else if (!refuses(result)) {
      execute(new Job<>(this, signing, result));
    }
    return result;
  }

  /** Gives up on what hangs, and tries a failed key again. To be called every second. */
  public void supervise() {
    long now = System.nanoTime();
    running.forEach(
        (thread, job) -> {
          if (now - job.since() > patienceNanos && running.remove(thread, job)) {
            putOutOfUse(KeyFailures.of("it gave no answer in time"));
            refuses(job.result());
          }
        });
    if (failure != null) {
      for (Runnable task = waiting.poll(); task != null; task = waiting.poll()) {
        if (task instanceof Job<?> job) {
          job.result().completeExceptionally(new SxgException(KeyFailures.of("it is out of use")));
        }
      }
      if (places.availablePermits() > 0) {
        keeper.current().ifPresent(current -> execute(new Probe(current.key())));
      }
    }
  }

  private void execute(Runnable task) {
    waiting.add(task);
    dispatch();
  }

  private void dispatch() {
    if (!waiting.isEmpty() && places.tryAcquire()) {
      POOL.execute(this::drain);
    }
  }

  private void drain() {
    try {
      for (Runnable task = waiting.poll(); task != null; task = waiting.poll()) {
        task.run();
      }
    } finally {
      places.release();
      dispatch();
    }
  }

  private <T> void runHere(Callable<T> signing, CompletableFuture<T> result) {
    try {
      result.complete(signing.call());
    } catch (Exception | OutOfMemoryError e) {
      result.completeExceptionally(e);
    }
  }

  private <T> void run(Callable<T> signing, CompletableFuture<T> result) {
    if (refuses(result)) {
      return;
    }
    running.put(Thread.currentThread(), new Running(result, System.nanoTime()));
    try {
      T value = signing.call();
      running.remove(Thread.currentThread());
      result.complete(value);
    } catch (Exception | OutOfMemoryError e) {
      running.remove(Thread.currentThread());
      result.completeExceptionally(blame(e));
    }
  }

  /** Notes a failure that is the key's. The signer turns all else into other refusals. */
  private Throwable blame(Throwable thrown) {
    if (thrown instanceof SxgException refusal) {
      if (KeyFailures.includes(refusal.reason())) {
        putOutOfUse(refusal.report().failures().get(0));
      }
    } else if (thrown instanceof RuntimeException unchecked) {
      Check check = KeyFailures.of(unchecked);
      putOutOfUse(check);
      return new SxgException(check);
    }
    return thrown;
  }

  private void putOutOfUse(Check why) {
    if (failure == null) {
      LOG.log(Level.WARNING, "serving unsigned: " + why.message());
    }
    failure = why;
  }

  private boolean refuses(CompletableFuture<?> result) {
    Check known = failure;
    if (known != null) {
      result.completeExceptionally(new SxgException(known));
    }
    return known != null;
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "sxg-signer");
    thread.setDaemon(true);
    return thread;
  }

  private record Running(CompletableFuture<?> result, long since) {}

  private record Job<T>(KeyWorkers workers, Callable<T> signing, CompletableFuture<T> result)
      implements Runnable {
    @Override
    public void run() {
      workers.run(signing, result);
    }
  }

  private final class Probe implements Runnable {
    private final SigningKey key;

    Probe(SigningKey key) {
      this.key = key;
    }

    @Override
    public void run() {
      long start = System.nanoTime();
      if (KeyHealth.works(key) && System.nanoTime() - start < patienceNanos) {
        failure = null;
        LOG.log(Level.INFO, "the key signs again");
      }
    }
  }
}
