package dev.sxg.jetty.cache.internal.store;

import dev.sxg.core.internal.url.WebUrl;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The stored files and their index. The least recently used go first. Thread-safe. */
public final class EntryStore {
  private static final int BLOCK = 4096;

  /** A disk with less room than this counts as full. */
  private static final int FULL = 64 * 1024;

  private final CacheFolder folder;
  private final long diskLimit;
  private final long slotLimit;
  private final Map<Slot.Key, Slot> index = new ConcurrentHashMap<>();
  private final Map<String, Path> publisherFolders = new ConcurrentHashMap<>();
  private final Object changes = new Object();
  private final AtomicLong used = new AtomicLong();
  private final AtomicLong serials = new AtomicLong();
  private final LongAdder evictions = new LongAdder();

  /** Sets the steady timer to the time of day, so that serials also compare across restarts. */
  private final long timerOffset = System.currentTimeMillis() * 1000 - System.nanoTime() / 1000;

  /** A file was not stored, as it had stopped being wanted. */
  public static final class Unwanted extends IOException {}

  private EntryStore(CacheFolder folder, long diskLimit, long heapLimit) {
    this.folder = folder;
    this.diskLimit = diskLimit;
    this.slotLimit = heapLimit / Slot.HEAP_BYTES;
  }

  /** Lists what is stored, and removes what is over the limits. */
  public static EntryStore open(CacheFolder folder, long diskLimit, long heapLimit)
      throws IOException {
    EntryStore store = new EntryStore(folder, diskLimit, heapLimit);
    for (Path publisher : CacheFolder.list(folder.exchanges)) {
      store.scan(publisher);
    }
    store.makeRoom();
    return store;
  }

  static long onDisk(long length) {
    return (length + BLOCK - 1) / BLOCK * BLOCK;
  }

  public @Nullable Slot find(WebUrl url) {
    return index.get(Slot.Key.of(url));
  }

  public void touch(Slot slot) {
    slot.lastUsed = micros();
  }

  public Spool spool(long limit) throws IOException {
    return new Spool(this, folder.temporary.resolve(Long.toHexString(nextSerial())), limit);
  }

