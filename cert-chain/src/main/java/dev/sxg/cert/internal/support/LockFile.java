package dev.sxg.cert.internal.support;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Keeps a folder to one user at a time, by a file named {@code lock} that stays in it. */
public final class LockFile {
  private LockFile() {}

  /**
   * Holds the folder until the result is closed.
   *
   * @param whenHeld the cause and the cure to give if someone else holds it
   */
  public static Closeable hold(Path folder, String whenHeld) throws IOException {
    FileChannel channel =
        FileChannel.open(
            folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (!tryLock(channel)) {
        throw new FileSystemException(folder.toString(), null, whenHeld);
      }
      return channel;
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisProcess) {
      return false;
    }
  }
}
