package dev.sxg.cert.internal.crypto;

import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.PublicKey;
import java.security.interfaces.ECPrivateKey;

/** A P-256 key in memory, in the library's own form. */
final class P256Key implements KeyOperations {

  private final PublicKey open;
  private final Ecdsa.Signer prepared;

  P256Key(KeyPair pair, EcdsaChoice choice) {
    this.open = pair.getPublic();
    try {
      this.prepared = choice.library().signer((ECPrivateKey) pair.getPrivate());
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException("not a P-256 private key", e);
    }
  }

  @Override
  public PublicKey publicKey() {
    return open;
  }

  @Override
  public byte[] sign(byte[] message) throws SxgException {

    try {
      return prepared.sign(message);
    } catch (GeneralSecurityException e) {
      throw new SxgException(
          Reason.KEY_FAILED,
          "the P-256 key could not sign: " + e.getClass().getSimpleName(),
          "try the pure-Java signer, with -Dsxg.ecdsa=java");
    }
  }
}
