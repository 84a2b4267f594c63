package dev.sxg.disclosure.csaf;

import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.JsonReader;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.structure.Structure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A document to read, from a file or a stream. */
interface AdvisorySource {
  /** The top-level object; if there is none, the log says why. */
  Optional<Value> read(FindingLog log) throws IOException;

  static AdvisorySource of(InputStream in) {
    return log -> JsonReader.read(in, log);
  }

  static AdvisorySource of(Path file) {
    return log -> {
      if (Files.size(file) > JsonReader.MAX_BYTES) {
        JsonReader.tooLarge(log);
        return Optional.empty();
      }
      try (InputStream in = Files.newInputStream(file)) {
        return JsonReader.read(in, log);
      }
    };
  }

  /**
   * Reads the document and works on it. If it can't be read, or does not fit in the heap, the log
   * says so and the result is empty.
   */
  default <T> Optional<T> process(FindingLog log, Function<Value, @Nullable T> work)
      throws IOException {
    try {
      return read(log).map(work);
    } catch (OutOfMemoryError e) {
      // The tree that filled the heap is unreachable by now.
      log.add(
          Level.ERROR,
          JsonReader.MEMORY,
          () -> "",
          "the document does not fit in "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MiB of memory",
          "give Java a heap of ten times the file's size, with -Xmx");
      return Optional.empty();
    }
  }

  /**
   * Like {@link #process}, for work that writes the advisory anew in UTF-8. UTF-16 does not stop
   * it, but repeated keys and trailing bytes are refused, as they would be dropped.
   */
  default <T> Optional<T> convert(FindingLog log, Function<Value, T> work) throws IOException {
    return process(
        log,
        root -> {
          if (!root.get("document").json().isObject()) {
            log.error(
                Structure.CODE,
                root.get("document"),
                "this is not a CSAF document: it has no object \"document\"",
                "give an advisory");
          }
          boolean sound =
              log.findings().at(Level.ERROR).stream()
                  .allMatch(error -> error.code().equals(JsonReader.ENCODING));
          return sound ? work.apply(root) : null;
        });
  }
}
