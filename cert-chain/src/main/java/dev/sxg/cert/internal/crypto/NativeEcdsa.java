package dev.sxg.cert.internal.crypto;

import dev.sxg.cert.internal.support.Sha256;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.PublicKey;
import java.security.Signature;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.ECPublicKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import org.conscrypt.Conscrypt;

/** BoringSSL's ECDSA, through Conscrypt. No other class may name that optional dependency. */
final class NativeEcdsa implements Ecdsa {
  // The JDK hashes, which leaves one native call and no native context for each operation.
  private static final String ALGORITHM = "NONEwithECDSA";

  // One for each thread, whatever the number of keys.
  @SuppressWarnings("ThreadLocalUsage")
  private final ThreadLocal<Tools> tools = new ThreadLocal<>();

  private final Provider provider;

  /** Loads the native library, or throws a {@link LinkageError}. */
  NativeEcdsa() throws GeneralSecurityException {
    Conscrypt.checkAvailability();
    provider = Conscrypt.newProvider();
    tools.set(newTools());
  }

  @Override
  public Signer signer(ECPrivateKey key) throws GeneralSecurityException {
    PrivateKey secret =
        KeyFactory.getInstance("EC", provider)
            .generatePrivate(new PKCS8EncodedKeySpec(key.getEncoded()));
    return message -> {
      Tools own = tools();
      own.ecdsa.initSign(secret);
      own.ecdsa.update(own.sha256.digest(message));
      return own.ecdsa.sign();
    };
  }

  @Override
  public Verifier verifier(ECPublicKey key) throws GeneralSecurityException {
    PublicKey open =
        KeyFactory.getInstance("EC", provider)
            .generatePublic(new X509EncodedKeySpec(key.getEncoded()));
    return (message, signature) -> {
      Tools own = tools();
      own.ecdsa.initVerify(open);
      own.ecdsa.update(own.sha256.digest(message));
      return own.ecdsa.verify(signature);
    };
  }

  MessageDigest newSha256() {
    try {
      return MessageDigest.getInstance("SHA-256", provider);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Conscrypt has SHA-256", e);
    }
  }

  private Tools tools() throws GeneralSecurityException {
    Tools own = tools.get();
    if (own == null) {
      own = newTools();
      tools.set(own);
    }
    return own;
  }

  private Tools newTools() throws GeneralSecurityException {
    return new Tools(Signature.getInstance(ALGORITHM, provider), Sha256.newDigest());
  }

  private record Tools(Signature ecdsa, MessageDigest sha256) {}
}
