package dev.sxg.site.internal.folder;

import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A signed folder while one run changes it. In a dry run every change is left out. */
public final class Workspace implements Closeable {
  private final Path root;
  private final @Nullable FolderLock lock;
  private final FolderRecord state;
  private final Map<String, Path> found = new TreeMap<>();
  private final Set<Path> folders = ConcurrentHashMap.newKeySet();

  private Workspace(Path root, @Nullable FolderLock lock, Consumer<String> warn)
      throws IOException {
    this.root = root;
    this.lock = lock;
    this.state = FolderRecord.read(root.resolve(Layout.STATE), warn);
    if (Files.exists(root)) {
      Layout.Listing listing = Layout.list(root);
      for (Path file : listing.exchanges()) {
        String name =
            FileNames.relative(root, file).orElseGet(() -> root.relativize(file).toString());
        boolean usual = name.endsWith(Layout.SUFFIX);
        found.put(usual ? name.substring(0, name.length() - Layout.SUFFIX.length()) : name, file);
      }
      for (Path leftover : listing.leftovers()) {
        // A nested folder has its own lock, so its run may still be writing.
        if (nestedRoot(leftover).isEmpty()) {
          delete(leftover);
        }
      }
    }
  }

  /** Makes the folder if need be, waits for any other run, and clears what a killed one left. */
  public static Workspace open(Path folder, boolean dryRun, Consumer<String> warn)
      throws IOException {
    Path root = FileNames.real(folder);
    if (Files.exists(root) && !Files.isDirectory(root)) {
      throw new NotDirectoryException(folder.toString());
    } else if (dryRun) {
      return new Workspace(root, null, warn);
    }
    Files.createDirectories(root);
    FolderLock lock =
        FolderLock.take(root, () -> warn.accept("another run is changing this folder; waiting"));
    try {
      return new Workspace(root, lock, warn);
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  public boolean isDryRun() {
    return lock == null;
  }

  public FolderRecord state() {
    return state;
  }

  /** Returns the exchanges that were there at the start, by their source's path. */
  public Map<String, Path> found() {
    return found;
  }

  /** Refuses an exchange whose chain and validity data a nested signed folder publishes. */
  public void refuseIfNested(String name, Path file) throws SxgException {
    Optional<Path> nested = state.exchanges.containsKey(name) ? Optional.empty() : nestedRoot(file);
    if (nested.isPresent()) {
      throw new SxgException(
          Reason.EXCHANGE_NOT_OWN,
          "it belongs to the nested signed folder " + root.relativize(nested.get()),
          "name that folder instead");
    }
  }

  /** Returns the place of a file, given with slashes. */
  public Path path(String relative) {
    return FileNames.resolve(root, relative);
  }

  /** Returns the place of a source's exchange, and makes its folder. */
  public Path prepare(String name) throws IOException {
    Path file = path(name.concat(Layout.SUFFIX));
    makeFolderOf(file);
    return file;
  }

  /** Writes a small file whole, unless it already holds these bytes. */
  public void write(Path file, byte[] content) throws IOException {
    boolean same =
        Files.isRegularFile(file)
            && Files.size(file) == content.length
            && Arrays.equals(Files.readAllBytes(file), content);
    if (!same && !isDryRun()) {
      makeFolderOf(file);
      AtomicFile.write(file, content);
    }
  }

  /** Deletes a file, and the folders that this leaves empty. Not for use beside a writer. */
  public void delete(Path file) throws IOException {
    if (isDryRun() || !Files.deleteIfExists(file)) {
      return;
    }
    Path above = file.getParent();
    while (above != null && !above.equals(root) && deleteIfEmpty(above)) {
      folders.remove(above);
      above = above.getParent();
    }
  }

  public void saveState() throws IOException {
    write(root.resolve(Layout.STATE), state.encoded());
  }

  @Override
  public void close() throws IOException {
    if (lock != null) {
      lock.close();
    }
  }

  private Optional<Path> nestedRoot(Path file) {
    return Layout.rootAbove(file).filter(above -> !root.startsWith(above));
  }

  private void makeFolderOf(Path file) throws IOException {
    Path folder = Objects.requireNonNull(file.getParent());
    if (!folders.contains(folder)) {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      folders.add(folder);
    }
  }

  private static boolean deleteIfEmpty(Path folder) throws IOException {
    try {
      return Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS) && Files.deleteIfExists(folder);
    } catch (DirectoryNotEmptyException e) {
      return false;
    }
  }
}
