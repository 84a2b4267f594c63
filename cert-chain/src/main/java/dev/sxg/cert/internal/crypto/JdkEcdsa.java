package dev.sxg.cert.internal.crypto;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.ECPublicKey;

/** The JDK's ECDSA: the slowest when warm, but with next to nothing to load. */
final class JdkEcdsa implements Ecdsa {
  private static final String ALGORITHM = "SHA256withECDSA";

  @Override
  public Signer signer(ECPrivateKey key) {
    return new JdkSigner(key);
  }

  @Override
  public Verifier verifier(ECPublicKey key) {
    return new JdkVerifier(key);
  }

  private static final class JdkSigner implements Signer {
    private final PrivateKey key;

    JdkSigner(PrivateKey key) {
      this.key = key;
    }

    @Override
    public byte[] sign(byte[] message) throws GeneralSecurityException {
      Signature ecdsa = Signature.getInstance(ALGORITHM);
      ecdsa.initSign(key);
      ecdsa.update(message);
      return ecdsa.sign();
    }
  }

  private static final class JdkVerifier implements Verifier {
    private final ECPublicKey key;

    JdkVerifier(ECPublicKey key) {
      this.key = key;
    }

    @Override
    public boolean verify(byte[] message, byte[] signature) throws GeneralSecurityException {
      // Java 17 wrongly refuses a signature whose point has an x of r plus the order.
      BigInteger r = Der.of(signature).child(0).integer();
      if (r.add(P256.PARAMETERS.getOrder()).compareTo(P256.PRIME) < 0) {
        return new BouncyEcdsa().verifier(key).verify(message, signature);
      }
      Signature ecdsa = Signature.getInstance(ALGORITHM);
      ecdsa.initVerify(key);
      ecdsa.update(message);
      return ecdsa.verify(signature);
    }
  }
}
