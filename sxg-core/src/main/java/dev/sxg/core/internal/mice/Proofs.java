package dev.sxg.core.internal.mice;

import dev.sxg.cert.internal.crypto.NativeCode;
import dev.sxg.cert.internal.support.Sha256;
import java.security.MessageDigest;

/** Computes the proofs of mi-sha256-03. Not thread-safe. */
final class Proofs {
  static final int LENGTH = Sha256.LENGTH;

  private final MessageDigest sha256 = NativeCode.newPayloadDigest();

  /** Returns the proof of the last record, or else of a record with the next proof after it. */
  byte[] of(byte[] bytes, int offset, int length, boolean last) {
    add(bytes, offset, length);
    return finish(last);
  }

  void add(byte[] bytes, int offset, int length) {
    sha256.update(bytes, offset, length);
  }

  /** Like {@link #of}, for all that was added since the previous proof. */
  byte[] finish(boolean last) {
    sha256.update((byte) (last ? 0 : 1));
    return sha256.digest();
  }
}
