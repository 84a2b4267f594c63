package dev.sxg.cert;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sxg.cert.internal.crypto.Ed25519Keys;
import dev.sxg.cert.internal.crypto.P256;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.cert.internal.keyfile.KeyFileParser;
import dev.sxg.cert.internal.keyfile.Pem;
import dev.sxg.cert.internal.keyfile.Pkcs8;
import dev.sxg.cert.internal.keyfile.PrivateKeySniffer;
import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PublicKey;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.EdECPrivateKey;
import java.security.spec.AlgorithmParameterSpec;
import java.security.spec.NamedParameterSpec;

/**
 * Reads, makes and writes P-256 and Ed25519 keys. A key file may be SEC1, PKCS#8 or PKCS#12,
 * encrypted or not, in PEM or DER, of at most 1 MiB. Certificates and text around the key are
 * ignored.
 *
 * <pre>{@code
 * Keys.write(Keys.generateP256(), Path.of("key.pem"));
 * SigningKey key = Keys.read(Path.of("key.pem"));
 * }</pre>
 */
public final class Keys {
  private Keys() {}

  /**
   * Reads a private key that needs no passphrase.
   *
   * @throws SxgException as {@link #parse} does
   */
  public static SigningKey read(Path file) throws IOException {
    return read(file, Passphrase.NONE);
  }

  /**
   * Reads a private key, asking for the passphrase only if it is encrypted.
   *
   * @throws SxgException as {@link #parse} does
   */
  public static SigningKey read(Path file, Passphrase passphrase) throws IOException {
    return parse(content(file), file.toString(), passphrase);
  }

  /**
   * Reads a private key from the content of a file.
   *
   * @param name what messages call the content
   * @throws SxgException with {@code key.type} for a key that cannot sign exchanges, {@code
   *     key.passphrase} for a wrong or missing passphrase, and {@code key.unreadable} unless there
   *     is exactly one sound key
   */
  public static SigningKey parse(byte[] content, String name, Passphrase passphrase)
      throws IOException {
    return inMemory(new KeyFileParser(content, name, passphrase::get).privateKey());
  }

  /**
   * Reads a public key: one that stands alone, or else that of the file's first certificate, or
   * else the public half of a private key that needs no passphrase.
   *
   * @throws SxgException as {@link #parse} does
   */
  public static PublicKey readPublic(Path file) throws IOException {
    return new KeyFileParser(content(file), file.toString(), Passphrase.NONE::get).publicKey();
  }

  /**
   * Signs with a key pair that is in memory.
   *
   * @throws IllegalArgumentException unless these are the two halves of one P-256 or Ed25519 key
   */
  public static SigningKey of(KeyPair pair) {
    return inMemory(checked(pair));
  }

  /** Makes a key of the type that certificates for exchanges have. */
  public static KeyPair generateP256() {
    return generate("EC", P256.PARAMETERS);
  }

  /** Makes a key for exchanges that have no certificate. */
  public static KeyPair generateEd25519() {
    return generate("Ed25519", NamedParameterSpec.ED25519);
  }

  /**
   * Writes a private key as unencrypted PKCS#8 PEM that only the file's owner can read. A file that
   * is already there is replaced.
   *
   * @throws IllegalArgumentException as {@link #of} does
   */
  public static void write(KeyPair pair, Path file) throws IOException {
    String pem = Pem.encode("PRIVATE KEY", Pkcs8.encode(checked(pair)));
    AtomicFile.writePrivate(file, pem.getBytes(US_ASCII));
  }

  /**
   * Returns whether the start of a file seems to hold a private key of any type: in PEM, DER or
   * PKCS#12, or in the formats of OpenSSH, OpenPGP, PuTTY, age, JWK or a Java key store. It is a
   * guard against publishing a key by mistake, and no proof that there is none.
   */
  public static boolean looksPrivate(byte[] start) {
    return PrivateKeySniffer.looksPrivate(start);
  }

  /** Names the type of a key for a message, as in "RSA 2048" or "EC P-384". */
  public static String describe(PublicKey key) {
    return Signatures.describe(key);
  }

  /** Returns whether this is a P-256 key, which signs under a certificate. */
  public static boolean isP256(PublicKey key) {
    return Signatures.isP256(key);
  }

  /** Returns whether this is an Ed25519 key, which signs with no certificate. */
  public static boolean isEd25519(PublicKey key) {
    return Signatures.isEd25519(key);
  }

  /** Returns whether this class made the key, so that signing with it never waits for a device. */
  public static boolean isInMemory(SigningKey key) {
    return key instanceof BuiltInKey own && own.inMemory();
  }

  private static SigningKey inMemory(KeyPair checked) {
    return new BuiltInKey(Signatures.signingKey(checked), true);
  }

  private static byte[] content(Path file) throws IOException {
    return SmallFiles.read(file, KeyFileParser.MAX_BYTES, Reason.KEY_UNREADABLE);
  }

  private static KeyPair checked(KeyPair pair) {
    PublicKey open = pair.getPublic();
    if (Signatures.isP256(open) && pair.getPrivate() instanceof ECPrivateKey secret) {
      return P256.pair(secret.getS(), ((ECPublicKey) open).getW());
    }
    if (Signatures.isEd25519(open)
        && pair.getPrivate() instanceof EdECPrivateKey secret
        && secret.getBytes().isPresent()) {
      KeyPair own = Ed25519Keys.pair(secret.getBytes().get());
      if (!Signatures.sameKey(own.getPublic(), open)) {
        throw new IllegalArgumentException("the public half is not that of the private half");
      }
      return own;
    }
    throw new IllegalArgumentException(
        "a P-256 or Ed25519 pair with a readable private half is needed; the public half is "
            + Signatures.describe(open));
  }

  private static KeyPair generate(String algorithm, AlgorithmParameterSpec parameters) {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
      generator.initialize(parameters);
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JDK cannot make " + algorithm + " keys", e);
    }
  }
}
