package dev.sxg.cert.internal.crypto;

import java.security.GeneralSecurityException;
import java.security.interfaces.ECPublicKey;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Chooses one ECDSA at its first use: Conscrypt if it loads, or else Bouncy Castle. */
final class EcdsaChoice {
  static final String PROPERTY = "sxg.ecdsa";

  static final EcdsaChoice PROCESS = new EcdsaChoice(System.getProperty(PROPERTY, ""));

  private final String setting;

  private volatile @Nullable Ecdsa settled;

  EcdsaChoice(String setting) {
    this.setting = setting.strip().toLowerCase(Locale.ROOT);
  }

  /** Settles on one library from the start. */
  EcdsaChoice(Ecdsa only) {
    this("");
    settled = only;
  }

  /**
   * Returns the library.
   *
   * @throws IllegalStateException if the system property asks for what cannot be had
   */
  Ecdsa library() {
    Ecdsa chosen = settled;
    return chosen != null ? chosen : settle();
  }

  /** Prepares a key for checking many signatures. */
  SignatureCheck checker(ECPublicKey key) {
    try {
      Ecdsa.Verifier prepared = library().verifier(P256.publicKey(key.getW()));
      return (message, signature) -> {
        try {
          return EcdsaDer.isStrict(signature) && prepared.verify(message, signature);
        } catch (GeneralSecurityException | RuntimeException e) {
          return false;
        }
      };
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException("not a P-256 public key", e);
    }
  }

  private synchronized Ecdsa settle() {
    Ecdsa chosen = settled;
    if (chosen == null) {
      chosen =
          switch (setting) {
            case "java" -> new BouncyEcdsa();
            case "", "native" -> loadNative();
            default -> throw new IllegalStateException(PROPERTY + " must be java or native");
          };
      settled = chosen;
    }
    return chosen;
  }

  private Ecdsa loadNative() {
    try {
      return new NativeEcdsa();
    } catch (GeneralSecurityException | LinkageError | RuntimeException e) {
      if (setting.isEmpty()) {
        return new BouncyEcdsa();
      }
      throw new IllegalStateException(
          PROPERTY + " is native, but Conscrypt does not load here: " + e, e);
    }
  }
}
