package dev.sxg.cert.internal.crypto;

import java.math.BigInteger;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.ECPublicKey;
import java.security.spec.ECFieldFp;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.ECParameterSpec;
import java.security.spec.ECPoint;
import java.security.spec.ECPrivateKeySpec;
import java.security.spec.ECPublicKeySpec;
import org.jspecify.annotations.Nullable;

/** Keys on the curve P-256, as the JDK's key objects. Bad values are illegal arguments. */
public final class P256 {
  public static final String OID = "1.2.840.10045.3.1.7";
  public static final ECParameterSpec PARAMETERS = parameters();
  public static final BigInteger PRIME = ((ECFieldFp) PARAMETERS.getCurve().getField()).getP();

  static final int BYTES = 32;

  private P256() {}

  /** Returns whether these are the parameters of P-256, whatever they are called. */
  public static boolean matches(@Nullable ECParameterSpec other) {
    return other != null
        && PARAMETERS.getCurve().equals(other.getCurve())
        && PARAMETERS.getGenerator().equals(other.getGenerator())
        && PARAMETERS.getOrder().equals(other.getOrder());
  }

  /** Decodes a point in any form of SEC 1, 2.3.4. */
  public static ECPoint point(byte[] encoded) {
    if (encoded.length != 1 + 2 * BYTES || encoded[0] != 4) {
      return BouncyEcdsa.decode(encoded);
    }
    return new ECPoint(
        new BigInteger(1, encoded, 1, BYTES), new BigInteger(1, encoded, 1 + BYTES, BYTES));
  }

  public static ECPublicKey publicKey(ECPoint point) {
    if (!isOnCurve(point)) {
      throw new IllegalArgumentException("the point is not on P-256");
    }
    try {
      return (ECPublicKey)
          KeyFactory.getInstance("EC").generatePublic(new ECPublicKeySpec(point, PARAMETERS));
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException("not a P-256 public key", e);
    }
  }

  /**
   * Makes a key pair. A stated public point must be the scalar's own, or a damaged file would give
   * signatures that nobody can verify.
   */
  public static KeyPair pair(BigInteger scalar, @Nullable ECPoint stated) {
    if (!isScalar(scalar)) {
      throw new IllegalArgumentException("the private value is out of range");
    }
    ECPrivateKey secret;
    try {
      secret =
          (ECPrivateKey)
              KeyFactory.getInstance("EC")
                  .generatePrivate(new ECPrivateKeySpec(scalar, PARAMETERS));
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException("not a P-256 private key", e);
    }
    ECPublicKey open = publicKey(stated == null ? BouncyEcdsa.publicPoint(scalar) : stated);
    if (stated != null && !belongTogether(secret, open)) {
      throw new IllegalArgumentException("the public half is not that of the private half");
    }
    return new KeyPair(open, secret);
  }

  private static boolean belongTogether(ECPrivateKey secret, ECPublicKey open) {
    Ecdsa library = EcdsaChoice.PROCESS.library();
    byte[] message = new byte[1];
    try {
      return library.verifier(open).verify(message, library.signer(secret).sign(message));
    } catch (GeneralSecurityException e) {
      return false;
    }
  }

  static boolean isScalar(BigInteger value) {
    return value.signum() > 0 && value.compareTo(PARAMETERS.getOrder()) < 0;
  }

  static boolean isOnCurve(ECPoint point) {
    if (point.equals(ECPoint.POINT_INFINITY)) {
      return false;
    }
    BigInteger x = point.getAffineX();
    BigInteger y = point.getAffineY();
    BigInteger right =
        x.pow(3).add(PARAMETERS.getCurve().getA().multiply(x)).add(PARAMETERS.getCurve().getB());
    return x.equals(x.mod(PRIME))
        && y.equals(y.mod(PRIME))
        && y.pow(2).subtract(right).mod(PRIME).signum() == 0;
  }

  private static ECParameterSpec parameters() {
    try {
      AlgorithmParameters parameters = AlgorithmParameters.getInstance("EC");
      parameters.init(new ECGenParameterSpec("secp256r1"));
      return parameters.getParameterSpec(ECParameterSpec.class);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JDK lacks P-256", e);
    }
  }
}
