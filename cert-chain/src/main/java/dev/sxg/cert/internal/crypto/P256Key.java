package dev.sxg.cert.internal.crypto;

import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.PublicKey;
import java.security.interfaces.ECPrivateKey;
import org.jspecify.annotations.Nullable;

/** A P-256 key in memory, translated for the library at its first use. */
final class P256Key implements KeyOperations {
  private final ECPrivateKey secret;
  private final PublicKey open;
  private final EcdsaChoice choice;
  private volatile Ecdsa.@Nullable Signer prepared;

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

    try {
      Ecdsa.Signer own = prepared;
      if (own == null) {
        own = choice.library().signer(secret);
        prepared = own;
      }
      return own.sign(message);
    } catch (GeneralSecurityException e) {
      throw new SxgException(
          Reason.KEY_FAILED,
          "the P-256 key could not sign: " + e.getClass().getSimpleName(),
          "try the pure-Java signer, with -Dsxg.ecdsa=java");
    }
  }
}
