package dev.sxg.site.internal.run;

import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;

/** Does one job for each item on all cores. */
public final class ParallelJobs {
  /** The work for one item. What it throws ends the run. */
  @FunctionalInterface
  public interface Job<T> {
    void run(T item) throws IOException;
  }

  private ParallelJobs() {}

  /** Returns only when no thread is at work any more, even after a failure. */
  public static <T> void forEach(List<T> items, RunListener listener, Job<T> job)
      throws IOException {
    forEach(items, Runtime.getRuntime().availableProcessors(), listener, job);
  }

  /** Does the same on this many threads, for jobs that mostly wait. */
  public static <T> void forEach(List<T> items, int threads, RunListener listener, Job<T> job)
      throws IOException {
    AtomicInteger next = new AtomicInteger();
    Runnable worker =
        () -> {
          try {
            for (int i = next.getAndIncrement(); i < items.size(); i = next.getAndIncrement()) {
              job.run(items.get(i));
              listener.step();
            }
          } catch (IOException e) {
            throw new CompletionException(e);
          } finally {
            next.set(items.size());
          }
        };
    List<CompletableFuture<Void>> running = new ArrayList<>();
    while (running.size() < Math.min(items.size(), threads)) {
      running.add(CompletableFuture.runAsync(worker, task -> new Thread(task, "sxg-site").start()));
    }
    try {
      CompletableFuture.allOf(running.toArray(CompletableFuture[]::new)).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      }
      throw e;
    }
  }

  /** Returns the outcome of one file's failure, but throws one that the rest would share. */
  public static FileOutcome refusal(String name, IOException failure) throws IOException {
    boolean own =
        failure instanceof SxgException refusal
            ? !refusal.reason().equals(Reason.KEY_FAILED)
            : failure instanceof FileSystemException;
    if (!own) {
      throw failure;
    }
    return FileOutcome.refused(name, failure);
  }
}
