package dev.sxg.core.internal.mice;

import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;

/** A payload that is open for reading at any position. */
public sealed interface PayloadSource extends Closeable {
  /** Opens a payload, any number of times. */
  @FunctionalInterface
  interface Opener {
    PayloadSource open() throws IOException;
  }

  long size();

  /** Fills the start of a buffer. */
  void read(long position, byte[] buffer, int length) throws IOException;

  /** Refuses if the payload is seen to have changed since it was opened. */
  default void checkUnchanged() throws IOException {}

  @Override
  default void close() throws IOException {}

  static SxgException changed(Object what) {
    return new SxgException(
        Reason.PAYLOAD_CHANGED,
        what + " changed while it was being signed",
        "sign it again once it is written");
  }

  private static void readFully(FileChannel channel, long position, ByteBuffer rest, Object name)
      throws IOException {
    while (rest.hasRemaining()) {
      if (channel.read(rest, position + rest.position()) < 0) {
        throw changed(name);
      }
    }
  }

  /** A payload in a file that its owner keeps open. */
  record InChannel(FileChannel channel, long size) implements PayloadSource {
    @Override
    public void read(long position, byte[] buffer, int length) throws IOException {
      readFully(channel, position, ByteBuffer.wrap(buffer, 0, length), "the payload");
    }
  }

  /** A payload in memory. */
  final class InMemory implements PayloadSource {
    final byte[] bytes;

    public InMemory(byte[] bytes) {
      this.bytes = bytes;
    }

    @Override
    public long size() {
      return bytes.length;
    }

    @Override
    public void read(long position, byte[] buffer, int length) {
      System.arraycopy(bytes, (int) position, buffer, 0, length);
    }
  }

  /** A payload in a regular file. */
  final class InFile implements PayloadSource {
    private final Path file;
    private final FileChannel channel;
    private final long size;
    private final FileTime modified;

    public InFile(Path file) throws IOException {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      if (!attributes.isRegularFile()) {
        throw new FileSystemException(file.toString(), null, "not a regular file");
      }
      this.file = file;
      this.size = attributes.size();
      this.modified = attributes.lastModifiedTime();
      this.channel = FileChannel.open(file);
    }

    @Override
    public long size() {
      return size;
    }

    @Override
    public void read(long position, byte[] buffer, int length) throws IOException {
      readFully(channel, position, ByteBuffer.wrap(buffer, 0, length), file);
    }

    @Override
    public void checkUnchanged() throws IOException {
      if (channel.size() != size || !Files.getLastModifiedTime(file).equals(modified)) {
        throw changed(file);
      }
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }
  }
}
