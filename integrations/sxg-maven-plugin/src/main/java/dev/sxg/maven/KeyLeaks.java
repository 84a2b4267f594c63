package dev.sxg.maven;

import dev.sxg.cert.Keys;
import dev.sxg.cert.internal.support.RealPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.maven.plugin.MojoFailureException;

/** Keeps private keys out of the folders that a build publishes. */
final class KeyLeaks {
  private static final int MAX_KEY_BYTES = 1 << 20;

  private KeyLeaks() {}

  /** Refuses a key, or a folder of keys, whose place is in a published folder. */
  static void refuseWithin(Path keys, List<Path> published)
      throws IOException, MojoFailureException {
    for (Path folder : published) {
      if (RealPaths.isWithin(keys, folder)) {
        throw new MojoFailureException(
            "%s is for private keys, and would be published with %s; keep it elsewhere"
                .formatted(keys, folder));
      }
    }
  }

  /** Refuses a copy of a key, such as the resources plugin makes of one among the resources. */
  static void refuseCopies(Path keys, List<Path> packaged)
      throws IOException, MojoFailureException {
    List<Path> secrets = Files.isDirectory(keys) ? privateKeysIn(keys) : filesIn(keys);
    for (Path folder : packaged) {
      for (Path file : filesIn(folder)) {
        for (Path secret : secrets) {
          if (Files.size(file) == Files.size(secret) && Files.mismatch(file, secret) < 0) {
            throw new MojoFailureException(
                "%s is a copy of the private key %s, and would be packaged;".formatted(file, secret)
                    + " delete the copy, and keep the key out of the project's resources");
          }
        }
      }
    }
  }

  private static List<Path> privateKeysIn(Path folder) throws IOException {
    List<Path> keys = new ArrayList<>();
    for (Path file : filesIn(folder)) {
      // An empty file may be a lock, which closing it here would release.
      long size = Files.size(file);
      if (size > 0 && size <= MAX_KEY_BYTES && Keys.looksPrivate(Files.readAllBytes(file))) {
        keys.add(file);
      }
    }
    return keys;
  }

  private static List<Path> filesIn(Path start) throws IOException {
    if (!Files.isDirectory(start)) {
      return Files.isRegularFile(start) ? List.of(start) : List.of();
    }
    try (Stream<Path> files = Files.walk(start.toRealPath())) {
      return files.filter(Files::isRegularFile).toList();
    }
  }
}
