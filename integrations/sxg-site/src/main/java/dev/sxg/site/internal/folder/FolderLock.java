package dev.sxg.site.internal.folder;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/** Lets one run at a time change a folder. The system frees the lock of a run that is killed. */
public final class FolderLock implements Closeable {
  /** A file lock belongs to the whole process, so threads take turns here first. */
  private static final Set<Path> HELD = new HashSet<>();

  private final Path folder;
  private final FileChannel channel;

  private FolderLock(Path folder, FileChannel channel) {
    this.folder = folder;
    this.channel = channel;
  }

  /** Takes the lock of a real path, and says so first if it has to wait. */
  public static FolderLock take(Path folder, Runnable waiting) throws IOException {
    enter(folder, waiting);
    FolderLock lock;
    try {
      lock = new FolderLock(folder, FileChannel.open(folder.resolve(Layout.LOCK), CREATE, WRITE));
    } catch (IOException | RuntimeException e) {
      leave(folder);
      throw e;
    }
    try {
      if (lock.channel.tryLock() == null) {
        waiting.run();
        lock.channel.lock();
      }
      return lock;
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    try {
      channel.close();
    } finally {
      leave(folder);
    }
  }

  private static void enter(Path folder, Runnable waiting) throws InterruptedIOException {
    synchronized (HELD) {
      if (HELD.contains(folder)) {
        waiting.run();
      }
      while (!HELD.add(folder)) {
        try {
          HELD.wait();
        } catch (InterruptedException e) {
          Thread.currentThread().interrupt();
          throw new InterruptedIOException("interrupted while waiting for another run");
        }
      }
    }
  }

  private static void leave(Path folder) {
    synchronized (HELD) {
      HELD.remove(folder);
      HELD.notifyAll();
    }
  }
}
