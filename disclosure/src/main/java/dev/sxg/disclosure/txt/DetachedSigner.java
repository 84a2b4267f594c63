package dev.sxg.disclosure.txt;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sxg.disclosure.txt.internal.pgp.Armor;
import dev.sxg.disclosure.txt.internal.pgp.RingKey;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.bouncycastle.openpgp.PGPPrivateKey;
import org.bouncycastle.openpgp.PGPSignature;

/** Makes detached OpenPGP signatures, as {@code gpg --armor --detach-sign} does. Thread-safe. */
public final class DetachedSigner {
  private final RingKey key;
  private final List<RingKey> ring;
  private final PGPPrivateKey secret;
  private final Instant made;

  DetachedSigner(RingKey key, List<RingKey> ring, PGPPrivateKey secret, Instant made) {
    this.key = key;
    this.ring = ring;
    this.secret = secret;
    this.made = made;
  }

  /** Returns the armoured signature of exactly these bytes. */
  public byte[] sign(byte[] content) throws TxtException {
    return armoured(
        "SIGNATURE",
        ClearSigning.signature(key, secret, PGPSignature.BINARY_DOCUMENT, content, made));
  }

  /** Returns the primary key's fingerprint, in upper-case hexadecimal. */
  public String fingerprint() {
    return key.primaryFingerprint();
  }

  /** Returns the armoured public key, with those of its subkeys whose secrets were given. */
  public byte[] publicKey() throws IOException {
    ByteArrayOutputStream packets = new ByteArrayOutputStream();
    key.primary().encode(packets, true);
    for (RingKey each : ring) {
      if (!each.fingerprint().equals(fingerprint())) {
        each.key().encode(packets, true);
      }
    }
    return armoured("PUBLIC KEY BLOCK", packets.toByteArray());
  }

  private static byte[] armoured(String kind, byte[] packets) {
    String inside = Armor.encode(packets).replace("\r", "");
    return ("-----BEGIN PGP " + kind + "-----\n" + inside + "-----END PGP " + kind + "-----\n")
        .getBytes(US_ASCII);
  }
}
