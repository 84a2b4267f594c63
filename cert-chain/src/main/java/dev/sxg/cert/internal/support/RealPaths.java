package dev.sxg.cert.internal.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Says where a path leads, whether or not it exists yet. */
public final class RealPaths {
  private RealPaths() {}

  /** Returns a path with all links resolved, even if its last parts do not exist yet. */
  public static Path of(Path path) throws IOException {
    Path absolute = path.toAbsolutePath();
    Path parent = absolute.getParent();
    return parent == null || Files.exists(absolute)
        ? absolute.toRealPath()
        : of(parent).resolve(absolute.getFileName()).normalize();
  }

  /** Returns whether a path leads to a folder, or to a place below it. */
  public static boolean isWithin(Path path, Path folder) throws IOException {
    return of(path).startsWith(of(folder));
  }
}
