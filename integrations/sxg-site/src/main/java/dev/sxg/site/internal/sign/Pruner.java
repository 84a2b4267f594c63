package dev.sxg.site.internal.sign;

import dev.sxg.cert.internal.crypto.SignatureCheck;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.folder.Layout;
import dev.sxg.site.internal.folder.State;
import dev.sxg.site.internal.folder.Stored;
import dev.sxg.site.internal.folder.ValidityStore;
import dev.sxg.site.internal.folder.Workspace;
import dev.sxg.site.internal.sign.Outcome.Action;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Removes exchanges, but only those that the record lists and that are still the ones we made. */
record Pruner(Workspace folder, ValidityStore validity, List<SignatureCheck> key, Instant now) {
  /** Removes a source's exchange, and returns what happened if there was one. */
  Optional<Outcome> remove(String name, String why) throws IOException {
    State.Made made = folder.state().exchanges.get(name);
    Path file = folder.found().get(name);
    boolean ours = file != null && made != null && isStill(made, file);
    if (file != null && ours) {
      folder.delete(file);
    }
    if (made != null) {
      folder.state().exchanges.remove(name);
      validity.supersede(name, made, now);
    }
    if (file == null) {
      return Optional.empty();
    }
    String exchange = name.concat(Layout.SUFFIX);
    return Optional.of(
        ours
            ? Outcome.of(exchange, Action.REMOVED, why)
            : Outcome.of(exchange, Action.SKIPPED, "not on record as made here, so left alone"));
  }

  private boolean isStill(State.Made made, Path file) throws IOException {
    if (Files.isSymbolicLink(file)) {
      return false;
    }
    try (Stored stored = Stored.open(file)) {
      // A run that was killed may have written a version that it never recorded.
      return stored.head().version().equals(made.version()) || stored.signatureBy(key).isPresent();
    } catch (SxgException notAnExchange) {
      return false;
    }
  }
}
