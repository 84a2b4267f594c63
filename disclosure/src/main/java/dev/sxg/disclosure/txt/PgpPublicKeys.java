package dev.sxg.disclosure.txt;

import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import dev.sxg.disclosure.txt.internal.pgp.PgpKeyFile;
import dev.sxg.disclosure.txt.internal.pgp.PgpSignatureRules;
import dev.sxg.disclosure.txt.internal.pgp.RingKey;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** The OpenPGP keys that the caller trusts to sign a file. Immutable. */
public final class PgpPublicKeys {
  private final List<RingKey> keys;

  PgpPublicKeys(List<RingKey> keys) {
    this.keys = keys;
  }

  /**
   * Reads one key or a keyring, armoured or binary, of at most 4 MiB.
   *
   * @throws TxtException if the file holds no key that can be read
   */
  public static PgpPublicKeys read(Path file) throws IOException, TxtException {
    try (InputStream in = Files.newInputStream(file)) {
      return read(in);
    }
  }

  /** As {@link #read(Path)}, from a stream, which is left open. */
  public static PgpPublicKeys read(InputStream in) throws IOException, TxtException {
    return new PgpPublicKeys(keyFile(in).keys());
  }

  static PgpKeyFile keyFile(InputStream in) throws IOException, TxtException {
    try {
      return PgpKeyFile.read(in);
    } catch (PgpKeyFile.Unreadable e) {
      throw new TxtException(
          Code.KEY_UNREADABLE,
          String.valueOf(e.getMessage()),
          "export the key with gpg --export, or for signing with gpg --export-secret-keys");
    }
  }

  /** The fingerprints of the primary keys, in upper-case hexadecimal. */
  public List<String> fingerprints() {
    return keys.stream().map(RingKey::primaryFingerprint).distinct().toList();
  }

  /** Returns these keys and the others. */
  public PgpPublicKeys and(PgpPublicKeys others) {
    return new PgpPublicKeys(Stream.concat(keys.stream(), others.keys.stream()).toList());
  }

  /** Checks a detached signature, armoured or not. It is good if the findings are valid. */
  public Findings checkDetached(byte[] content, byte[] signature, Instant at) {
    Notes notes = new Notes();
    PgpSignatureRules.ofDetached(signature, content, at, notes).check(keys);
    return notes.findings();
  }

  List<RingKey> all() {
    return keys;
  }
}
