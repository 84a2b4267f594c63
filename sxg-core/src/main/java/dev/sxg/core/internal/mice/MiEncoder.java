package dev.sxg.core.internal.mice;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/** Encodes in one pass, from the last record back, to a place that can be written in any order. */
public final class MiEncoder {
  /** Small enough to stay in the processor's cache between reading, hashing and writing. */
  static final int BLOCK = 512 * 1024;

  private static final int BLOCKS_WORTH_A_THREAD = 16;

  private MiEncoder() {}

  public static long bodyLength(long size, int recordSize) {
    return RecordBlocks.bodyLength(size, recordSize);
  }

  /** Writes the body into an array, and returns the digest. */
  public static byte[] encode(PayloadSource source, int recordSize, byte[] out, int offset)
      throws IOException {
    RecordBlocks blocks = new RecordBlocks(source.size(), recordSize, Integer.MAX_VALUE);
    byte[] payload = out;
    if (source instanceof PayloadSource.InMemory memory) {
      payload = memory.bytes;
    } else {
      source.read(0, out, (int) source.size());
      source.checkUnchanged();
    }
    byte[] prefix = blocks.prefix();
    byte[] digest = blocks.encode(0, new byte[0], payload, 0, out, offset + prefix.length);
    System.arraycopy(prefix, 0, out, offset, prefix.length);
    return digest;
  }

  /** Writes the body into a file, and returns the digest. */
  public static byte[] encode(PayloadSource source, int recordSize, FileChannel out, long offset)
      throws IOException {
    RecordBlocks blocks = new RecordBlocks(source.size(), recordSize, BLOCK);
    if (blocks.count() < BLOCKS_WORTH_A_THREAD) {
      return encode(source, blocks, out, offset, Runnable::run);
    }
    ExecutorService io = Executors.newSingleThreadExecutor(task -> new Thread(task, "sxg-io"));
    try {
      return encode(source, blocks, out, offset, io);
    } finally {
      io.shutdown();
    }
  }

  /** While one buffer is hashed, the other is written out and filled again. */
  private static byte[] encode(
      PayloadSource source, RecordBlocks blocks, FileChannel out, long offset, Executor io)
      throws IOException {
    int last = blocks.count() - 1;
    byte[] hashing = new byte[blocks.encodedLength(0)];
    byte[] moving = new byte[last == 0 ? 0 : hashing.length];
    source.read(blocks.payloadStart(last), hashing, blocks.payloadLength(last));
    byte[] proof = new byte[0];
    for (int block = last; block >= 0; block--) {
      int current = block;
      byte[] buffer = moving;
      Future<?> moved =
          start(
              io,
              () -> {
                if (current < last) {
                  write(
                      out,
                      buffer,
                      blocks.encodedLength(current + 1),
                      offset + blocks.encodedStart(current + 1));
                }
                if (current > 0) {
                  source.read(
                      blocks.payloadStart(current - 1), buffer, blocks.payloadLength(current - 1));
                }
                return buffer;
              });
      proof = blocks.encode(block, proof, hashing, 0, hashing, 0);
      await(moved);
      moving = hashing;
      hashing = buffer;
    }
    write(out, moving, blocks.encodedLength(0), offset + blocks.encodedStart(0));
    byte[] prefix = blocks.prefix();
    write(out, prefix, prefix.length, offset);
    source.checkUnchanged();
    return proof;
  }

  /** Writes the start of an array at a position in a file. */
  public static void write(FileChannel out, byte[] bytes, int length, long position)
      throws IOException {
    ByteBuffer rest = ByteBuffer.wrap(bytes, 0, length);
    while (rest.hasRemaining()) {
      out.write(rest, position + rest.position());
    }
  }

  private static Future<?> start(Executor executor, Callable<byte[]> work) {
    FutureTask<byte[]> task = new FutureTask<>(work);
    executor.execute(task);
    return task;
  }

  private static void await(Future<?> work) throws IOException {
    try {
      work.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("signing was interrupted");
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
    }
  }
}
