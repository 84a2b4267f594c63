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
