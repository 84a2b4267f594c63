package dev.sxg.cert.internal.keyfile;

import static dev.sxg.cert.internal.crypto.Der.INTEGER;
import static dev.sxg.cert.internal.crypto.Der.OCTET_STRING;
import static dev.sxg.cert.internal.crypto.Der.SEQUENCE;

import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.cert.internal.crypto.Ed25519Keys;
import dev.sxg.cert.internal.crypto.KeyNames;
import dev.sxg.cert.internal.crypto.P256;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.math.BigInteger;
import java.security.KeyPair;
import java.security.PublicKey;
import java.security.spec.ECPoint;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Keys from their ASN.1. Damage is an {@link IllegalArgumentException}. */
public final class KeyStructures {
  static final String MAKE_KEY =
      "openssl genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256 -out key.pem";

  private static final int PKCS8_PUBLIC_KEY = 0x81;

  private KeyStructures() {}

  /**
   * Reads PKCS#8 or SEC1.
   *
   * @param curve the curve that the file names outside the key, if any
   */
  static KeyPair privateKey(Der key, @Nullable String curve, String name) throws SxgException {
    if (key.startsWith(INTEGER, OCTET_STRING)) {
      return sec1(key, curve, name);
    }
    if (key.startsWith(INTEGER, INTEGER, INTEGER, INTEGER)) {
      boolean dsa = key.children().size() == 6;
      throw wrongType(name, dsa ? "DSA" : KeyNames.ofModulus(key.child(1).integer()));
    }
    if (!key.startsWith(INTEGER, SEQUENCE, OCTET_STRING)) {
      throw new IllegalArgumentException("not a private key");
    }
    String type = KeyNames.ofAlgorithm(key.child(1));
    byte[] inner = key.child(2).octets();
    return switch (type) {
      case KeyNames.P_256 -> sec1(Der.of(inner), type, name);
      case KeyNames.ED25519 -> ed25519(key, Der.of(inner));
      case KeyNames.RSA ->
          throw wrongType(name, KeyNames.ofModulus(Der.of(inner).child(1).integer()));
      default -> throw wrongType(name, type);
    };
  }

  /** Reads a SubjectPublicKeyInfo. */
  static PublicKey publicKey(Der key, String name) throws SxgException {
    if (key.startsWith(INTEGER, INTEGER)) {
      throw wrongType(name, KeyNames.ofModulus(key.child(0).integer()));
    }
    String type = KeyNames.ofAlgorithm(key.child(0));
    byte[] bits = key.child(1).bits();
    return switch (type) {
      case KeyNames.P_256 -> P256.publicKey(P256.point(bits));
      case KeyNames.ED25519 -> Signatures.ed25519(bits);
      case KeyNames.RSA ->
          throw wrongType(name, KeyNames.ofModulus(Der.of(bits).child(0).integer()));
      default -> throw wrongType(name, type);
    };
  }

  /** Returns the refusal of a key that cannot sign exchanges. */
  public static SxgException wrongType(String name, String type) {
    return new SxgException(
        Reason.KEY_TYPE,
        "the key in "
            + name
            + " is "
            + type
            + "; exchanges need ECDSA on P-256 (prime256v1), or Ed25519 without a certificate",
        "make a key with: " + MAKE_KEY + ", and get a certificate for it");
  }

  private static KeyPair sec1(Der key, @Nullable String outerCurve, String name)
      throws SxgException {
    String curve = outerCurve;
    byte[] point = null;
    for (Der field : key.children()) {
      if (field.tag() == Der.CONTEXT_0) {
        curve = KeyNames.ofCurve(field.child(0));
      } else if (field.tag() == Der.CONTEXT_1) {
        point = field.child(0).bits();
      }
    }
    if (!KeyNames.P_256.equals(curve)) {
      throw wrongType(name, curve == null ? "EC with no curve stated" : curve);
    }
    ECPoint stated = point == null ? null : P256.point(point);
    return P256.pair(new BigInteger(1, key.child(1).octets()), stated);
  }

  private static KeyPair ed25519(Der key, Der seed) {
    KeyPair pair = Ed25519Keys.pair(seed.octets());
    for (Der field : key.children()) {
      if (field.tag() == PKCS8_PUBLIC_KEY
          && !Arrays.equals(field.bits(), Signatures.rawEd25519(pair.getPublic()))) {
        throw new IllegalArgumentException("the public half is not that of the private half");
      }
    }
    return pair;
  }
}
