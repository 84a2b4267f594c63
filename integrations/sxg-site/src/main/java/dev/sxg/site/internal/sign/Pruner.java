package dev.sxg.site.internal.sign;

import dev.sxg.report.SxgException;
import dev.sxg.site.internal.folder.ExchangeFile;
import dev.sxg.site.internal.folder.FolderRecord;
import dev.sxg.site.internal.folder.Layout;
import dev.sxg.site.internal.folder.PlainCopies;
import dev.sxg.site.internal.folder.ValidityStore;
import dev.sxg.site.internal.folder.Workspace;
import dev.sxg.site.internal.run.FileOutcome;
import dev.sxg.site.internal.run.FileOutcome.Action;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Removes exchanges, but only those that the record lists and that are still the ones we made. */
record Pruner(Workspace folder, ValidityStore validity, List<PublicKey> key, Instant now) {
  /** Removes a source's exchange, and returns what happened if there was one. */
  Optional<FileOutcome> remove(String name, String why) throws IOException {
    FolderRecord.Made made = folder.state().exchanges.get(name);
    Path file = folder.found().get(name);
    boolean ours = file != null && made != null && isStill(made, file);
    if (file != null && ours) {
      folder.delete(file);
    }
    new PlainCopies(folder).remove(name);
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
            ? FileOutcome.of(exchange, Action.REMOVED, why)
            : FileOutcome.of(
                exchange, Action.SKIPPED, "not on record as made here, so left alone"));
  }

  /** Takes off the record each exchange that was neither found nor made, but keeps its version. */
  void forgetMissing(Set<String> made) throws IOException {
    for (String name : List.copyOf(folder.state().exchanges.keySet())) {
      if (!made.contains(name) && !folder.found().containsKey(name)) {
        remove(name, "it is missing");
      }
    }
  }

  private boolean isStill(FolderRecord.Made made, Path file) throws IOException {
    if (Files.isSymbolicLink(file)) {
      return false;
    }
    try (ExchangeFile stored = ExchangeFile.open(file)) {
      // A run that was killed may have written a version that it never recorded.
      return stored.head().version().equals(made.version())
          || stored.head().signatureBy(key).isPresent();
    } catch (SxgException notAnExchange) {
      return false;
    }
  }
}
