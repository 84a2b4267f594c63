package dev.sxg.cert.internal.crypto;

import java.security.GeneralSecurityException;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.ECPublicKey;

/** One library's ECDSA with SHA-256 on P-256. What it prepares is thread-safe. */
interface Ecdsa {
  Signer signer(ECPrivateKey key) throws GeneralSecurityException;

  Verifier verifier(ECPublicKey key) throws GeneralSecurityException;

  /** A private key in the library's own form. */
  interface Signer {
    byte[] sign(byte[] message) throws GeneralSecurityException;
  }

  /** A public key in the library's own form. */
  interface Verifier {
    /** Checks a signature that has passed {@link EcdsaDer#isStrict}. */
    boolean verify(byte[] message, byte[] signature) throws GeneralSecurityException;
  }
}