  /**
   * Makes a spool the file of a URL, in place of the one before.
   *
   * @param wanted is asked in one step with the change, so that no removal comes between the two
   * @throws Unwanted if it says no
   */
  public Slot put(WebUrl url, byte[] leafSha256, Spool content, BooleanSupplier wanted)
      throws IOException {
    Slot slot =
        new Slot(
            Slot.Key.of(url),
            folderOf(url),
            Slot.certificateOf(leafSha256),
            nextSerial(),
            content.length());
    Path file = slot.file();
    Path written = content.finish();
    try {
      Files.createDirectories(file.resolveSibling(""));
      Files.move(written, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw failed(e, 0);
    }
    content.handOver();
    Slot spare;
    synchronized (changes) {
      spare = wanted.getAsBoolean() ? index.put(slot.key, slot) : slot;
    }
    if (spare != null) {
      delete(spare);
    }
    if (slot.equals(spare)) {
      throw new Unwanted();
    }
    makeRoom();
    return slot;
  }

  /** Returns whether the slot was still there. */
  public boolean remove(Slot slot) {
    boolean removed;
    synchronized (changes) {
      removed = index.remove(slot.key, slot);
    }
    if (removed) {
      delete(slot);
    }
    return removed;
  }

  /** Returns whether the URL had a file. */
  public boolean remove(WebUrl url) {
    Slot slot;
    synchronized (changes) {
      slot = index.remove(Slot.Key.of(url));
    }
    if (slot != null) {
      delete(slot);
    }
    return slot != null;
  }

  public int removeOrigin(WebUrl origin) {
    Path publisher = folderOf(origin);
    return removeIf(slot -> slot.publisherFolder.equals(publisher));
  }

  public int removeCertificate(byte[] leafSha256) {
    long certificate = Slot.certificateOf(leafSha256);
    return removeIf(slot -> slot.certificate == certificate);
  }

  public Collection<Slot> slots() {
    return Collections.unmodifiableCollection(index.values());
  }

  public long bytes() {
    return used.get();
  }

  public long evictions() {
    return evictions.sum();
  }

  /** Counts bytes that are about to be written, and removes files to make room for them. */
  void reserve(long bytes) throws IOException {
    if (bytes > 0 && used.addAndGet(bytes) > diskLimit) {
      makeRoom();
      if (index.isEmpty() && used.get() > diskLimit) {
        throw new IOException("the exchanges that are arriving fill the whole cache");
      }
    }
  }

  void release(long bytes) {
    used.addAndGet(-bytes);
  }

  /** Returns the failure of a write, having made room for the next if the disk is full. */
  Spool.DiskFailure failed(IOException cause, long written) {
    if (folder.exchanges.toFile().getUsableSpace() < FULL && Files.isDirectory(folder.exchanges)) {
      yieldToFullDisk(written);
    }
    return new Spool.DiskFailure(cause);
  }

  /**
   * An exchange that a tenth would not make room for must not empty the cache by being asked for.
   */
  void yieldToFullDisk(long written) {
    long bytes = used.get();
    if (written < bytes / 10) {
      shrinkBelow(bytes, slotLimit);
    }
  }

  private void makeRoom() {
    if (isOver(diskLimit, slotLimit)) {
      shrinkBelow(diskLimit, slotLimit);
    }
  }

  /** Goes a tenth below the limits, so that the sorting is rare. */
  private synchronized void shrinkBelow(long bytes, long slots) {
    record Use(Slot slot, long at) {}
    // Another thread may just have made room.
    if (!isOver(bytes - bytes / 20, slots - slots / 20)) {
      return;
    }
    List<Use> uses = new ArrayList<>(index.size());
    index.values().forEach(slot -> uses.add(new Use(slot, slot.lastUsed)));
    uses.sort(Comparator.comparingLong(Use::at));
    for (Use use : uses) {
      if (!isOver(bytes - bytes / 10, slots - slots / 10)) {
        return;
      } else if (remove(use.slot())) {
        evictions.increment();
      }
    }
  }

  private boolean isOver(long bytes, long slots) {
    return used.get() > bytes || index.size() > slots;
  }

  private int removeIf(Predicate<Slot> unwanted) {
    List<Slot> removed;
    synchronized (changes) {
      removed = index.values().stream().filter(unwanted).toList();
      removed.forEach(slot -> index.remove(slot.key));
    }
    // None is served while the files of the others are being deleted.
    removed.forEach(slot -> slot.removed = true);
    removed.forEach(this::delete);
    return removed.size();
  }

  private void delete(Slot slot) {
    slot.removed = true;
    release(slot.diskBytes);
    try {
      Files.deleteIfExists(slot.file());
    } catch (IOException e) {
      System.getLogger(EntryStore.class.getName())
          .log(System.Logger.Level.WARNING, "a cached file can't be deleted: " + e);
    }
  }

  private void scan(Path publisher) throws IOException {
    List<Slot> found = new ArrayList<>();
    Files.walkFileTree(
        publisher,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            Slot slot = Slot.ofFile(publisher, file.getFileName().toString(), attributes.size());
            if (slot != null) {
              found.add(slot);
            }
            return FileVisitResult.CONTINUE;
          }
        });
    // A kill between a rename and a deletion leaves two versions, of which the later counts.
    found.sort(Comparator.comparingLong(slot -> slot.serial));
    for (Slot slot : found) {
      used.addAndGet(slot.diskBytes);
      serials.accumulateAndGet(slot.serial, Math::max);
      Slot replaced = index.put(slot.key, slot);
      if (replaced != null) {
        delete(replaced);
      }
    }
  }

  private Path folderOf(WebUrl url) {
    return publisherFolders.computeIfAbsent(
        url.origin(),
        origin ->
            folder.exchanges.resolve(url.host().replaceAll("[^a-z0-9.-]", "_") + "_" + url.port()));
  }

  private long nextSerial() {
    return serials.accumulateAndGet(micros(), (last, now) -> Math.max(last + 1, now));
  }

  private long micros() {
    return timerOffset + System.nanoTime() / 1000;
  }
}
