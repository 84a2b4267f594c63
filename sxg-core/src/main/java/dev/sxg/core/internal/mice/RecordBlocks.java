package dev.sxg.core.internal.mice;

import java.nio.ByteBuffer;

/**
 * Encodes a payload a block at a time. A block is a run of whole records, each followed by the
 * proof of the next, so it can be encoded once the first proof of the block after it is known.
 */
final class RecordBlocks {
  /** The record size comes first in a body that is not empty. */
  static final int PREFIX = Long.BYTES;

  /** Copying so little at a time lets the processor wait for memory while it hashes. */
  private static final int PIECE = 1024;

  private final Proofs proofs = new Proofs();
  private final long size;
  private final int recordSize;
  private final int recordsPerBlock;

  RecordBlocks(long size, int recordSize, int encodedBlockLimit) {
    this.size = size;
    this.recordSize = recordSize;
    this.recordsPerBlock = encodedBlockLimit / (recordSize + Proofs.LENGTH);
  }

  static long bodyLength(long size, int recordSize) {
    return size == 0 ? 0 : PREFIX + size + (size - 1) / recordSize * Proofs.LENGTH;
  }

  /** An empty payload is one empty block. */
  int count() {
    return Math.toIntExact(Math.max(0, size - 1) / payloadPerBlock() + 1);
  }

  byte[] prefix() {
    return size == 0 ? new byte[0] : ByteBuffer.allocate(PREFIX).putLong(recordSize).array();
  }

  long payloadStart(int block) {
    return (long) block * payloadPerBlock();
  }

  int payloadLength(int block) {
    return (int) Math.min(payloadPerBlock(), size - payloadStart(block));
  }

  /** Returns where a block starts in the body. */
  long encodedStart(int block) {
    return PREFIX + (long) block * recordsPerBlock * (recordSize + Proofs.LENGTH);
  }

  int encodedLength(int block) {
    return payloadLength(block) + (records(block) - (isLast(block) ? 1 : 0)) * Proofs.LENGTH;
  }

  /**
   * Encodes a block from its last record back, and returns its first proof. Records only move up,
   * so the two arrays may be one.
   *
   * @param next the first proof of the next block; unused for the last
   */
  byte[] encode(int block, byte[] next, byte[] payload, int from, byte[] encoded, int to) {
    int length = payloadLength(block);
    boolean last = isLast(block);
    byte[] proof = next;
    for (int record = records(block) - 1; record >= 0; record--) {
      int start = to + record * (recordSize + Proofs.LENGTH);
      int count = Math.min(recordSize, length - record * recordSize);
      hashAndCopy(payload, from + record * recordSize, encoded, start, count);
      if (!last) {
        hashAndCopy(proof, 0, encoded, start + count, Proofs.LENGTH);
      }
      proof = proofs.finish(last);
      last = false;
    }
    return proof;
  }

  private void hashAndCopy(byte[] source, int from, byte[] target, int to, int length) {
    // Within one array, an early piece would overwrite a later one.
    int piece = source == target ? length : PIECE;
    for (int done = 0; done < length; done += piece) {
      int count = Math.min(piece, length - done);
      proofs.add(source, from + done, count);
      System.arraycopy(source, from + done, target, to + done, count);
    }
  }

  private int records(int block) {
    return Math.max(0, payloadLength(block) - 1) / recordSize + 1;
  }

  private boolean isLast(int block) {
    return block == count() - 1;
  }

  private int payloadPerBlock() {
    return recordsPerBlock * recordSize;
  }
}
