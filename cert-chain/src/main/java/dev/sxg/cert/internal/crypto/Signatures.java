package dev.sxg.cert.internal.crypto;

import java.security.KeyPair;
import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The two kinds of key that sign exchanges: P-256 and Ed25519. */
public final class Signatures {
  private static final String ECDSA_WITH_SHA256 = "1.2.840.10045.4.3.2";

  private Signatures() {}

  /** Returns whether this is a point on P-256. */
  public static boolean isP256(PublicKey key) {
    return key instanceof ECPublicKey ec
        && P256.matches(ec.getParams())
        && P256.isOnCurve(ec.getW());
  }

  /** Returns whether {@link #checker} checks this X.509 algorithm under this key. */
  public static boolean isFast(PublicKey key, String oid, byte @Nullable [] parameters) {
    return oid.equals(ECDSA_WITH_SHA256) && parameters == null && isP256(key);
  }

  public static boolean isEd25519(PublicKey key) {
    return Ed25519Keys.isPublicKey(key);
  }

  /** Names the type of a key for a message, as in "RSA 2048" or "EC P-384". */
  public static String describe(PublicKey key) {
    if (key instanceof RSAPublicKey rsa) {
      return KeyNames.ofModulus(rsa.getModulus());
    }
    if (key instanceof ECPublicKey ec && P256.matches(ec.getParams())) {
      return P256.isOnCurve(ec.getW()) ? KeyNames.P_256 : "EC with a point that is off its curve";
    }
    byte[] spki = key.getEncoded();
    try {
      return spki == null ? key.getAlgorithm() : KeyNames.ofAlgorithm(Der.of(spki).child(0));
    } catch (IllegalArgumentException e) {
      return key.getAlgorithm();
    }
  }

  /** Returns whether two keys are one, whatever their providers and the form of their points. */
  public static boolean sameKey(PublicKey a, PublicKey b) {
    if (a instanceof ECPublicKey first && b instanceof ECPublicKey second) {
      return first.getW().equals(second.getW())
          && first.getParams().getCurve().equals(second.getParams().getCurve())
          && first.getParams().getGenerator().equals(second.getParams().getGenerator());
    }
    byte[] spki = a.getEncoded();
    return spki != null && Arrays.equals(spki, b.getEncoded());
  }

  /**
   * Returns the 32 bytes of an Ed25519 key.
   *
   * @throws IllegalArgumentException for another key
   */
  public static byte[] rawEd25519(PublicKey key) {
    return Ed25519Keys.raw(key);
  }

  /**
   * Returns the Ed25519 key with these 32 bytes.
   *
   * @throws IllegalArgumentException if they are not a key
   */
  public static PublicKey ed25519(byte[] raw) {
    return Ed25519Keys.publicKey(raw);
  }

  /**
   * Prepares a key for checking many signatures.
   *
   * @throws IllegalArgumentException unless it is a P-256 or Ed25519 key
   */
  public static SignatureCheck checker(PublicKey key) {
    if (isP256(key)) {
      return EcdsaChoice.PROCESS.checker((ECPublicKey) key);
    }
    if (isEd25519(key)) {
      return Ed25519Keys.checker(key);
    }
    throw new IllegalArgumentException("the key is " + describe(key) + ", not P-256 or Ed25519");
  }

  /** Prepares for signing a pair that came from {@link P256#pair} or {@link Ed25519Keys#pair}. */
  public static KeyOperations signingKey(KeyPair checked) {
    return checked.getPublic() instanceof ECPublicKey
        ? new P256Key(checked, EcdsaChoice.PROCESS)
        : Ed25519Keys.signingKey(checked);
  }
}
