package dev.sxg.jetty.cache.internal.store;

import dev.sxg.core.ExchangeHead;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.time.Instant;
import java.util.Arrays;
import java.util.zip.CRC32C;
import java.util.zip.GZIPOutputStream;
import org.eclipse.jetty.io.Content;
import org.jspecify.annotations.Nullable;

/**
 * One stored exchange, whose checksum has been checked. The file holds the exchange as it is
 * served, the same in gzip unless that is pointless, a record of the two lengths and of {@link
 * Admitted}, the record's length in 4 bytes, and a CRC-32C of all that.
 */
public final class EntryFile {
  /** Files up to this length are held in memory while they are in use. */
  private static final int SMALL = 256 * 1024;

  private static final int TRAILER = 2 * Integer.BYTES;

  public final Slot slot;
  public final Admitted admitted;
  public final Range plain;

  /** The compressed copy if it is the shorter, or else {@link #plain}. */
  public final Range shortest;

  private final byte @Nullable [] content;

  /** A part of the file. */
  public record Range(long offset, long length) {}

  /**
   * What was known when the exchange was let in.
   *
   * @param originalHead the head as the publisher sent it
   * @param freshSeconds for how long the publisher's response said that it was fresh
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never changed or compared.
  public record Admitted(
      String url,
      byte[] originalHead,
      String headerIntegrity,
      boolean hasPreloads,
      boolean linted,
      Instant at,
      long freshSeconds) {
    public ExchangeHead head() throws IOException {
      return ExchangeHead.read(new ByteArrayInputStream(originalHead));
    }
  }

  /** Gives the bytes of an exchange, as often as it is asked. */
  @FunctionalInterface
  public interface Writer {
    void writeTo(OutputStream out) throws IOException;
  }

  private EntryFile(Slot slot, byte[] record, byte @Nullable [] content) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(record));
    this.slot = slot;
    this.content = content;
    this.plain = new Range(0, in.readLong());
    long gzip = in.readLong();
    this.shortest = gzip > 0 && gzip < plain.length() ? new Range(plain.length(), gzip) : plain;
    this.admitted =
        new Admitted(
            in.readUTF(),
            in.readNBytes(in.readInt()),
            in.readUTF(),
            in.readBoolean(),
            in.readBoolean(),
            Instant.ofEpochSecond(in.readLong()),
            in.readLong());
  }

  public static void write(Spool file, Writer exchange, boolean compress, Admitted admitted)
      throws IOException {
    exchange.writeTo(file);
    long plain = file.length();
    if (compress) {
      try (OutputStream gzip = new GZIPOutputStream(keptOpen(file), 1 << 14)) {
        exchange.writeTo(gzip);
      }
    }
    long start = file.length();
    DataOutputStream out = new DataOutputStream(file);
    out.writeLong(plain);
    out.writeLong(start - plain);
    out.writeUTF(admitted.url());
    out.writeInt(admitted.originalHead().length);
    out.write(admitted.originalHead());
    out.writeUTF(admitted.headerIntegrity());
    out.writeBoolean(admitted.hasPreloads());
    out.writeBoolean(admitted.linted());
    out.writeLong(admitted.at().getEpochSecond());
    out.writeLong(admitted.freshSeconds());
    out.writeInt((int) (file.length() - start));
    out.writeInt(file.checksum());
  }

  /** Reads a slot's file, and throws if it is damaged or gone. */
  public static EntryFile read(Slot slot) throws IOException {
    try (FileChannel channel = FileChannel.open(slot.file())) {
      long size = channel.size();
      if (size > SMALL) {
        requireChecksum(channel);
        int length = read(channel, size - TRAILER, Integer.BYTES).getInt();
        return new EntryFile(slot, read(channel, size - TRAILER - length, length).array(), null);
      }
      byte[] bytes = new byte[Math.max((int) size, TRAILER)];
      ByteBuffer whole = fill(channel, 0, ByteBuffer.wrap(bytes));
      int end = whole.limit() - TRAILER;
      CRC32C checksum = new CRC32C();
      checksum.update(bytes, 0, end + Integer.BYTES);
      require(checksum, whole.getInt(end + Integer.BYTES));
      byte[] record = Arrays.copyOfRange(bytes, end - whole.getInt(end), end);
      return new EntryFile(slot, record, bytes);
    }
  }

  /** Returns a part of a small file, or null if the file has to be streamed. */
  public @Nullable ByteBuffer inMemory(Range range) {
    return content == null
        ? null
        : ByteBuffer.wrap(content, (int) range.offset(), (int) range.length());
  }

  /** Opens the file and checks all of it again, as it may have been damaged since it was read. */
  public FileChannel openChecked() throws IOException {
    FileChannel channel = FileChannel.open(slot.file());
    try {
      requireChecksum(channel);
      return channel.position(0);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /** Reads the exchange as it is served. */
  public InputStream openExchange() throws IOException {
    if (content != null) {
      return new ByteArrayInputStream(content, 0, (int) plain.length());
    }
    return new BufferedInputStream(
        Content.Source.asInputStream(Content.Source.from(slot.file(), 0, plain.length())));
  }

  public int heapBytes() {
    return 512
        + 2 * admitted.url().length()
        + admitted.originalHead().length
        + (content == null ? 0 : content.length);
  }

  private static void requireChecksum(FileChannel channel) throws IOException {
    long end = Math.max(0, channel.size() - Integer.BYTES);
    CRC32C checksum = new CRC32C();
    ByteBuffer part = ByteBuffer.allocate(1 << 16);
    for (long at = 0; at < end; at += part.limit()) {
      checksum.update(
          fill(channel, at, part.clear().limit((int) Math.min(part.capacity(), end - at))));
    }
    require(checksum, read(channel, end, Integer.BYTES).getInt());
  }

  private static void require(CRC32C checksum, int expected) throws IOException {
    if ((int) checksum.getValue() != expected) {
      throw new IOException("the file does not match its checksum");
    }
  }

  private static ByteBuffer read(FileChannel channel, long at, int length) throws IOException {
    return fill(channel, at, ByteBuffer.allocate(length));
  }

  private static ByteBuffer fill(FileChannel channel, long at, ByteBuffer buffer)
      throws IOException {
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, at + buffer.position()) < 0) {
        throw new EOFException("the file is cut short");
      }
    }
    return buffer.flip();
  }

  private static OutputStream keptOpen(OutputStream stream) {
    return new FilterOutputStream(stream) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        out.write(bytes, offset, length);
      }

      @Override
      public void close() {}
    };
  }
}
