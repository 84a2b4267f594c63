package dev.sxg.cert.internal.keyfile;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.crypto.BouncyCastle;
import dev.sxg.cert.internal.crypto.Der;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.CharBuffer;
import java.security.NoSuchAlgorithmException;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.crypto.CipherParameters;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.PBEParametersGenerator;
import org.bouncycastle.crypto.digests.SHA1Digest;
import org.bouncycastle.crypto.digests.SHA224Digest;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.digests.SHA384Digest;
import org.bouncycastle.crypto.digests.SHA512Digest;
import org.bouncycastle.crypto.generators.PKCS12ParametersGenerator;
import org.bouncycastle.crypto.generators.PKCS5S2ParametersGenerator;
import org.bouncycastle.crypto.macs.HMac;
import org.bouncycastle.openssl.PEMException;
import org.bouncycastle.openssl.bc.BcPEMDecryptorProvider;
import org.bouncycastle.operator.InputDecryptor;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEInputDecryptorProviderBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Bouncy Castle's password-based ciphers, in a class that plain files never load. A wrong
 * passphrase gives null.
 */
final class PasswordCiphers {
  private PasswordCiphers() {}

  static @Nullable Der legacyPem(String cipher, byte[] iv, byte[] encrypted, char[] passphrase) {
    var decryptor = new BcPEMDecryptorProvider(utf8Bytes(passphrase)).get(cipher);
    try {
      return sequence(decryptor.decrypt(encrypted, iv));
    } catch (PEMException | IllegalArgumentException e) {
      return null;
    }
  }

  static @Nullable Der decrypt(Der algorithm, byte[] encrypted, char[] passphrase)
      throws NoSuchAlgorithmException {
    InputDecryptor decryptor;
    try {
      decryptor =
          new JcePKCSPBEInputDecryptorProviderBuilder()
              .setProvider(BouncyCastle.provider())
              .build(passphrase)
              .get(AlgorithmIdentifier.getInstance(algorithm.encoded()));
    } catch (OperatorCreationException e) {
      throw new NoSuchAlgorithmException(e);
    }
    try (InputStream in = decryptor.getInputStream(new ByteArrayInputStream(encrypted))) {
      return sequence(in.readAllBytes());
    } catch (IOException | IllegalArgumentException e) {
      return null;
    }
  }

  /** RFC 7292, appendix B. */
  static byte[] pkcs12Mac(Der digest, byte[] salt, int count, byte[] content, char[] passphrase)
      throws NoSuchAlgorithmException {
    var derivation = new PKCS12ParametersGenerator(digest(digest));
    derivation.init(PBEParametersGenerator.PKCS12PasswordToBytes(passphrase), salt, count);
    HMac mac = new HMac(digest(digest));
    return mac(mac, derivation.generateDerivedMacParameters(8 * mac.getMacSize()), content);
  }

  /** RFC 9579, which requires the key's length to be stated. */
  static byte[] pbmac1(Der parameters, byte[] content, char[] passphrase)
      throws NoSuchAlgorithmException {
    Der pbkdf2 = parameters.child(0).child(1);
    var derivation = new PKCS5S2ParametersGenerator(digest(pbkdf2.child(3)));
    derivation.init(
        PBEParametersGenerator.PKCS5PasswordToUTF8Bytes(passphrase),
        pbkdf2.child(0).octets(),
        pbkdf2.child(1).integer().intValueExact());
    int bits = 8 * pbkdf2.child(2).integer().intValueExact();
    HMac mac = new HMac(digest(parameters.child(1)));
    return mac(mac, derivation.generateDerivedMacParameters(bits), content);
  }

  private static byte[] mac(HMac mac, CipherParameters key, byte[] content) {
    byte[] result = new byte[mac.getMacSize()];
    mac.init(key);
    mac.update(content, 0, content.length);
    mac.doFinal(result, 0);
    return result;
  }

  /** Returns the digest that an identifier names, alone or in an HMAC. */
  private static Digest digest(Der algorithm) throws NoSuchAlgorithmException {
    return switch (algorithm.child(0).oid()) {
      case "1.3.14.3.2.26", "1.2.840.113549.2.7" -> new SHA1Digest();
      case "2.16.840.1.101.3.4.2.4", "1.2.840.113549.2.8" -> new SHA224Digest();
      case "2.16.840.1.101.3.4.2.1", "1.2.840.113549.2.9" -> new SHA256Digest();
      case "2.16.840.1.101.3.4.2.2", "1.2.840.113549.2.10" -> new SHA384Digest();
      case "2.16.840.1.101.3.4.2.3", "1.2.840.113549.2.11" -> new SHA512Digest();
      default -> throw new NoSuchAlgorithmException();
    };
  }

  /** For the old schemes, where Bouncy Castle takes a character's low byte and OpenSSL UTF-8. */
  static char[] utf8Bytes(char[] text) {
    CharBuffer bytes = ISO_8859_1.decode(UTF_8.encode(CharBuffer.wrap(text)));
    char[] result = new char[bytes.remaining()];
    bytes.get(result);
    return result;
  }

  private static @Nullable Der sequence(byte[] plain) {
    Der der = Der.of(plain);
    return der.tag() == Der.SEQUENCE ? der : null;
  }
}
