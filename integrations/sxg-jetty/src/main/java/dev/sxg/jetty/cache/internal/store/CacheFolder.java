package dev.sxg.jetty.cache.internal.store;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sxg.cert.internal.support.AtomicFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;

/** The cache's folder, which one process holds at a time. */
public final class CacheFolder implements Closeable {
  private static final String FORMAT = "sxg cache 1";

  public final Path chains;
  final Path exchanges;
  final Path temporary;
  private final FileChannel lock;

  private CacheFolder(Path root, FileChannel lock) {
    this.chains = root.resolve("chains");
    this.exchanges = root.resolve("exchanges");
    this.temporary = root.resolve("tmp");
    this.lock = lock;
  }

  /** Opens a cache's folder, or makes one of an empty folder. */
  public static CacheFolder open(Path root) throws IOException {
    Files.createDirectories(root);
    requireFormat(root);
    FileChannel lock =
        FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      requireAlone(root, lock);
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

  private static void requireAlone(Path root, FileChannel lock) throws IOException {
    boolean alone;
    try {
      alone = lock.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      alone = false;
    }
    if (!alone) {
      throw refusal(root, "another cache is using it; give each replica a folder of its own");
    }
  }

  private static IOException refusal(Path file, String why) {
    return new FileSystemException(file.toString(), null, why);
  }
}
