package dev.sxg.core.internal.mice;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/**
 * Encodes for a stream, which needs the digest before the first record. A first pass keeps one
 * proof for each block; the second encodes each block again, and writes it only if its proof is the
 * same.
 */
public final class StreamedBody {
  /** A payload that is in memory anyway is encoded once, whole, up to this size. */
  private static final int MEMORY_BLOCK = 32 * 1024 * 1024;

  private final PayloadSource.Opener opener;
  private final long size;
  private final int recordSize;
  private final int blockLimit;
  private final byte[] checkpoints;
  private final byte[] firstBlock;

  /** Makes the first pass. */
  public StreamedBody(PayloadSource.Opener opener, int recordSize) throws IOException {
    this.opener = opener;
    this.recordSize = recordSize;
    try (PayloadSource source = opener.open()) {
      size = source.size();
      blockLimit = source instanceof PayloadSource.InMemory ? MEMORY_BLOCK : 2 * MiEncoder.BLOCK;
      RecordBlocks blocks = new RecordBlocks(size, recordSize, blockLimit);
      checkpoints = new byte[(blocks.count() + 1) * Proofs.LENGTH];
      firstBlock = new byte[blocks.encodedLength(0)];
      for (int block = blocks.count() - 1; block >= 0; block--) {
        byte[] proof = encode(source, blocks, block, firstBlock);
        System.arraycopy(proof, 0, checkpoints, block * Proofs.LENGTH, Proofs.LENGTH);
      }
      source.checkUnchanged();
    }
  }

  public byte[] digest() {
    return checkpoint(0);
  }

  public long length() {
    return RecordBlocks.bodyLength(size, recordSize);
  }

  /** Makes the second pass. */
  public void writeTo(OutputStream out) throws IOException {
    RecordBlocks blocks = new RecordBlocks(size, recordSize, blockLimit);
    out.write(blocks.prefix());
    out.write(firstBlock);
    if (blocks.count() == 1) {
      return;
    }
    byte[] buffer = new byte[firstBlock.length];
    try (PayloadSource source = opener.open()) {
      for (int block = 1; block < blocks.count(); block++) {
        if (source.size() != size
            || !Arrays.equals(encode(source, blocks, block, buffer), checkpoint(block))) {
          throw PayloadSource.changed("the payload");
        }
        out.write(buffer, 0, blocks.encodedLength(block));
      }
    }
  }

  private byte[] encode(PayloadSource source, RecordBlocks blocks, int block, byte[] buffer)
      throws IOException {
    source.read(blocks.payloadStart(block), buffer, blocks.payloadLength(block));
    return blocks.encode(block, checkpoint(block + 1), buffer, 0, buffer, 0);
  }

  private byte[] checkpoint(int block) {
    return Arrays.copyOfRange(checkpoints, block * Proofs.LENGTH, (block + 1) * Proofs.LENGTH);
  }
}
