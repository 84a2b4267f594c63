package dev.sxg.cert.internal.crypto;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.PublicKey;
import java.security.interfaces.EdECPrivateKey;
import java.security.spec.EdECPrivateKeySpec;
import java.security.spec.NamedParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.HexFormat;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** Ed25519 keys as the JDK's key objects, with Bouncy Castle's much faster arithmetic. */
public final class Ed25519Keys {
  public static final String OID = "1.3.101.112";

  private static final int KEY_BYTES = 32;
  private static final int SIGNATURE_BYTES = 64;
  private static final byte[] SPKI_PREFIX = HexFormat.of().parseHex("302a300506032b6570032100");

  private Ed25519Keys() {}

  /** Makes the key pair of a 32-byte seed. */
  public static KeyPair pair(byte[] seed) {
    if (seed.length != KEY_BYTES) {
      throw new IllegalArgumentException("an Ed25519 private key has 32 bytes");
    }
    byte[] raw = new byte[KEY_BYTES];
    Ed25519.generatePublicKey(seed, 0, raw, 0);
    try {
      var secret = new EdECPrivateKeySpec(NamedParameterSpec.ED25519, seed);
      return new KeyPair(publicKey(raw), KeyFactory.getInstance("Ed25519").generatePrivate(secret));
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException("not an Ed25519 private key", e);
    }
  }

  static boolean isPublicKey(PublicKey key) {
    byte[] spki = key.getEncoded();
    int prefix = SPKI_PREFIX.length;
    return spki != null
        && spki.length == prefix + KEY_BYTES
        && Arrays.equals(spki, 0, prefix, SPKI_PREFIX, 0, prefix);
  }

  static byte[] raw(PublicKey key) {
    if (!isPublicKey(key)) {
      throw new IllegalArgumentException("not an Ed25519 key");
    }
    return Arrays.copyOfRange(key.getEncoded(), SPKI_PREFIX.length, SPKI_PREFIX.length + KEY_BYTES);
  }

  static PublicKey publicKey(byte[] raw) {
    point(raw);
    byte[] spki =
        ByteBuffer.allocate(SPKI_PREFIX.length + KEY_BYTES).put(SPKI_PREFIX).put(raw).array();
    try {
      return KeyFactory.getInstance("Ed25519").generatePublic(new X509EncodedKeySpec(spki));
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException("not an Ed25519 public key", e);
    }
  }

  static SignatureCheck checker(PublicKey key) {
    Ed25519.PublicPoint point = point(raw(key));
    return (message, signature) ->
        signature.length == SIGNATURE_BYTES
            && Ed25519.verify(signature, 0, point, message, 0, message.length);
  }

  static KeyOperations signingKey(KeyPair pair) {
    byte[] seed = ((EdECPrivateKey) pair.getPrivate()).getBytes().orElseThrow();
    byte[] raw = raw(pair.getPublic());
    return new KeyOperations() {
      @Override
      public PublicKey publicKey() {
        return pair.getPublic();
      }

      @Override
      public byte[] sign(byte[] message) {
        byte[] signature = new byte[SIGNATURE_BYTES];
        Ed25519.sign(seed, 0, raw, 0, message, 0, message.length, signature, 0);
        return signature;
      }
    };
  }

  /** Refuses points of small order too, under which anyone could sign. */
  private static Ed25519.PublicPoint point(byte[] raw) {
    Ed25519.PublicPoint point =
        raw.length == KEY_BYTES ? Ed25519.validatePublicKeyPartialExport(raw, 0) : null;
    if (point == null) {
      throw new IllegalArgumentException("not an Ed25519 public key");
    }
    return point;
  }
}
