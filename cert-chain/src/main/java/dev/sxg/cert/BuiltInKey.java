package dev.sxg.cert;

import dev.sxg.cert.internal.crypto.KeyOperations;
import java.io.IOException;
import java.security.PublicKey;

/** A key that this library opened. One in memory neither blocks nor errs. */
record BuiltInKey(KeyOperations operations, boolean inMemory) implements SigningKey {
  @Override
  public PublicKey publicKey() {
    return operations.publicKey();
  }

  @Override
  public byte[] sign(byte[] message) throws IOException {
    return operations.sign(message);
  }
}
