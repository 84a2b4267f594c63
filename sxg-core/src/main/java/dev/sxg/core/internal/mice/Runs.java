package dev.sxg.core.internal.mice;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Proves a long body on two cores, a run of records at a time. A run can be checked against the
 * proof that ends the one before, and counts once all earlier runs have passed. Only the caller's
 * thread reads the input.
 */
final class Runs {
  private static final int RUN_BYTES = 256 * 1024;
  private static final int RUNS_IN_HAND = 6;
  private static final int RUNS_QUEUED = 2;

  private final InputStream in;
  private final int stride;
  private final int recordsPerRun;
  private final Deque<Run> pending = new ArrayDeque<>();
  private long proven;

  /**
   * What is left to check one record at a time: the end of the body, or the first run with a fault.
   *
   * @param records how many records before it were proven
   * @param expected the proof of its first record
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Rest(long records, byte[] expected, byte[] bytes, int length) {}

  private final class Run {
    final byte[] bytes = new byte[recordsPerRun * stride];
    final Proofs proofs = new Proofs();
    byte[] expected = new byte[0];
    CompletableFuture<Boolean> passed = new CompletableFuture<>();

    boolean check() {
      for (int at = 0; at < bytes.length; at += stride) {
        byte[] proof = proofs.of(bytes, at, stride, false);
        if (!Arrays.equals(proof, at == 0 ? expected : proofBefore(at))) {
          return false;
        }
      }
      return true;
    }

    byte[] proofBefore(int at) {
      return Arrays.copyOfRange(bytes, at - Proofs.LENGTH, at);
    }
  }

  Runs(InputStream in, int recordSize) {
    this.in = in;
    this.stride = recordSize + Proofs.LENGTH;
    this.recordsPerRun = RUN_BYTES / stride;
  }

  /** Proves from the record that has this proof on, given those of its bytes already read. */
  Rest prove(byte[] expected, byte[] start) throws IOException {
    // When the helper has enough to do, the reader checks a run itself.
    ExecutorService helper =
        new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(RUNS_QUEUED),
            new ThreadPoolExecutor.CallerRunsPolicy());
    try {
      return prove(expected, start, helper);
    } finally {
      helper.shutdownNow();
    }
  }

  private Rest prove(byte[] first, byte[] start, ExecutorService helper) throws IOException {
    Run run = new Run();
    run.expected = first;
    System.arraycopy(start, 0, run.bytes, 0, start.length);
    int size = run.bytes.length;
    int length = start.length + in.readNBytes(run.bytes, start.length, size - start.length);
    while (length == size) {
      byte[] next = run.proofBefore(size);
      run.passed = CompletableFuture.supplyAsync(run::check, helper);
      pending.add(run);
      if (pending.size() < RUNS_IN_HAND) {
        run = new Run();
      } else {
        run = pending.remove();
        if (!passes(run)) {
          return rest(run, size);
        }
      }
      run.expected = next;
      length = in.readNBytes(run.bytes, 0, size);
    }
    for (Run earlier : pending) {
      if (!passes(earlier)) {
        return rest(earlier, size);
      }
    }
    return rest(run, length);
  }

  private boolean passes(Run run) {
    boolean passed = run.passed.join();
    proven += passed ? recordsPerRun : 0;
    return passed;
  }

  private Rest rest(Run run, int length) {
    return new Rest(proven, run.expected, run.bytes, length);
  }
}
