package dev.sxg.site.internal.folder;

import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.cert.internal.support.RealPaths;
import dev.sxg.core.Serving;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A folder apart from the output, with the record and a copy of each published chain and piece of
 * validity data. With it, a run can start from an empty output.
 */
record StateFolder(Path path, Path output) {
  /** Takes the output's real path. */
  static StateFolder of(Path named, Path output) throws IOException {
    Path path = RealPaths.of(named);
    if (path.startsWith(output) || output.startsWith(path)) {
      throw new IllegalArgumentException(
          "the state folder and the signed folder overlap; give each a place of its own");
    } else if (Files.exists(path) && !Files.isDirectory(path)) {
      throw new NotDirectoryException(named.toString());
    }
    return new StateFolder(path, output);
  }

  boolean hasRecord() {
    return Files.exists(path.resolve(Layout.STATE));
  }

  /** Returns where a file or folder of the output has its copy, or null if it has none. */
  @Nullable Path copyOf(Path published) {
    Path reserved = output.resolve(Layout.RESERVED);
    return published.startsWith(reserved) ? path.resolve(reserved.relativize(published)) : null;
  }

  /** Publishes what is kept here. A first run keeps what the output has published so far. */
  void restore(Workspace folder) throws IOException {
    boolean first = !hasRecord();
    for (String place : List.of(Serving.CHAINS_PATH, Serving.VALIDITY_PATH)) {
      Path published = output.resolve(place);
      Path kept = Objects.requireNonNull(copyOf(published));
      Set<String> names = new TreeSet<>();
      addNames(published, names);
      addNames(kept, names);
      for (String name : names) {
        Path file = published.resolve(name);
        // A withdrawal stands even if it was made without this folder.
        if (Files.exists(kept.resolve(name)) && !ValidityStore.isWithdrawal(file)) {
          folder.write(file, Files.readAllBytes(kept.resolve(name)));
        } else if (first || ValidityStore.isWithdrawal(file)) {
          folder.write(file, Files.readAllBytes(file));
        }
      }
    }
  }

  private static void addNames(Path folder, Set<String> names) throws IOException {
    if (!Files.isDirectory(folder)) {
      return;
    }
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, Files::isRegularFile)) {
      for (Path file : files) {
        if (AtomicFile.isTemporary(file)) {
          Files.deleteIfExists(file);
        } else {
          names.add(String.valueOf(file.getFileName()));
        }
      }
    }
  }
}
