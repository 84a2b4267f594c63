package dev.sxg.jetty.cache.internal.store;

import dev.sxg.cert.internal.support.FileFailures;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.zip.CRC32C;

/** A temporary file, whose bytes count against the store's size as they are written. */
public final class Spool extends OutputStream {
  private final EntryStore store;
  private final Path file;
  private final long limit;
  private final OutputStream out;
  private final CRC32C checksum = new CRC32C();
  private long length;
  private long reserved;

  /** The disk did not take what was written. That is no fault of the exchange. */
  public static final class DiskFailure extends IOException {
    DiskFailure(IOException cause) {
      super(FileFailures.cause(cause), cause);
    }
  }

  /** More was written than the limit allows. */
  public static final class TooLong extends IOException {}

  Spool(EntryStore store, Path file, long limit) throws DiskFailure {
    this.store = store;
    this.file = file;
    this.limit = limit;
    try {
      this.out =
          new BufferedOutputStream(
              Files.newOutputStream(file, StandardOpenOption.CREATE_NEW), 1 << 16);
    } catch (IOException e) {
      throw store.failed(e, length);
    }
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int count) throws IOException {
    if (length + count > limit) {
      throw new TooLong();
    }
    length += count;
    long more = EntryStore.onDisk(length) - reserved;
    reserved += more;
    checksum.update(bytes, offset, count);
    try {
      store.reserve(more);
      out.write(bytes, offset, count);
    } catch (IOException e) {
      throw store.failed(e, length);
    }
  }

  public long length() {
    return length;
  }

  /** Ends the writing, and reads from the start. */
  public InputStream read() throws IOException {
    return new BufferedInputStream(Files.newInputStream(finish()), 1 << 15);
  }

  /** Deletes the file, unless the store has taken it. */
  @Override
  public void close() {
    store.release(handOver());
    try (out) {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      // The next start removes it.
    }
  }

  int checksum() {
    return (int) checksum.getValue();
  }

  Path finish() throws DiskFailure {
    try {
      out.close();
      return file;
    } catch (IOException e) {
      throw store.failed(e, length);
    }
  }

  /** Returns the bytes that were reserved, which the caller now answers for. */
  long handOver() {
    long bytes = reserved;
    reserved = 0;
    return bytes;
  }
}
