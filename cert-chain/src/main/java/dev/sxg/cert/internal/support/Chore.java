package dev.sxg.cert.internal.support;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Work that is repeated in the background until it is closed. All chores share a timer and two
 * threads. More are added while chores hang, so that those hold up no other. The threads are
 * daemons, and end soon after the last chore is closed.
 */
public final class Chore implements AutoCloseable {
  private static final long TICK_MILLIS = 125;
  private static final int FREE_THREADS = 2;
  private static final int TICKS_UNTIL_HANGING = 2;

  /** It is also the lock of all state, which nobody holds while working. */
  private static final Set<Chore> OPEN = new LinkedHashSet<>();

  private static final ScheduledThreadPoolExecutor TIMER =
      new ScheduledThreadPoolExecutor(1, Chore::daemon);
  private static final ThreadPoolExecutor WORKERS =
      new ThreadPoolExecutor(
          FREE_THREADS,
          FREE_THREADS,
          2,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          Chore::daemon);
  private static long ticks;
  private static boolean ticking;

  static {
    TIMER.setKeepAliveTime(2, TimeUnit.SECONDS);
    TIMER.allowCoreThreadTimeOut(true);
    WORKERS.allowCoreThreadTimeOut(true);
  }

  private final Work work;
  private final long pauseTicks;
  private long due;
  private long begun;
  private @Nullable Thread runner;

  /** One round of a chore. */
  @FunctionalInterface
  public interface Work {
    void run() throws InterruptedException;
  }

  private Chore(Work work, Duration pause) {
    this.work = work;
    this.pauseTicks = Math.max(1, pause.toMillis() / TICK_MILLIS);
  }

  /** Starts a chore, with this pause before each round. Its rounds never overlap. */
  public static Chore every(Duration pause, Work work) {
    Chore chore = new Chore(work, pause);
    synchronized (OPEN) {
      chore.due = ticks + chore.pauseTicks;
      OPEN.add(chore);
      if (!ticking) {
        scheduleTick();
      }
    }
    return chore;
  }

  /** Ends the chore, and interrupts a round that is under way. */
  @Override
  public void close() {
    synchronized (OPEN) {
      OPEN.remove(this);
      if (runner != null) {
        runner.interrupt();
      }
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A tick has no result.
  private static void scheduleTick() {
    ticking = !OPEN.isEmpty();
    if (ticking) {
      TIMER.schedule(Chore::tick, TICK_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  private static void tick() {
    synchronized (OPEN) {
      scheduleTick();
      ticks++;
      int hanging = 0;
      for (Chore chore : OPEN) {
        if (chore.due <= ticks) {
          WORKERS.execute(chore::runOnce);
          chore.due = Long.MAX_VALUE;
        } else if (chore.runner != null && ticks - chore.begun >= TICKS_UNTIL_HANGING) {
          hanging++;
        }
      }
      // Many hang at once when they ask one server, so threads are added by doubling.
      int threads = FREE_THREADS + hanging + Math.min(hanging, WORKERS.getQueue().size());
      if (threads > WORKERS.getMaximumPoolSize()) {
        WORKERS.setMaximumPoolSize(threads);
      }
      WORKERS.setCorePoolSize(threads);
      WORKERS.setMaximumPoolSize(threads);
    }
  }

  private void runOnce() {
    synchronized (OPEN) {
      if (!OPEN.contains(this)) {
        return;
      }
      runner = Thread.currentThread();
      begun = ticks;
    }
    try {
      work.run();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      System.getLogger(Chore.class.getName())
          .log(Level.ERROR, "upkeep met an error, and goes on", e);
    } catch (OutOfMemoryError e) {
      // The heap may have room next time.
    } finally {
      synchronized (OPEN) {
        runner = null;
        due = ticks + pauseTicks;
      }
    }
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(null, task, "sxg-upkeep", 0, false);
    thread.setDaemon(true);
    return thread;
  }
}
