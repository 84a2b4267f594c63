package dev.sxg.cert.internal.keyfile;

import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.cert.internal.crypto.KeyNames;
import dev.sxg.cert.internal.crypto.NativeCode;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.security.KeyPair;
import java.security.PublicKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds the one key in a file. No refusal quotes the file, or carries a cause that might. */
public final class KeyFileParser {
  public static final int MAX_BYTES = 1 << 20;

  private static final int MAX_KEYS = 16;

  private final byte[] content;
  private final String name;
  private final Decryption decryption;

  public KeyFileParser(byte[] content, String name, PassphraseSource passphrase)
      throws SxgException {
    if (content.length > MAX_BYTES) {
      throw SmallFiles.tooLarge(name, MAX_BYTES, Reason.KEY_UNREADABLE);
    }
    // Later, this failure would be taken for damage to the key.
    NativeCode.requireUsable();
    this.content = content;
    this.name = name;
    this.decryption = new Decryption(name, passphrase, Reason.KEY_UNREADABLE);
  }

  public KeyPair privateKey() throws IOException {
    try {
      return privateKey(blocks(true));
    } catch (RuntimeException e) {
      throw damaged();
    }
  }

  /** Returns the file's public key, or else its first certificate's, or else its private key's. */
  public PublicKey publicKey() throws IOException {
    try {
      List<PemOrDerItem> blocks = blocks(false);
      PublicKey found = null;
      for (PemOrDerItem block : distinct(blocks, ContentKind.PUBLIC_KEY)) {
        PublicKey key = KeyStructures.publicKey(block.der(), name);
        if (found != null && !Signatures.sameKey(found, key)) {
          throw severalKeys();
        }
        found = key;
      }
      if (found != null) {
        return found;
      }
      List<byte[]> certificates = CertificateFile.encodings(blocks);
      if (!certificates.isEmpty()) {
        return KeyStructures.publicKey(CertificateFile.keyInfo(Der.of(certificates.get(0))), name);
      }
      if (!PemOrDerItems.has(blocks, ContentKind.PRIVATE_KEY)) {
        throw new SxgException(
            Reason.KEY_UNREADABLE,
            name + " " + PemOrDerItems.describe(content, blocks) + "; a public key is needed",
            "give a PUBLIC KEY or a certificate, as from: openssl pkey -in key.pem -pubout");
      }
      return privateKey(blocks(true)).getPublic();
    } catch (RuntimeException e) {
      throw damaged();
    }
  }

  private List<PemOrDerItem> blocks(boolean wantKeys) throws IOException {
    List<PemOrDerItem> blocks = new ArrayList<>();
    for (PemOrDerItem block : PemOrDerItems.of(content)) {
      if (block.kind == ContentKind.PKCS12) {
        blocks.addAll(Pkcs12.open(block.der(), wantKeys, decryption));
      } else {
        blocks.add(block);
      }
    }
    return blocks;
  }

  private KeyPair privateKey(List<PemOrDerItem> blocks) throws IOException {
    KeyPair found = null;
    for (PemOrDerItem block : distinct(blocks, ContentKind.PRIVATE_KEY)) {
      Der key =
          block.dekInfo == null
              ? block.der()
              : decryption.legacyPem(block.dekInfo, block.content());
      if (key.startsWith(Der.SEQUENCE, Der.OCTET_STRING)) {
        key = decryption.pkcs8(key);
      }
      String curve = null;
      if (key.startsWith(Der.INTEGER, Der.OCTET_STRING)
          && !key.startsWith(Der.INTEGER, Der.OCTET_STRING, Der.CONTEXT_0)) {
        List<PemOrDerItem> parameters = distinct(blocks, ContentKind.PARAMETERS);
        curve = parameters.size() == 1 ? KeyNames.ofCurve(parameters.get(0).der()) : null;
      }
      KeyPair pair = KeyStructures.privateKey(key, curve, name);
      if (found != null && !Signatures.sameKey(found.getPublic(), pair.getPublic())) {
        throw severalKeys();
      }
      found = pair;
    }
    if (found == null) {
      throw new SxgException(
          Reason.KEY_UNREADABLE,
          name + " " + PemOrDerItems.describe(content, blocks) + "; a private key is needed",
          cure(blocks));
    }
    return found;
  }

  private List<PemOrDerItem> distinct(List<PemOrDerItem> blocks, ContentKind kind)
      throws SxgException {
    List<PemOrDerItem> kept = new ArrayList<>();
    for (PemOrDerItem block : blocks) {
      boolean wanted = block.kind == kind;
      for (int i = 0; wanted && i < kept.size(); i++) {
        wanted = !Arrays.equals(kept.get(i).content(), block.content());
      }
      if (wanted) {
        kept.add(block);
      }
      if (kept.size() > MAX_KEYS) {
        throw severalKeys();
      }
    }
    return kept;
  }

  private static String cure(List<PemOrDerItem> blocks) {
    if (PemOrDerItems.has(blocks, ContentKind.OPENSSH)) {
      return "convert a copy of an ECDSA key with: ssh-keygen -p -m PKCS8 -f COPY,"
          + " or make a key with: "
          + KeyStructures.MAKE_KEY;
    }
    if (PemOrDerItems.has(blocks, ContentKind.JAVA_STORE)) {
      return CertificateFile.CONVERT_JAVA_STORE;
    }
    return "give the file with the PRIVATE KEY block, or make a key with: "
        + KeyStructures.MAKE_KEY;
  }

  private SxgException severalKeys() {
    return new SxgException(
        Reason.KEY_UNREADABLE,
        name + " holds two or more different keys; exactly one is needed",
        "keep only the key that is meant, in a file of its own");
  }

  private SxgException damaged() {
    return new SxgException(
        Reason.KEY_UNREADABLE,
        "the key in " + name + " is damaged: it is cut short, or some of it was changed",
        "copy the whole file again from its source, or make a key with: " + KeyStructures.MAKE_KEY);
  }
}
