package dev.sxg.cert.internal.keyfile;

import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Opens the encrypted parts of one file, asking for its passphrase once and bounding the work. */
final class Decryption {
  static final int MAX_ITERATIONS = 10_000_000;

  private static final long MAX_FILE_ITERATIONS = 10L * MAX_ITERATIONS;
  private static final long MAX_SCRYPT_BYTES = 32 << 20;
  private static final int MAX_DERIVATIONS = 256;
  private static final int MAX_KEY_BYTES = 128;
  private static final String PKCS5 = "1.2.840.113549.1.5.";
  private static final String PBES2 = PKCS5 + "13";
  private static final String PBMAC1 = PKCS5 + "14";
  private static final String SCRYPT = "1.3.6.1.4.1.11591.4.11";

  private final String name;
  private final PassphraseSource source;
  private final Reason unreadable;
  private char @Nullable [] passphrase;
  private long iterations;
  private int derivations;

  Decryption(String name, PassphraseSource source, Reason unreadable) {
    this.name = name;
    this.source = source;
    this.unreadable = unreadable;
  }

  char[] passphrase() throws IOException {
    if (passphrase == null) {
      passphrase = source.get();
    }
    return passphrase;
  }

  /** Returns the refusal for a passphrase that did not open the file. */
  SxgException refusal() throws IOException {
    return passphrase().length == 0
        ? new SxgException(
            Reason.KEY_PASSPHRASE,
            name + " is encrypted, and no passphrase was given",
            "give its passphrase")
        : new SxgException(
            Reason.KEY_PASSPHRASE,
            "the passphrase does not open " + name,
            "check the passphrase; if it is right, the file is damaged");
  }

  /** Opens an EncryptedPrivateKeyInfo. */
  Der pkcs8(Der encrypted) throws IOException {
    Der algorithm = encrypted.child(0);
    // A file past the limits is refused before anyone is prompted.
    cost(algorithm);
    char[] given = passphrase();
    Der key = decrypt(algorithm, encrypted.child(1).octets(), given.length == 0 ? empty() : given);
    if (key == null) {
      throw refusal();
    }
    return key;
  }

  /** Opens a block with a DEK-Info header. */
  Der legacyPem(String dekInfo, byte[] encrypted) throws IOException {
    int comma = dekInfo.indexOf(',');
    String cipher = dekInfo.substring(0, comma);
    if (!cipher.matches("(AES-(128|192|256)|DES|DES-EDE3?|BF|RC2(-40|-64)?)-(CBC|CFB|OFB)")) {
      throw unknownCipher();
    }
    byte[] iv = HexFormat.of().parseHex(dekInfo.substring(comma + 1));
    Der key = PasswordCiphers.legacyPem(cipher, iv, encrypted, passphrase());
    if (key == null) {
      throw refusal();
    }
    return key;
  }

  /** Returns the sequence that this passphrase reveals, or null if it is the wrong one. */
  @Nullable Der decrypt(Der algorithm, byte[] encrypted, char[] candidate) throws SxgException {
    spend(cost(algorithm));
    String oid = algorithm.child(0).oid();
    boolean pbes1 = oid.startsWith(PKCS5) && !oid.equals(PBES2);
    char[] usable = candidate.length == 0 && oid.equals(PBES2) ? empty() : candidate;
    try {
      return PasswordCiphers.decrypt(
          algorithm, encrypted, pbes1 ? PasswordCiphers.utf8Bytes(usable) : usable);
    } catch (NoSuchAlgorithmException e) {
      throw unknownCipher();
    }
  }

  /** Returns whether a PKCS#12 MacData is that of this content under this passphrase. */
  boolean macHolds(Der macData, byte[] content, char[] candidate) throws SxgException {
    Der algorithm = macData.child(0).child(0);
    byte[] mac;
    try {
      if (algorithm.child(0).oid().equals(PBMAC1)) {
        spend(cost(algorithm));
        mac = PasswordCiphers.pbmac1(algorithm.child(1), content, candidate);
      } else {
        long count = macData.children().size() > 2 ? bounded(macData.child(2), MAX_ITERATIONS) : 1;
        spend(count);
        byte[] salt = macData.child(1).octets();
        mac = PasswordCiphers.pkcs12Mac(algorithm, salt, (int) count, content, candidate);
      }
    } catch (NoSuchAlgorithmException e) {
      throw unknownCipher();
    }
    return MessageDigest.isEqual(mac, macData.child(0).child(1).octets());
  }

  private SxgException unknownCipher() {
    return new SxgException(
        unreadable,
        name + " is protected by a method that is not supported, or is damaged",
        "encrypt it again with: openssl pkey -in OLD -aes256 -out key.pem");
  }

  /**
   * The empty passphrase as OpenSSL has it. Every derivation pads or repeats a passphrase to fill a
   * block, so one zero character gives the same key, and Bouncy Castle accepts it.
   */
  static char[] empty() {
    return new char[1];
  }

  private long cost(Der algorithm) throws SxgException {
    String oid = algorithm.child(0).oid();
    Der parameters = algorithm.child(1);
    if (!oid.equals(PBES2) && !oid.equals(PBMAC1)) {
      return bounded(parameters.child(1), MAX_ITERATIONS);
    }
    Der settings = parameters.child(0).child(1);
    long count = bounded(settings.child(1), MAX_ITERATIONS);
    int keyLengthAt = 2;
    if (parameters.child(0).child(0).oid().equals(SCRYPT)) {
      count *= bounded(settings.child(2), MAX_SCRYPT_BYTES / 128 / count);
      count *= bounded(settings.child(3), Math.min(MAX_ITERATIONS / count, 16));
      keyLengthAt = 4;
    }
    if (settings.children().size() > keyLengthAt
        && settings.child(keyLengthAt).tag() == Der.INTEGER) {
      bounded(settings.child(keyLengthAt), MAX_KEY_BYTES);
    }
    return count;
  }

  private long bounded(Der number, long limit) throws SxgException {
    BigInteger value = number.integer();
    if (value.signum() <= 0 || value.compareTo(BigInteger.valueOf(limit)) > 0) {
      throw tooCostly();
    }
    return value.longValue();
  }

  private void spend(long count) throws SxgException {
    iterations += count;
    if (iterations > MAX_FILE_ITERATIONS || ++derivations > MAX_DERIVATIONS) {
      throw tooCostly();
    }
  }

  private SxgException tooCostly() {
    return new SxgException(
        unreadable,
        name
            + " asks for a key derivation outside the limits"
            + " (1 to 10,000,000 iterations, 32 MiB for scrypt, 256 derivations in a file)",
        "encrypt the key again with: openssl pkcs8 -topk8 -iter 600000 -in OLD -out key.pem");
  }
}
