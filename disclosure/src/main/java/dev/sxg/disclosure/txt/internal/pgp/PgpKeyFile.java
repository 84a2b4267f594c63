package dev.sxg.disclosure.txt.internal.pgp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.disclosure.internal.Utf16;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bouncycastle.bcpg.S2K;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPKeyRing;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.PGPSecretKey;
import org.bouncycastle.openpgp.PGPSecretKeyRing;
import org.bouncycastle.openpgp.PGPSignature;
import org.bouncycastle.openpgp.PGPSignatureList;
import org.bouncycastle.openpgp.bc.BcPGPObjectFactory;

/** Reads OpenPGP keys: binary, or any number of armoured blocks with any text around them. */
public final class PgpKeyFile {
  public static final int MAX_BYTES = 4 << 20;

  /** The file can't be used as a key; the message says why. */
  public static final class Unreadable extends Exception {
    private static final long serialVersionUID = 1;

    private Unreadable(String message) {
      super(message);
    }
  }

  private final List<RingKey> keys = new ArrayList<>();
  private final List<PGPKeyRing> rings = new ArrayList<>();
  private final List<PGPSignature> revocations = new ArrayList<>();

  private PgpKeyFile() {}

  public static PgpKeyFile read(InputStream in) throws IOException, Unreadable {
    byte[] bytes = in.readNBytes(MAX_BYTES + 1);
    if (bytes.length > MAX_BYTES) {
      throw new Unreadable("the key file is larger than " + MAX_BYTES + " bytes");
    }
    PgpKeyFile file = new PgpKeyFile();
    try {
      for (byte[] block : blocks(bytes)) {
        file.readPackets(block);
      }
    } catch (IOException | RuntimeException e) {
      // Bouncy Castle signals bad packets with many kinds of unchecked exception.
      throw new Unreadable("the file is not an OpenPGP key, or is damaged");
    }
    if (file.rings.isEmpty()) {
      throw new Unreadable("the file holds no OpenPGP key");
    }
    file.mergeKeys();
    return file;
  }

  static List<byte[]> blocks(byte[] bytes) throws IOException {
    // A key copied from a web page may have no-break spaces.
    String text = new String(bytes, Utf16.detect(bytes).orElse(UTF_8)).replace('\u00a0', ' ');
    if (!text.contains("-----BEGIN PGP ")) {
      return bytes.length > 0 && bytes[0] < 0 ? List.of(bytes) : List.of();
    }
    List<byte[]> blocks = new ArrayList<>();
    int begin = text.indexOf("-----BEGIN PGP ");
    while (begin >= 0) {
      int end = text.indexOf("-----END PGP ", begin);
      if (end < 0) {
        throw new IOException("the block has no end");
      }
      String block = text.substring(begin, end).strip();
      blocks.add(Armor.decode(block.lines().skip(1).map(String::strip).toList()));
      begin = text.indexOf("-----BEGIN PGP ", end);
    }
    return blocks;
  }

  private void readPackets(byte[] block) throws IOException {
    BcPGPObjectFactory objects = new BcPGPObjectFactory(block);
    for (Object object = objects.nextObject(); object != null; object = objects.nextObject()) {
      if (object instanceof PGPKeyRing ring) {
        rings.add(ring);
      } else if (object instanceof PGPSignatureList signatures) {
        signatures.forEach(revocations::add);
      } else {
        throw new IOException("not a key");
      }
    }
  }

  /** Every key and subkey. */
  public List<RingKey> keys() {
    return List.copyOf(keys);
  }

  /** Copies are merged, so that an old one can't hide a revocation. */
  private void mergeKeys() throws Unreadable {
    Map<ByteBuffer, Map<ByteBuffer, PGPPublicKey>> byPrimary = new LinkedHashMap<>();
    try {
      for (PGPKeyRing ring : rings) {
        Map<ByteBuffer, PGPPublicKey> members =
            byPrimary.computeIfAbsent(id(ring.getPublicKey()), id -> new LinkedHashMap<>());
        for (PGPPublicKey key : RingKey.list(ring.getPublicKeys())) {
          PGPPublicKey known = members.get(id(key));
          members.put(id(key), known == null ? key : PGPPublicKey.join(known, key, false, false));
        }
      }
    } catch (PGPException | RuntimeException e) {
      throw new Unreadable("the file holds copies of a key that do not agree");
    }
    for (Map<ByteBuffer, PGPPublicKey> members : byPrimary.values()) {
      PGPPublicKey primary = members.values().iterator().next();
      members.values().forEach(key -> keys.add(new RingKey(primary, key, revocations)));
    }
  }

  /** The secret halves, without the stubs that stand for keys on a card or kept offline. */
  public List<PGPSecretKey> secrets() {
    List<PGPSecretKey> secrets = new ArrayList<>();
    for (PGPKeyRing ring : rings) {
      if (ring instanceof PGPSecretKeyRing secretRing) {
        secretRing.forEach(secrets::add);
      }
    }
    secrets.removeIf(
        key ->
            key.isPrivateKeyEmpty()
                || (key.getS2K() != null && key.getS2K().getType() == S2K.GNU_DUMMY_S2K));
    return secrets;
  }

  private static ByteBuffer id(PGPPublicKey key) {
    return ByteBuffer.wrap(key.getFingerprint());
  }
}
