package dev.sxg.cert.internal.crypto;

import java.security.GeneralSecurityException;
import java.security.interfaces.ECPublicKey;
import org.jspecify.annotations.Nullable;

/** A P-256 public key, translated once for each library that verifies with it. */
final class P256Check implements SignatureCheck {
  private final ECPublicKey key;
  private final EcdsaChoice choice;
  private volatile @Nullable Prepared prepared;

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
    Ecdsa library = choice.next();
    try {
      Prepared own = prepared;
      if (own == null || !own.library.equals(library)) {
        own = new Prepared(library, library.verifier(key));
        prepared = own;
      }
      return own.verifier.verify(message, signature);
    } catch (GeneralSecurityException | RuntimeException e) {
      return false;
    }
  }

  private record Prepared(Ecdsa library, Ecdsa.Verifier verifier) {}
}
