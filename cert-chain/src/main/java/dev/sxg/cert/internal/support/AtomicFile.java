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
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A file that appears whole at {@link #commit()}, or not at all. It keeps the mode and group of the
 * file that it replaces, whatever the umask.
 */
public final class AtomicFile implements Closeable {
  private static final String PREFIX = ".sxg-";
  private static final String SUFFIX = ".tmp";

  private static final FileAttribute<Set<PosixFilePermission>> OWNER_ONLY =
      PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"));

  /** Who may use a file. */
  private record Access(Set<PosixFilePermission> mode, @Nullable GroupPrincipal group) {
    static @Nullable Access of(Path file) throws IOException {
      if (!isPosix(file) || !Files.exists(file)) {
        return null;
      }
      try {
        PosixFileAttributes old = Files.readAttributes(file, PosixFileAttributes.class);
        return new Access(old.permissions(), old.group());
      } catch (NoSuchFileException justRemoved) {
        return null;
      }
    }

    void grant(Path file) throws IOException {
      PosixFileAttributeView view = Files.getFileAttributeView(file, PosixFileAttributeView.class);
      PosixFileAttributes now = view.readAttributes();
      Set<PosixFilePermission> granted = new HashSet<>(mode);
      if (group != null && !group.equals(now.group())) {
        try {
          view.setGroup(group);
        } catch (FileSystemException notAMember) {
          // Another group gets no more than everyone had.
          granted.removeIf(
              each ->
                  each.name().startsWith("GROUP")
                      && !mode.contains(
                          PosixFilePermission.valueOf(each.name().replace("GROUP", "OTHERS"))));
        }
      }
      if (!granted.equals(now.permissions())) {
        try {
          view.setPermissions(granted);
        } catch (FileSystemException noModes) {
          // Some mounts, such as FAT, fix each file's mode themselves.
        }
      }
    }
  }

  private final @Nullable Access access;
  private final Path target;
  private final Path temporary;
  private final FileChannel channel;
  private @Nullable UserPrincipal owner;
  private boolean committed;

  private AtomicFile(Path target, @Nullable Access access) throws IOException {
    // A rename would replace a device or a pipe instead of writing to it.
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      throw new FileSystemException(target.toString(), null, "not a regular file");
    }
    this.target = target;
    this.access = access;
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    this.temporary = target.resolveSibling(PREFIX.concat(unique).concat(SUFFIX));
    FileAttribute<?>[] attributes =
        access == null ? new FileAttribute<?>[0] : new FileAttribute<?>[] {OWNER_ONLY};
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
    return new AtomicFile(target, Access.of(target));
  }

  /** Writes a whole file. If it is new, it gets the mode and group of the model. */
  public static void writeLike(Path target, byte[] content, Path model) throws IOException {
    new AtomicFile(target, Access.of(Files.exists(target) ? target : model)).finish(content);
  }

  /** Writes a whole file with the model's mode and group, and as root with its owner too. */
  public static void writeOwnedLike(Path target, byte[] content, Path model) throws IOException {
    UserPrincipal owner = isPosix(model) ? Files.getOwner(model) : null;
    AtomicFile file = new AtomicFile(target, Access.of(model));
    file.owner = owner;
    file.finish(content);
  }

  /** Writes a whole file. */
  public static void write(Path target, byte[] content) throws IOException {
    create(target).finish(content);
  }

  /** Writes a whole file that only its owner can read, from its first byte on. */
  public static void writePrivate(Path target, byte[] content) throws IOException {
    new AtomicFile(target, isPosix(target) ? new Access(OWNER_ONLY.value(), null) : null)
        .finish(content);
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

  /** Returns the temporary file, for a writer that needs a path. Commit it as usual. */
  public Path handOver() throws IOException {
    channel.close();
    return temporary;
  }

  public void commit() throws IOException {
    channel.close();
    if (access != null) {
      access.grant(temporary);
    }
    if (owner != null) {
      try {
        Files.setOwner(temporary, owner);
      } catch (FileSystemException notRoot) {
        // It stays ours.
      }
    }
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

  private static boolean isPosix(Path file) {
    return file.getFileSystem().supportedFileAttributeViews().contains("posix");
  }
}
