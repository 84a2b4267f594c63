package dev.sxg.core.internal.mice;

import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Lets the code that reads streams read pushed bytes. Its reader first makes sure that enough has
 * arrived, so a read never has to wait.
 */
public final class FedInput extends InputStream {
  private static final byte[] NOTHING = new byte[0];
  private static final int LARGEST_ARRAY = Integer.MAX_VALUE - 8;

  private ByteBuffer offered = ByteBuffer.wrap(NOTHING);
  private boolean ended;

  // [position, count) was gathered from earlier buffers, and is read before the offered one.
  private byte[] gathered = NOTHING;
  private int position;
  private int count;

  /** Says how many bytes a reader needs, as far as the first {@code count} of them tell. */
  @FunctionalInterface
  public interface Need {
    long bytes(byte[] start, int count);
  }

  /** Borrows a buffer, until {@link #giveBack}. */
  public void offer(ByteBuffer bytes) {
    offered = bytes;
  }

  public void giveBack() {
    offered = ByteBuffer.wrap(NOTHING);
  }

  public void end() {
    ended = true;
  }

  public boolean hasEnded() {
    return ended;
  }

  /**
   * Keeps offered bytes until a need is met, and returns whether it is, or no more will come. What
   * was gathered for an earlier need must have been read.
   */
  public boolean gather(Need need) {
    for (long needed = need.bytes(gathered, count);
        count < needed;
        needed = need.bytes(gathered, count)) {
      int more = (int) Math.min(needed - count, offered.remaining());
      if (more == 0) {
        return ended;
      }
      int total = Math.addExact(count, more);
      if (total > gathered.length) {
        // Room follows what has arrived, not what a stranger says will.
        long room = Math.min(Math.min(needed, 2L * total), LARGEST_ARRAY);
        gathered = Arrays.copyOf(gathered, (int) Math.max(room, total));
      }
      offered.get(gathered, count, more);
      count = total;
    }
    return true;
  }

  @Override
  public int available() {
    return (int) Math.min((long) count - position + offered.remaining(), Integer.MAX_VALUE);
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] target, int offset, int length) {
    if (length == 0) {
      return 0;
    }
    if (position < count) {
      return readGathered(target, offset, Math.min(length, count - position));
    }
    if (offered.hasRemaining()) {
      int taken = Math.min(length, offered.remaining());
      offered.get(target, offset, taken);
      return taken;
    }
    if (!ended) {
      throw new IllegalStateException("read ahead of what has arrived");
    }
    return -1;
  }

  private int readGathered(byte[] target, int offset, int length) {
    System.arraycopy(gathered, position, target, offset, length);
    position += length;
    if (position == count) {
      gathered = NOTHING;
      position = 0;
      count = 0;
    }
    return length;
  }
}
