package dev.sxg.cert.internal.crypto;

import java.math.BigInteger;
import java.security.spec.ECParameterSpec;
import java.util.List;

/** Names the type of key that an AlgorithmIdentifier stands for. */
public final class KeyNames {
  public static final String P_256 = "EC P-256";
  public static final String ED25519 = "Ed25519";
  public static final String RSA = "RSA";

  private KeyNames() {}

  public static String ofAlgorithm(Der identifier) {
    String oid = identifier.child(0).oid();
    return switch (oid) {
      case "1.2.840.10045.2.1" -> ofCurve(identifier.child(1));
      case Ed25519Keys.OID -> ED25519;
      case "1.2.840.113549.1.1.1", "1.2.840.113549.1.1.10" -> RSA;
      case "1.2.840.10040.4.1" -> "DSA";
      case "1.3.101.110" -> "X25519";
      case "1.3.101.111" -> "X448";
      case "1.3.101.113" -> "Ed448";
      default -> "algorithm " + oid;
    };
  }

  /** Names a curve that is given by its identifier or by its parameters. */
  public static String ofCurve(Der parameters) {
    if (parameters.tag() != Der.OID) {
      return spellsOutP256(parameters) ? P_256 : "EC on an unnamed curve";
    }
    return switch (parameters.oid()) {
      case P256.OID -> P_256;
      case "1.3.132.0.33" -> "EC P-224";
      case "1.3.132.0.34" -> "EC P-384";
      case "1.3.132.0.35" -> "EC P-521";
      case "1.3.132.0.10" -> "EC secp256k1";
      case "1.3.36.3.3.2.8.1.1.7" -> "EC brainpoolP256r1";
      default -> "EC curve " + parameters.oid();
    };
  }

  /** Names an RSA key by its size. */
  public static String ofModulus(BigInteger modulus) {
    return RSA + " " + modulus.bitLength();
  }

  /** SEC 1, C.2: version, field, curve, base point and order. */
  private static boolean spellsOutP256(Der parameters) {
    ECParameterSpec p256 = P256.PARAMETERS;
    Der prime = parameters.child(1).child(1);
    List<BigInteger> coefficients =
        List.of(
            new BigInteger(1, parameters.child(2).child(0).octets()),
            new BigInteger(1, parameters.child(2).child(1).octets()));
    return prime.tag() == Der.INTEGER
        && prime.integer().equals(P256.PRIME)
        && coefficients.equals(List.of(p256.getCurve().getA(), p256.getCurve().getB()))
        && parameters.child(4).integer().equals(p256.getOrder())
        && P256.point(parameters.child(3).octets()).equals(p256.getGenerator());
  }
}
