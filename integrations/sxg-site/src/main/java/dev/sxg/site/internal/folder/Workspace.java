package dev.sxg.site.internal.folder;

import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.cert.internal.support.RealPaths;
import dev.sxg.core.ExchangeHead;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Arrays;
import java.util.HashSet;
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

  private final @Nullable StateFolder apart;
  private final RecordFiles record;
  private @Nullable FolderLock stateLock;

  private Workspace(
      Path root, @Nullable StateFolder apart, @Nullable FolderLock lock, Consumer<String> warn)
      throws IOException {
    this.root = root;
    this.lock = lock;
    this.apart = apart;
    this.record = new RecordFiles(apart == null ? root : apart.path());
    this.state = readRecord(warn);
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
    settleJournal();
  }

  /**
   * Makes the folder if need be, waits for any other run, and clears what a killed one left.
   *
   * @param stateFolder where the record is kept, or null if that is in the folder
   */
  public static Workspace open(
      Path folder, @Nullable Path stateFolder, boolean dryRun, Consumer<String> warn)
      throws IOException {
    Path root = RealPaths.of(folder);
    StateFolder apart = stateFolder == null ? null : StateFolder.of(stateFolder, root);
    if (Files.exists(root) && !Files.isDirectory(root)) {
      throw new NotDirectoryException(folder.toString());
    } else if (dryRun) {
      return new Workspace(root, apart, null, warn);
    }
    FolderLock lock = lock(root, warn);
    FolderLock stateLock = null;
    try {
      stateLock = apart == null ? null : lock(apart.path(), warn);
      Workspace opened = new Workspace(root, apart, lock, warn);
      opened.stateLock = stateLock;
      if (apart != null) {
        apart.restore(opened);
      }
      return opened;
    } catch (IOException | RuntimeException e) {
      try (lock) {
        if (stateLock != null) {
          stateLock.close();
        }
      }
      throw e;
    }
  }

  private static FolderLock lock(Path folder, Consumer<String> warn) throws IOException {
    Files.createDirectories(folder);
    return FolderLock.take(
        folder, () -> warn.accept("another run is changing this folder; waiting"));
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

  /**
   * Returns where to read a published file. A dry run has not restored it from the state folder.
   */
  Path readable(Path file) {
    Path copy = isDryRun() ? keptCopy(file) : null;
    return copy != null && Files.exists(copy) ? copy : file;
  }

  /** Publishes a small file whole, unless it already holds these bytes. */
  public void write(Path file, byte[] content) throws IOException {
    Path copy = keptCopy(file);
    if (copy != null) {
      writeIfChanged(copy, content, copy);
    }
    // Whoever may read the exchanges must be able to read a new chain, whatever the umask.
    writeIfChanged(file, content, found.values().stream().findFirst().orElse(file));
  }

  private void writeIfChanged(Path file, byte[] content, Path model) throws IOException {
    boolean same =
        Files.isRegularFile(file)
            && Files.size(file) == content.length
            && Arrays.equals(Files.readAllBytes(file), content);
    if (!same && !isDryRun()) {
      makeFolderOf(file);
      AtomicFile.writeLike(file, content, model);
    }
  }

  /** Deletes a file, and the folders that this leaves empty. Not for use beside a writer. */
  public void delete(Path file) throws IOException {
    Path copy = keptCopy(file);
    if (copy != null && !isDryRun()) {
      Files.deleteIfExists(copy);
    }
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
    if (isDryRun()) {
      return;
    }
    writeIfChanged(record.record(), RecordText.encode(state), record.record());
    if (state.coversJournal()) {
      record.dropJournal();
    }
    if (apart != null) {
      write(root.resolve(Layout.APART), new byte[0]);
      Files.deleteIfExists(root.resolve(Layout.STATE));
      Files.deleteIfExists(root.resolve(Layout.JOURNAL));
    }
  }

  /** Adds lines to the record's journal. Safe for many threads. */
  void journal(String lines) throws IOException {
    record.append(lines);
  }

  @Override
  public void close() throws IOException {
    try (lock;
        record) {
      if (stateLock != null) {
        stateLock.close();
      }
    }
  }

  private FolderRecord readRecord(Consumer<String> warn) throws IOException {
    if (apart == null && Files.exists(root.resolve(Layout.APART))) {
      warn.accept(
          "this folder's record is in a state folder, which this run was not given; name it, or delete "
              + Layout.APART);
    }
    FolderRecord own = new RecordFiles(root).read(warn);
    if (apart == null || !apart.hasRecord()) {
      return own;
    }
    FolderRecord kept = record.read(warn);
    // A run that was not given the state folder left these.
    kept.withdrawn.addAll(own.withdrawn);
    own.earlier.forEach(kept.earlier::putIfAbsent);
    own.chains.forEach(kept.chains::putIfAbsent);
    kept.complete &= own.lost;
    return kept;
  }

  private void settleJournal() throws IOException {
    Map<String, String> published = new TreeMap<>();
    for (String name : state.announced.keySet()) {
      headOf(name).ifPresent(head -> published.put(name, head.version()));
    }
    state.settleJournal(published);
  }

  /** Returns the head of an exchange that was there at the start, unless it is damaged. */
  Optional<ExchangeHead> headOf(String name) throws IOException {
    Path file = found.get(name);
    try {
      return file == null ? Optional.empty() : Optional.of(ExchangeHead.read(file));
    } catch (SxgException | FileSystemException reportedByTheRun) {
      return Optional.empty();
    }
  }

  private @Nullable Path keptCopy(Path file) {
    return apart == null ? null : apart.copyOf(file);
  }

  private Optional<Path> nestedRoot(Path file) {
    return Layout.rootAbove(file).filter(above -> !root.startsWith(above));
  }

  private void makeFolderOf(Path file) throws IOException {
    Path folder = Objects.requireNonNull(file.getParent());
    if (!folders.contains(folder)) {
      if (!Files.isDirectory(folder)) {
        makeFolderOf(folder);
        Files.createDirectories(folder);
        if (!found.isEmpty()
            && folder.startsWith(root.resolve(".well-known"))
            && folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
          openAsRoot(folder);
        }
      }
      folders.add(folder);
    }
  }

  /** Opens a new folder to all who may enter the root, whatever the umask. */
  private void openAsRoot(Path folder) throws IOException {
    Set<PosixFilePermission> mode = new HashSet<>(Files.getPosixFilePermissions(root));
    mode.removeAll(Set.of(PosixFilePermission.GROUP_WRITE, PosixFilePermission.OTHERS_WRITE));
    Set<PosixFilePermission> own = new HashSet<>(Files.getPosixFilePermissions(folder));
    if (own.addAll(mode)) {
      Files.setPosixFilePermissions(folder, own);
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
