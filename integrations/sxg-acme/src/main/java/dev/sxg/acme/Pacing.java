package dev.sxg.acme;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;

/**
 * Waits as long as a CA asks. A wait that is too long for one run is noted, and later runs keep to
 * it. These waits are real, so they go by the system's time.
 */
final class Pacing {
  /** A mistaken header must not stop renewals until the certificate is gone. */
  private static final Duration LONGEST_PAUSE = Duration.ofDays(7);

  private final Path note;
  private Duration patience;

  Pacing(Path caFolder, Duration patience) {
    this.note = caFolder.resolve("retry-after");
    this.patience = patience;
  }

  /** Refuses if an earlier run was told to wait longer. */
  void requireNoPause() throws IOException {
    String[] parts = AcmeState.read(note).orElse("0").split(" ", 2);
    Instant when =
        Instant.ofEpochSecond(parts[0].matches("\\d{1,12}") ? Long.parseLong(parts[0]) : 0);
    if (when.isAfter(Instant.now())) {
      throw AcmeReasons.retryLater(when, parts[parts.length - 1]);
    }
    Files.deleteIfExists(note);
  }

  void waitUntil(Instant when, boolean mayWait, String words) throws IOException {
    Instant now = Instant.now();
    Duration wait = when.isAfter(now) ? Duration.between(now, when) : Duration.ZERO;
    if (!mayWait || wait.compareTo(patience) > 0) {
      Instant end = Collections.min(List.of(when, now.plus(LONGEST_PAUSE)));
      AcmeState.note(note, end.getEpochSecond() + " " + words);
      throw AcmeReasons.retryLater(end.truncatedTo(ChronoUnit.SECONDS), words);
    }
    patience = patience.minus(wait);
    try {
      Thread.sleep(wait.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for the CA");
    }
  }
}
