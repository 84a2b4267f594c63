package dev.sxg.disclosure.txt;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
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
    return new PgpPublicKeys(KeyFile.read(in).keys());
  }

  /** The fingerprints of the primary keys, in upper-case hexadecimal. */
  public List<String> fingerprints() {
    return keys.stream().map(RingKey::primaryFingerprint).distinct().toList();
  }

  Stream<RingKey> stream() {
    return keys.stream();
  }
}
