package dev.sxg.cert.internal.crypto;

/** Checks signatures under one public key. Thread-safe. */
public interface SignatureCheck {
  /**
   * Returns whether this is the key's signature of the message, and never throws. An ECDSA
   * signature must be in strict DER; its s may be high.
   */
  boolean verifies(byte[] message, byte[] signature);
}
