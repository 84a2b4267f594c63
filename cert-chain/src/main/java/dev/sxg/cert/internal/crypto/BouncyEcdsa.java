package dev.sxg.cert.internal.crypto;

import dev.sxg.cert.internal.support.Sha256;
import java.math.BigInteger;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.ECPublicKey;
import java.security.spec.ECPoint;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.crypto.signers.HMacDSAKCalculator;
import org.bouncycastle.math.ec.FixedPointCombMultiplier;

/** Bouncy Castle's ECDSA on its specialised curve: the fastest in pure Java, once it is loaded. */
final class BouncyEcdsa implements Ecdsa {
  private static final ECDomainParameters DOMAIN =
      new ECDomainParameters(CustomNamedCurves.getByName("secp256r1"));

  @Override
  public Signer signer(ECPrivateKey key) {
    ECPrivateKeyParameters secret = new ECPrivateKeyParameters(key.getS(), DOMAIN);
    return message -> {
      // RFC 6979 nonces need no random generator, which threads would have to share.
      ECDSASigner ecdsa = new ECDSASigner(new HMacDSAKCalculator(new SHA256Digest()));
      ecdsa.init(true, secret);
      BigInteger[] signature = ecdsa.generateSignature(Sha256.of(message));
      return EcdsaDer.encode(signature[0], signature[1]);
    };
  }

  @Override
  public Verifier verifier(ECPublicKey key) {
    var point = DOMAIN.getCurve().createPoint(key.getW().getAffineX(), key.getW().getAffineY());
    ECPublicKeyParameters open = new ECPublicKeyParameters(point, DOMAIN);
    return (message, signature) -> {
      ECDSASigner ecdsa = new ECDSASigner();
      ecdsa.init(false, open);
      Der pair = Der.of(signature);
      return ecdsa.verifySignature(
          Sha256.of(message), pair.child(0).integer(), pair.child(1).integer());
    };
  }

  static ECPoint publicPoint(BigInteger scalar) {
    return affine(new FixedPointCombMultiplier().multiply(DOMAIN.getG(), scalar));
  }

  static ECPoint decode(byte[] encoded) {
    if (encoded.length <= P256.BYTES) {
      throw new IllegalArgumentException("the point is not on P-256");
    }
    return affine(DOMAIN.getCurve().decodePoint(encoded));
  }

  private static ECPoint affine(org.bouncycastle.math.ec.ECPoint point) {
    var normal = point.normalize();
    return new ECPoint(
        normal.getAffineXCoord().toBigInteger(), normal.getAffineYCoord().toBigInteger());
  }
}
