package dev.sxg.core;

import dev.sxg.core.internal.verify.FedVerification;
import dev.sxg.report.Report;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The verification of one exchange whose bytes are pushed in. No method blocks. Make each call,
 * from any thread, only once the stage of the one before is complete: that is the back-pressure.
 *
 * <p>A refusal fails the stage, and all later ones, with the {@link dev.sxg.report.SxgException}
 * that {@link Verifier#open} or its body would throw. A feed holds only memory, so to give up, drop
 * it.
 */
public final class ExchangeFeed {
  private final FedVerification verification;
  private final AtomicBoolean busy = new AtomicBoolean();
  private volatile boolean ended;
  private volatile @Nullable Throwable failure;

  /**
   * Takes what is proven, one call at a time, on the thread that feeds or the one that brought the
   * chain. What it throws fails the feed.
   */
  @FunctionalInterface
  public interface Receiver {
    /** Takes the head, once it is valid and before any payload. */
    default void head(VerifiedHead head) throws IOException {}

    /**
     * Takes the next proven bytes, in a buffer to keep. The payload is whole only once {@link
     * ExchangeFeed#end} has succeeded.
     */
    void payload(ByteBuffer proven) throws IOException;
  }

  ExchangeFeed(FedVerification verification) {
    this.verification = verification;
  }

  /**
   * Takes the remaining bytes of a buffer, which must be left alone until the stage is complete. It
   * is so on return, unless the head is waiting for its chain.
   *
   * @throws IllegalStateException if the last write is not complete, or after {@link #end}
   */
  public CompletionStage<Void> write(ByteBuffer bytes) {
    return step(false, () -> verification.write(bytes));
  }

  /**
   * Says that no more will come, which lets the last record be proven. The stage gives a valid
   * report, or fails.
   *
   * @throws IllegalStateException if the last write is not complete, or at a second call
   */
  public CompletionStage<Report> end() {
    return step(true, verification::end);
  }

  private <T> CompletionStage<T> step(boolean last, Supplier<CompletableFuture<T>> step) {
    if (ended) {
      throw new IllegalStateException("the exchange has already ended");
    }
    if (!busy.compareAndSet(false, true)) {
      throw new IllegalStateException("wait until the stage of the last write is complete");
    }
    ended = last;
    Throwable earlier = failure;
    CompletableFuture<T> result =
        earlier == null ? step.get() : CompletableFuture.failedFuture(earlier);
    // The caller gets a copy, as cancelling the original would skip this bookkeeping.
    return result
        .whenComplete(
            (value, thrown) -> {
              failure = thrown;
              busy.set(false);
            })
        .copy();
  }
}
