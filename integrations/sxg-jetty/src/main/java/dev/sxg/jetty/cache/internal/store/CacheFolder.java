package dev.sxg.jetty.cache.internal.store;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.cert.internal.support.LockFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The cache's folder, which one process holds at a time. */
public final class CacheFolder implements Closeable {
  private static final String FORMAT = "sxg cache 1";

  public final Path chains;
  final Path exchanges;
  final Path temporary;
  private final Closeable lock;

  private CacheFolder(Path root, Closeable lock) {
    this.chains = root.resolve("chains");
    this.exchanges = root.resolve("exchanges");
    this.temporary = root.resolve("tmp");
    this.lock = lock;
  }

  /** Opens a cache's folder, or makes one of an empty folder. */
  public static CacheFolder open(Path root) throws IOException {
    Files.createDirectories(root);
    requireFormat(root);
    Closeable lock =
        LockFile.hold(root, "another cache is using it; give each replica a folder of its own");
    try {
      CacheFolder folder = new CacheFolder(root, lock);
      for (Path part : List.of(folder.chains, folder.exchanges, folder.temporary)) {
        Files.createDirectories(part);
      }
      for (Path leftOver : list(folder.temporary)) {
        Files.deleteIfExists(leftOver);
      }
      return folder;
    } catch (IOException e) {
      lock.close();
      throw e;
    }
  }

  public static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  /** The cache deletes files, so it takes no folder that holds anything else. */
  private static void requireFormat(Path root) throws IOException {
    Path file = root.resolve("format");
    String found = "";
    if (Files.exists(file)) {
      try (InputStream in = Files.newInputStream(file)) {
        found = new String(in.readNBytes(64), US_ASCII).trim();
      }
    } else if (!list(root).stream()
        .allMatch(each -> each.endsWith("lost+found") || AtomicFile.isTemporary(each))) {
      throw refusal(root, "it holds files that are not a cache's; name a new or empty folder");
    }
    // A power cut can leave the file empty.
    if (found.isEmpty()) {
      AtomicFile.write(file, (FORMAT + "\n").getBytes(US_ASCII));
    } else if (!found.equals(FORMAT)) {
      throw refusal(
          file, "it does not say '" + FORMAT + "'; use the release that wrote it, or a new folder");
    }
  }

  private static IOException refusal(Path file, String why) {
    return new FileSystemException(file.toString(), null, why);
  }
}
