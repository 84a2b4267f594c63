package dev.sxg.cert.internal.support;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/** A file that appears whole at {@link #commit()}, or not at all. */
public final class AtomicFile implements Closeable {
  private static final String PREFIX = ".sxg-";
  private static final String SUFFIX = ".tmp";

  private final Path target;
  private final Path temporary;
  private final FileChannel channel;
  private boolean committed;

  private AtomicFile(Path target, FileAttribute<?>... attributes) throws IOException {
    // A rename would replace a device or a pipe instead of writing to it.
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      throw new FileSystemException(target.toString(), null, "not a regular file");
    }
    this.target = target;
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    this.temporary = target.resolveSibling(PREFIX.concat(unique).concat(SUFFIX));
    try {
      this.channel = FileChannel.open(temporary, Set.of(CREATE_NEW, WRITE), attributes);
    } catch (NoSuchFileException e) {
      throw new NoSuchFileException(target.toString(), null, "its folder does not exist");
    } catch (AccessDeniedException e) {
      throw new AccessDeniedException(target.toString());
    }
  }

  /** Starts a file. Its folder must exist. */
  public static AtomicFile create(Path target) throws IOException {
    return new AtomicFile(target);
  }

  /** Writes a whole file. */
  public static void write(Path target, byte[] content) throws IOException {
    create(target).finish(content);
  }

  /** Writes a whole file that only its owner can read, from its first byte on. */
  public static void writePrivate(Path target, byte[] content) throws IOException {
    if (target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      var ownerOnly = PosixFilePermissions.fromString("rw-------");
      new AtomicFile(target, PosixFilePermissions.asFileAttribute(ownerOnly)).finish(content);
    } else {
      write(target, content);
    }
  }

  /** Returns whether a killed writer could have left this file behind. */
  public static boolean isTemporary(Path file) {
    String name = String.valueOf(file.getFileName());
    return name.startsWith(PREFIX) && name.endsWith(SUFFIX);
  }

  public FileChannel channel() {
    return channel;
  }

  /** Returns an unbuffered stream onto the file. */
  public OutputStream stream() {
    return Channels.newOutputStream(channel);
  }

  public void commit() throws IOException {
    channel.close();
    Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    committed = true;
  }

  @Override
  public void close() throws IOException {
    if (!committed) {
      try {
        channel.close();
      } finally {
        Files.deleteIfExists(temporary);
      }
    }
  }

  private void finish(byte[] content) throws IOException {
    try {
      stream().write(content);
      commit();
    } finally {
      close();
    }
  }
}
