package dev.sxg.disclosure.csaf.provider;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;

/** Works on many files at once, but on no more bytes of them than the heap has room for. */
final class AllCores {
  /** A document takes about ten times its size while it is checked. */
  private static final int ROOM_KIB =
      (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / (20 * 1024));

  @FunctionalInterface
  interface Work<T> {
    T on(Path file) throws IOException;
  }

  private AllCores() {}

  /** Returns the results in the order of the files. */
  static <T> List<T> map(List<Path> files, Work<T> work) throws IOException {
    ExecutorService threads =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    Semaphore room = new Semaphore(ROOM_KIB, true);
    try {
      List<Future<T>> started = new ArrayList<>();
      files.forEach(file -> started.add(threads.submit(() -> inRoom(room, file, work))));
      List<T> results = new ArrayList<>();
      for (Future<T> one : started) {
        results.add(one.get());
      }
      return results;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      throw new CompletionException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    } finally {
      threads.shutdownNow();
    }
  }

  private static <T> T inRoom(Semaphore room, Path file, Work<T> work)
      throws IOException, InterruptedException {
    int kib = Files.exists(file) ? (int) Math.min(ROOM_KIB, Files.size(file) >> 10) : 0;
    room.acquire(kib);
    try {
      return work.on(file);
    } finally {
      room.release(kib);
    }
  }
}
