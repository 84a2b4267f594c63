package dev.sxg.core;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.sxg.core.internal.mice.PayloadSource;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A payload from a stream of unknown length. Signing starts at a payload's end, so the stream is
 * first read through: into memory below 256 KiB, or else into a temporary file that only its owner
 * can read. Close this once the exchange is written.
 */
public final class SpooledPayload implements Closeable {
  private static final int IN_MEMORY = 256 * 1024;

  private final Payload payload;
  private final Closeable storage;

  private SpooledPayload(PayloadSource source, Closeable storage) {
    this.payload = new Payload(() -> source);
    this.storage = storage;
  }

  /** Reads a stream to its end, and leaves it open. A file goes in {@code java.io.tmpdir}. */
  public static SpooledPayload read(InputStream in) throws IOException {
    return read(in, Path.of(System.getProperty("java.io.tmpdir")));
  }

  /** Reads a stream to its end, and leaves it open. A file goes in this folder. */
  public static SpooledPayload read(InputStream in, Path folder) throws IOException {
    byte[] start = in.readNBytes(IN_MEMORY);
    if (start.length < IN_MEMORY) {
      return new SpooledPayload(new PayloadSource.InMemory(start), () -> {});
    }
    FileChannel file = openTemporary(folder);
    boolean kept = false;
    try {
      OutputStream out = Channels.newOutputStream(file);
      out.write(start);
      long size = start.length + in.transferTo(out);
      kept = true;
      return new SpooledPayload(new PayloadSource.InChannel(file, size), file);
    } finally {
      if (!kept) {
        file.close();
      }
    }
  }

  /** Returns the payload, which can be signed any number of times until this is closed. */
  public Payload payload() {
    return payload;
  }

  /** Removes the temporary file, if there is one. */
  @Override
  public void close() throws IOException {
    storage.close();
  }

  /** On Unix the file loses its name at once, so not even a kill leaves the payload behind. */
  private static FileChannel openTemporary(Path folder) throws IOException {
    Path file = Files.createTempFile(folder, "sxg-payload-", ".tmp");
    try {
      return FileChannel.open(file, READ, WRITE, DELETE_ON_CLOSE);
    } catch (IOException | RuntimeException e) {
      Files.deleteIfExists(file);
      throw e;
    }
  }
}
