package dev.sxg.cert.internal.crypto;

import java.io.IOException;
import java.security.PublicKey;

/** What a key in memory or in a token does. The public package wraps it as a SigningKey. */
public interface KeyOperations {
  PublicKey publicKey();

  byte[] sign(byte[] message) throws IOException;
}
