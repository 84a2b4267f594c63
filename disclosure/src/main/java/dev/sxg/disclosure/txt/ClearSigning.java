package dev.sxg.disclosure.txt;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import dev.sxg.disclosure.txt.internal.pgp.Armor;
import dev.sxg.disclosure.txt.internal.pgp.Cleartext;
import dev.sxg.disclosure.txt.internal.pgp.RingKey;
import dev.sxg.disclosure.txt.internal.text.Lines;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Date;
import java.util.function.Supplier;
import org.bouncycastle.bcpg.HashAlgorithmTags;
import org.bouncycastle.bcpg.SecretKeyPacket;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPPrivateKey;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.PGPSecretKey;
import org.bouncycastle.openpgp.PGPSignature;
import org.bouncycastle.openpgp.PGPSignatureGenerator;
import org.bouncycastle.openpgp.PGPSignatureSubpacketGenerator;
import org.bouncycastle.openpgp.operator.bc.BcPBESecretKeyDecryptorBuilder;
import org.bouncycastle.openpgp.operator.bc.BcPGPContentSignerBuilder;
import org.bouncycastle.openpgp.operator.bc.BcPGPDigestCalculatorProvider;

/** Makes the cleartext signature, once {@link TxtSigner} has judged the file and chosen the key. */
final class ClearSigning {
  private ClearSigning() {}

  static byte[] sign(
      byte[] unsigned, RingKey key, PGPSecretKey secret, Supplier<char[]> passphrase, Instant made)
      throws TxtException {
    byte[] text = Cleartext.signedBytes(Lines.read(unsigned, new Notes()).orElseThrow());
    String signed =
        Cleartext.BEGIN_MESSAGE
            + "\r\nHash: SHA512\r\n\r\n"
            + new String(unsigned, ISO_8859_1).replaceAll("(?md)^(?=-|From )", "- ")
            + Cleartext.BEGIN_SIGNATURE
            + "\r\n"
            + Armor.encode(
                signature(
                    key,
                    unlock(secret, passphrase),
                    PGPSignature.CANONICAL_TEXT_DOCUMENT,
                    text,
                    made))
            + Cleartext.END_SIGNATURE
            + "\r\n";
    return signed.getBytes(ISO_8859_1);
  }

  static byte[] signature(
      RingKey ringKey, PGPPrivateKey privateKey, int type, byte[] text, Instant made)
      throws TxtException {
    PGPPublicKey key = ringKey.key();
    try {
      PGPSignatureGenerator generator =
          new PGPSignatureGenerator(
              new BcPGPContentSignerBuilder(key.getAlgorithm(), HashAlgorithmTags.SHA512), key);
      generator.init(type, privateKey);
      PGPSignatureSubpacketGenerator hashed = new PGPSignatureSubpacketGenerator();
      hashed.setSignatureCreationTime(false, Date.from(made));
      hashed.setIssuerFingerprint(false, key);
      generator.setHashedSubpackets(hashed.generate());
      generator.update(text);
      return generator.generate().getEncoded();
    } catch (IOException | PGPException | RuntimeException e) {
      throw new TxtException(
          Code.KEY_NOT_FOR_SIGNING,
          "the key " + ringKey.fingerprint() + " is damaged or of a type that can't sign",
          "use an RSA, ECDSA or Ed25519 key");
    }
  }

  static PGPPrivateKey unlock(PGPSecretKey key, Supplier<char[]> passphrase) throws TxtException {
    boolean locked = key.getS2KUsage() != SecretKeyPacket.USAGE_NONE;
    char[] secret = locked ? passphrase.get() : new char[0];
    try {
      return key.extractPrivateKey(
          new BcPBESecretKeyDecryptorBuilder(new BcPGPDigestCalculatorProvider()).build(secret));
    } catch (PGPException | RuntimeException e) {
      throw locked
          ? new TxtException(
              Code.KEY_PASSPHRASE,
              secret.length == 0 ? "the key needs a passphrase" : "the passphrase is wrong",
              "give the passphrase that protects the key")
          : new TxtException(Code.KEY_UNREADABLE, "the secret key is damaged", "export it again");
    } finally {
      Arrays.fill(secret, '\0');
    }
  }
}
