package dev.sxg.core.internal.mice;

import dev.sxg.core.internal.rules.PayloadRules;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The payload of a mi-sha256-03 body. A record is handed out only after it has matched its proof,
 * and the stream ends only after the last record has. A refusal is repeated on every later read.
 */
public final class MiDecoder extends InputStream {
  private static final int FIRST_BUFFER = 2048;
  private static final int LARGEST_BUFFER = 128 * 1024;

  /** A server feeds thousands of decoders at once, and has no reads to save. */
  private static final int LARGEST_FED_BUFFER = 32 * 1024;

  private static final String CURE =
      "the body was changed or cut after signing; fetch it again, or from the origin";

  private final InputStream in;
  private final Function<Check, SxgException> refusal;
  private final Proofs proofs = new Proofs();
  private final byte[] expected;
  private int recordSize;
  private long records;

  // [released, proven) may be handed out, and [unproven, filled) is yet to be checked.
  private byte[] buffer;
  private int released;
  private int proven;
  private int unproven;
  private int filled;
  private boolean inputEnded;
  private boolean complete;
  private @Nullable SxgException refused;
  private @Nullable Exception inputFailure;

  /** Decodes a stream. {@code refusal} turns a failed check into the exception to throw. */
  public MiDecoder(InputStream in, byte[] digest, Function<Check, SxgException> refusal) {
    this.in = in;
    this.expected = digest.clone();
    this.refusal = refusal;
    this.buffer = in instanceof ArrayInput ? new byte[0] : new byte[FIRST_BUFFER];
    if (in instanceof ArrayInput array) {
      buffer = array.bytes();
      unproven = array.position();
      filled = buffer.length;
      inputEnded = true;
    }
  }

  /** Reads and checks the record size. Call it once, first. */
  public void start() throws IOException {
    int available = fill(RecordBlocks.PREFIX);
    if (available == 0) {
      prove(0, true);
    } else if (available < RecordBlocks.PREFIX) {
      throw refuse(
          Check.failed(Reason.PAYLOAD_TRUNCATED, "the body ends inside its record size", CURE));
    } else {
      long size = ByteBuffer.wrap(buffer).getLong(unproven);
      Check check = PayloadRules.checkRecordSize(size);
      if (check.isFailed()) {
        throw refuse(check);
      }
      recordSize = (int) size;
      unproven += RecordBlocks.PREFIX;
    }
  }

  /**
   * Returns how much of a body is needed to start and to prove this many bytes of payload, as far
   * as its first {@code count} bytes tell.
   */
  public static long bytesNeeded(byte[] start, int count, int payload) {
    if (count < RecordBlocks.PREFIX || payload <= 0) {
      return RecordBlocks.PREFIX;
    }
    long size = ByteBuffer.wrap(start).getLong(0);
    return PayloadRules.checkRecordSize(size).isFailed()
        ? RecordBlocks.PREFIX
        : RecordBlocks.PREFIX + (payload + size - 1) / size * (size + Proofs.LENGTH);
  }

  /** Takes what the input has at hand, and returns whether that makes up the next record. */
  public boolean gatherRecord() throws IOException {
    int wanted = recordSize + Proofs.LENGTH;
    return fill(Math.min(wanted, filled - unproven + Math.min(wanted, in.available()))) >= wanted;
  }

  /** Proves the next record and returns a copy, or null after the last. Do not mix with reads. */
  public @Nullable ByteBuffer nextRecord() throws IOException {
    if (!advance()) {
      return null;
    }
    ByteBuffer record = ByteBuffer.wrap(Arrays.copyOfRange(buffer, released, proven));
    released = proven;
    return record;
  }

  /** Returns how the input itself last failed, if it has. */
  public @Nullable Exception inputFailure() {
    return inputFailure;
  }

  /** Returns whether the last record has been proven. */
  public boolean isComplete() {
    return complete;
  }

  @Override
  public int read() throws IOException {
    return advance() ? buffer[released++] & 0xff : -1;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, target.length);
    if (length == 0) {
      return 0;
    }
    if (!advance()) {
      return -1;
    }
    int count = Math.min(length, proven - released);
    System.arraycopy(buffer, released, target, offset, count);
    released += count;
    return count;
  }

  @Override
  public int available() {
    return proven - released;
  }

  /** Proves the rest of the body without handing it out. */
  public void drain() throws IOException {
    while (advance()) {
      released = proven;
    }
  }

  /** Copies the whole body as it is encoded, each record once it is proven. */
  public void copyEncodedTo(OutputStream out) throws IOException {
    if (recordSize == 0) {
      return;
    }
    if (records > 0) {
      throw new IllegalStateException("the body has already been read from");
    }
    out.write(ByteBuffer.allocate(RecordBlocks.PREFIX).putLong(recordSize).array());
    while (advance()) {
      out.write(Arrays.copyOfRange(buffer, released, unproven));
      released = proven;
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  /** Makes at least one proven byte ready, unless the payload is over. */
  private boolean advance() throws IOException {
    if (refused != null) {
      throw refused;
    }
    if (released < proven) {
      return true;
    }
    if (complete) {
      return false;
    }
    int available = fill(recordSize + Proofs.LENGTH);
    if (available >= recordSize + Proofs.LENGTH) {
      prove(recordSize, false);
    } else if (available > 0 && available <= recordSize) {
      prove(available, true);
    } else {
      throw refuse(
          Check.failed(
                  Reason.PAYLOAD_TRUNCATED, "the body ends where a proof or a record belongs", CURE)
              .with("record", records + 1));
    }
    return true;
  }

  private void prove(int length, boolean last) throws SxgException {
    int withProof = last ? length : length + Proofs.LENGTH;
    records++;
    if (!Arrays.equals(proofs.of(buffer, unproven, withProof, last), expected)) {
      throw refuse(
          Check.failed(
                  Reason.PAYLOAD_MISMATCH, "record " + records + " does not match its proof", CURE)
              .with("record", records)
              .with("offset", (records - 1) * recordSize));
    }
    released = unproven;
    proven = unproven + length;
    unproven += withProof;
    System.arraycopy(buffer, proven, expected, 0, withProof - length);
    complete = last;
  }

  /** Reads until this many unproven bytes are there or the input ends, and returns their number. */
  private int fill(int wanted) throws IOException {
    while (!inputEnded && filled - unproven < wanted) {
      if (filled == buffer.length) {
        makeRoom();
      }
      int count;
      try {
        count = in.read(buffer, filled, buffer.length - filled);
      } catch (IOException | RuntimeException e) {
        inputFailure = e;
        throw e;
      }
      inputEnded = count < 0;
      filled += Math.max(count, 0);
    }
    return filled - unproven;
  }

  /** The buffer starts small, as most payloads are, and grows while input keeps coming. */
  private void makeRoom() {
    int largest = in instanceof FedInput ? LARGEST_FED_BUFFER : LARGEST_BUFFER;
    byte[] next = buffer.length < largest ? new byte[buffer.length * 4] : buffer;
    System.arraycopy(buffer, unproven, next, 0, filled - unproven);
    buffer = next;
    filled -= unproven;
    unproven = 0;
    released = 0;
    proven = 0;
  }

  private SxgException refuse(Check failure) {
    refused = refusal.apply(failure);
    return refused;
  }
}
