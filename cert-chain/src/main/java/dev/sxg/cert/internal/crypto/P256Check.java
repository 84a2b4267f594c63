package dev.sxg.cert.internal.crypto;

import java.security.GeneralSecurityException;
import java.security.interfaces.ECPublicKey;
import org.jspecify.annotations.Nullable;

/** A P-256 public key, translated for the library at its first use. */
final class P256Check implements SignatureCheck {
  private final ECPublicKey key;
  private final EcdsaChoice choice;
  private volatile Ecdsa.@Nullable Verifier prepared;

  P256Check(ECPublicKey key, EcdsaChoice choice) {
    choice.requireUsable();
    this.key = P256.publicKey(key.getW());
    this.choice = choice;
  }

  @Override
  public boolean verifies(byte[] message, byte[] signature) {
    if (!EcdsaDer.isStrict(signature)) {
      return false;
    }
    Ecdsa library = choice.library();
    try {
      Ecdsa.Verifier own = prepared;
      if (own == null) {
        own = library.verifier(key);
        prepared = own;
      }
      return own.verify(message, signature);
    } catch (GeneralSecurityException | RuntimeException e) {
      return false;
    }
  }
}
