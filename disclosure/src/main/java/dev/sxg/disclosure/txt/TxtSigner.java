package dev.sxg.disclosure.txt;

import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.internal.Quotes;
import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import dev.sxg.disclosure.txt.internal.pgp.PgpKeyFile;
import dev.sxg.disclosure.txt.internal.pgp.RingKey;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.bouncycastle.openpgp.PGPSecretKey;

/** Clear-signs files with an OpenPGP secret key. Immutable. */
public final class TxtSigner {
  private final List<RingKey> keys;
  private final List<PGPSecretKey> secrets;
  private final Supplier<char[]> passphrase;

  private TxtSigner(List<RingKey> keys, List<PGPSecretKey> secrets, Supplier<char[]> passphrase) {
    this.keys = keys;
    this.secrets = secrets;
    this.passphrase = passphrase;
  }

  /**
   * Reads what {@code gpg --export-secret-keys} writes, armoured or binary. The stream stays open.
   *
   * @param passphrase asked for each signature, and only if the key is protected; the array that it
   *     returns is wiped after use
   * @throws TxtException if there is no secret key to be read
   */
  public static TxtSigner read(InputStream secretKey, Supplier<char[]> passphrase)
      throws IOException, TxtException {
    PgpKeyFile file = PgpPublicKeys.keyFile(secretKey);
    List<PGPSecretKey> secrets = file.secrets();
    List<RingKey> keys = file.keys().stream().filter(k -> secret(secrets, k).isPresent()).toList();
    if (keys.isEmpty()) {
      throw new TxtException(
          Code.KEY_NO_SECRET,
          "the key file holds no secret key",
          "export it with gpg --export-secret-keys; for a key on a card, use gpg --clearsign");
    }
    return new TxtSigner(keys, secrets, passphrase);
  }

  /**
   * Picks a key from a keyring by its fingerprint or long key ID, or by that of a subkey.
   *
   * @throws TxtException if there is no such secret key
   */
  public TxtSigner using(String fingerprint) throws TxtException {
    String id = fingerprint.replace(" ", "").toUpperCase(Locale.ROOT).replaceFirst("^0X", "");
    List<RingKey> chosen =
        keys.stream()
            .filter(key -> key.fingerprint().endsWith(id) || key.primaryFingerprint().endsWith(id))
            .toList();
    if (id.length() < 16 || chosen.isEmpty()) {
      throw new TxtException(
          Code.KEY_NO_SECRET,
          "the key file holds no secret key " + Quotes.quote(fingerprint),
          "choose one of " + owners(keys));
    }
    return new TxtSigner(chosen, secrets, passphrase);
  }

  /** The public halves, for checking what was signed. */
  public PgpPublicKeys publicKeys() {
    return new PgpPublicKeys(keys);
  }

  /**
   * Returns the signed file, made with the newest usable signing key or subkey. The text keeps its
   * comments, blanks and line ends; the lines around it end in CRLF, as RFC 9116 has them.
   *
   * @throws TxtException if the file is invalid or already signed, or the key can't sign now
   */
  public byte[] sign(byte[] unsigned, TxtKind kind, Instant now) throws TxtException {
    TxtReport before = TxtChecker.of(kind).check(unsigned, now);
    if (before.claimsSignature()) {
      throw new TxtException(
          Code.SIGNATURE_PRESENT,
          "the file is already signed",
          "sign the unsigned text, which gpg --decrypt prints");
    }
    TxtBuilder.requireValid(before);
    RingKey key = choose(now);

    // No verifier accepts a signature that is older than its key.
    Instant made = now.isBefore(key.created()) ? key.created() : now;
    byte[] bytes =
        ClearSigning.sign(unsigned, key, secret(secrets, key).orElseThrow(), passphrase, made);
    // The signature may have taken the file past a limit.
    TxtBuilder.requireValid(TxtChecker.of(kind).signedBy(publicKeys()).check(bytes, now));
    return bytes;
  }

  /**
   * Unlocks the key that {@link #sign} would use, for signatures that stand beside their files.
   *
   * @throws TxtException if the key can't sign now
   */
  public DetachedSigner detached(Instant now) throws TxtException {
    RingKey key = choose(now);
    List<RingKey> ring =
        keys.stream()
            .filter(each -> each.primaryFingerprint().equals(key.primaryFingerprint()))
            .toList();
    return new DetachedSigner(
        key,
        ring,
        ClearSigning.unlock(secret(secrets, key).orElseThrow(), passphrase),
        now.isBefore(key.created()) ? key.created() : now);
  }

  private RingKey choose(Instant now) throws TxtException {
    List<RingKey> usable = keys.stream().filter(key -> fault(key, now).isEmpty()).toList();
    if (usable.isEmpty()) {
      RingKey meant = keys.stream().filter(RingKey::isForSigning).findFirst().orElse(keys.get(0));
      throw new TxtException(List.of(fault(meant, now).orElseThrow()));
    }
    if (owners(usable).size() > 1) {
      throw new TxtException(
          Code.KEY_AMBIGUOUS,
          "the key file holds several keys that can sign",
          "choose one of " + owners(usable));
    }
    // Of two keys of one age, the later in the file is the subkey.
    Comparator<RingKey> byAge = Comparator.comparing(RingKey::created);
    return usable.stream().max(byAge.thenComparingInt(usable::indexOf)).orElseThrow();
  }

  private static Optional<Finding> fault(RingKey key, Instant now) {
    return key.fault(now, Notes.NO_LINE);
  }

  private static List<String> owners(List<RingKey> keys) {
    return new PgpPublicKeys(keys).fingerprints();
  }

  private static Optional<PGPSecretKey> secret(List<PGPSecretKey> secrets, RingKey key) {
    return secrets.stream().filter(s -> key.key().hasFingerprint(s.getFingerprint())).findFirst();
  }
}
