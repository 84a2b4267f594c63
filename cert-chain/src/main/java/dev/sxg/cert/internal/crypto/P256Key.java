package dev.sxg.cert.internal.crypto;

import dev.sxg.cert.SigningKey;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.PublicKey;
import java.security.interfaces.ECPrivateKey;
import org.jspecify.annotations.Nullable;

/** A P-256 key in memory, translated once for each library that signs with it. */
final class P256Key implements SigningKey {
  private final ECPrivateKey secret;
  private final PublicKey open;
  private final EcdsaChoice choice;
  private volatile @Nullable Prepared prepared;

  P256Key(KeyPair pair, EcdsaChoice choice) {
    choice.requireUsable();
    this.secret = (ECPrivateKey) pair.getPrivate();
    this.open = pair.getPublic();
    this.choice = choice;
  }

  @Override
  public PublicKey publicKey() {
    return open;
  }

  @Override
  public byte[] sign(byte[] message) throws SxgException {
    Ecdsa library = choice.next();
    try {
      Prepared own = prepared;
      if (own == null || !own.library.equals(library)) {
        own = new Prepared(library, library.signer(secret));
        prepared = own;
      }
      return own.signer.sign(message);
    } catch (GeneralSecurityException e) {
      throw new SxgException(
          Reason.KEY_FAILED,
          "the P-256 key could not sign: " + e.getClass().getSimpleName(),
          "try the pure-Java signer, with -Dsxg.ecdsa=java");
    }
  }

  private record Prepared(Ecdsa library, Ecdsa.Signer signer) {}
}
