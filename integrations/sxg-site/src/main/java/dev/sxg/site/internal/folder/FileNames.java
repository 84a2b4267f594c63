package dev.sxg.site.internal.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.core.internal.url.PercentEncoding;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.StringJoiner;

/**
 * File names as UTF-8, whatever the locale. Java decodes a name by the locale and loses what does
 * not fit, but a file: URI carries the bytes themselves.
 */
public final class FileNames {
  private FileNames() {}

  /** Returns the last part of a path, unless it is not UTF-8. */
  public static Optional<String> name(Path file) {
    String name = String.valueOf(file.getFileName());
    if (isPlain(name)) {
      return Optional.of(name);
    }
    String[] parts = URI.create(file.toUri().toASCIIString()).getRawPath().split("/", 0);
    byte[] bytes = PercentEncoding.decode(parts[parts.length - 1]);
    String decoded = new String(bytes, UTF_8);
    return Arrays.equals(decoded.getBytes(UTF_8), bytes) ? Optional.of(decoded) : Optional.empty();
  }

  /** Returns a path below a folder with slashes, unless it is not UTF-8. */
  public static Optional<String> relative(Path folder, Path file) {
    StringJoiner joined = new StringJoiner("/");
    Path reached = folder;
    for (Path part : folder.relativize(file)) {
      reached = reached.resolve(part);
      Optional<String> name = name(reached);
      if (name.isEmpty()) {
        return name;
      }
      joined.add(name.get());
    }
    return Optional.of(joined.toString());
  }

  /** Does the reverse of {@link #relative}. The folder must be absolute. */
  public static Path resolve(Path folder, String relative) {
    if (isPlain(relative)) {
      return folder.resolve(relative);
    }
    String base = folder.toUri().toASCIIString();
    StringBuilder uri = new StringBuilder(base.endsWith("/") ? base : base + "/");
    for (byte b : relative.getBytes(UTF_8)) {
      uri.append(b == '/' ? "/" : "%" + HexFormat.of().toHexDigits(b));
    }
    return Path.of(URI.create(uri.toString()));
  }

  /** Some locales turn what they cannot decode into a question mark. */
  private static boolean isPlain(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) > '~' || name.charAt(i) == '?') {
        return false;
      }
    }
    return true;
  }
}
