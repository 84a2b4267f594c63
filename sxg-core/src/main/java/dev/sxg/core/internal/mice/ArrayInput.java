package dev.sxg.core.internal.mice;

import java.io.ByteArrayInputStream;

/**
 * An array that the decoder hashes in place. Its owner could change it after a record is proven, so
 * it serves only where no payload is handed out.
 */
public final class ArrayInput extends ByteArrayInputStream {
  public ArrayInput(byte[] bytes) {
    super(bytes);
  }

  byte[] bytes() {
    return buf;
  }

  synchronized int position() {
    return pos;
  }
}
