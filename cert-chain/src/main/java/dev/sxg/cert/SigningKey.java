package dev.sxg.cert;

import java.io.IOException;
import java.security.PublicKey;

/**
 * A private key that may live anywhere: in a file, a PKCS#11 token or a remote service. It is on
 * P-256, or is Ed25519. Implementations must be thread-safe.
 */
public interface SigningKey {
  /** Returns the public half. */
  PublicKey publicKey();

  /**
   * Signs a whole message: for P-256, ECDSA over its SHA-256, in DER; for Ed25519, the 64 bytes of
   * RFC 8032.
   *
   * @throws IOException if the key cannot be reached or refuses
   */
  byte[] sign(byte[] message) throws IOException;
}
