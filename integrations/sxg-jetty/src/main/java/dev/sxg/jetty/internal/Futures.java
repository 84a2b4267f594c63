package dev.sxg.jetty.internal;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.eclipse.jetty.util.Callback;

/** Joins futures to Jetty's callbacks. */
public final class Futures {
  private Futures() {}

  /**
   * Replies once the value is there. If either step throws, the request fails and does not hang.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Its failure goes to the callback.
  public static <T> void finish(CompletableFuture<T> value, Callback callback, Consumer<T> reply) {
    value
        .thenAccept(reply)
        .whenComplete(
            (nothing, failure) -> {
              if (failure != null) {
                callback.failed(failure);
              }
            });
  }
}
