package dev.sxg.cert;

import dev.sxg.cert.internal.support.FileFailures;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A log list that is loaded at its first use, and then kept. */
final class LazyLogList {
  /** A folder of exchanges costs one timeout, yet a server recovers. */
  private static final Duration RETRY_AFTER = Duration.ofMinutes(1);

  private final CtLogList.Source source;
  private @Nullable CtLogList loaded;
  private @Nullable Check failure;
  private Instant failedAt = Instant.MIN;

  LazyLogList(CtLogList.Source source) {
    this.source = source;
  }

  /** Returns the list, or throws {@code sct.logs-unavailable}. */
  synchronized CtLogList get(Instant now) throws SxgException {
    if (loaded != null) {
      return loaded;
    }
    if (failure != null && Duration.between(failedAt, now).abs().compareTo(RETRY_AFTER) < 0) {
      throw new SxgException(failure);
    }
    try {
      loaded = source.load();
      return loaded;
    } catch (IOException | UncheckedIOException e) {
      Check fault =
          Check.failed(
              Reason.SCT_LOGS_UNAVAILABLE,
              FileFailures.cause(e),
              "give a list of CT logs, or do without transparency");
      // An interrupt is one caller's, and says nothing of the source.
      if (!Thread.currentThread().isInterrupted()) {
        failure = fault;
        failedAt = now;
      }
      throw new SxgException(fault);
    }
  }
}
