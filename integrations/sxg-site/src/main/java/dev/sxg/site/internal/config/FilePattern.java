package dev.sxg.site.internal.config;

import dev.sxg.core.internal.url.PathGlob;
import java.util.List;

/**
 * A glob over a site's files, read as in .gitignore: one with no slash before its end applies at
 * any depth, and one that matches a folder takes all that is in it.
 */
public final class FilePattern {
  private final String text;
  private final PathGlob glob;

  /**
   * Compiles a pattern.
   *
   * @throws IllegalArgumentException if it is malformed
   */
  public FilePattern(String text) {
    this.text = PathGlob.of(text).toString();
    String path = text.startsWith("./") ? text.substring(1) : text;
    path = path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
    this.glob = PathGlob.of(path.isEmpty() ? "**" : anchored(path).concat("{,/**}"));
  }

  /** Returns whether any of the patterns matches a path below the site's folder. */
  public static boolean anyMatches(List<FilePattern> patterns, String name) {
    for (FilePattern pattern : patterns) {
      if (pattern.matches(name)) {
        return true;
      }
    }
    return false;
  }

  public boolean matches(String name) {
    return glob.matches(name);
  }

  @Override
  public String toString() {
    return text;
  }

  private static String anchored(String path) {
    return path.contains("/") ? path : "**/".concat(path);
  }
}
