package dev.sxg.disclosure.txt.internal.pgp;

import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.txt.internal.notes.Code;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.bouncycastle.bcpg.HashAlgorithmTags;
import org.bouncycastle.bcpg.KeyIdentifier;
import org.bouncycastle.bcpg.PublicKeyAlgorithmTags;
import org.bouncycastle.bcpg.SignatureSubpacketTags;
import org.bouncycastle.bcpg.sig.KeyFlags;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.PGPSignature;
import org.bouncycastle.openpgp.PGPSignatureSubpacketVector;
import org.bouncycastle.openpgp.operator.bc.BcPGPContentVerifierBuilderProvider;
import org.jspecify.annotations.Nullable;

/**
 * A primary key or a subkey, with what its owner's verified signatures say of it. They are all
 * verified here, once, so that instances can be shared between threads.
 */
public final class RingKey {
  private static final int MIN_BITS = 2048;
  private static final Comparator<PGPSignature> BY_AGE =
      Comparator.comparing(signature -> signature.getCreationTime().toInstant());

  /** What the signatures on the key come to. */
  private record Standing(boolean revoked, boolean bound, boolean signs, Optional<Instant> end) {}

  private interface Verification {
    boolean run() throws PGPException;
  }

  private final PGPPublicKey primary;
  private final PGPPublicKey key;
  private final Standing standing;

  RingKey(PGPPublicKey primary, PGPPublicKey key, List<PGPSignature> looseRevocations) {
    this.primary = primary;
    this.key = key;
    Standing found;
    try {
      found = standing(looseRevocations);
    } catch (RuntimeException damagedSubpacket) {
      found = new Standing(false, false, false, Optional.empty());
    }
    this.standing = found;
  }

  public PGPPublicKey key() {
    return key;
  }

  public PGPPublicKey primary() {
    return primary;
  }

  public String fingerprint() {
    return hex(key.getFingerprint());
  }

  public String primaryFingerprint() {
    return hex(primary.getFingerprint());
  }

  public Instant created() {
    return key.getCreationTime().toInstant();
  }

  public Optional<Instant> expires() {
    return standing.end();
  }

  public boolean isForSigning() {
    return standing.signs();
  }

  /** Why a signature by this key deserves no trust at that time, if so. */
  public Optional<Finding> fault(Instant at, int line) {
    String name = "the key " + fingerprint();
    if (standing.revoked()) {
      return fault(Code.KEY_REVOKED, line, name + " is revoked", "use the owner's current key");
    }
    if (!standing.bound()) {
      return fault(
          Code.KEY_UNBOUND,
          line,
          name + " has no valid self-signature, or no valid binding to its primary key",
          "export the whole key again");
    }
    if (!standing.signs()) {
      return fault(
          Code.KEY_NOT_FOR_SIGNING, line, name + " is not meant for signing", "use a signing key");
    }
    if (isShort(key) || isShort(primary)) {
      return fault(
          Code.KEY_WEAK,
          line,
          name + " or its primary key has fewer than " + MIN_BITS + " bits",
          "use an Ed25519 key or a longer RSA key");
    }
    if (expires().filter(end -> !at.isBefore(end)).isPresent()) {
      return fault(
          Code.KEY_EXPIRED,
          line,
          name + " expired at " + expires().orElseThrow(),
          "extend the key and export it again, or use a current one");
    }
    return Optional.empty();
  }

  private static Optional<Finding> fault(Code code, int line, String message, String cure) {
    return Optional.of(code.finding(Level.ERROR, line, message, cure));
  }

  private static boolean isShort(PGPPublicKey key) {
    // The numbers up to DSA's are RSA, Elgamal and DSA; curves come after.
    return key.getAlgorithm() <= PublicKeyAlgorithmTags.DSA && key.getBitStrength() < MIN_BITS;
  }

  private Standing standing(List<PGPSignature> looseRevocations) {
    boolean revoked =
        Stream.concat(ofType(primary, PGPSignature.KEY_REVOCATION), looseRevocations.stream())
            .filter(s -> s.getSignatureType() == PGPSignature.KEY_REVOCATION)
            .anyMatch(s -> holds(s, primary, () -> s.verifyCertification(primary)));
    List<PGPSignature> self = selfSignatures();
    Optional<Instant> end = end(primary, self);
    if (key.hasFingerprint(primary.getFingerprint())) {
      return new Standing(revoked, !self.isEmpty(), allowsSigning(self), end);
    }
    revoked |= subkeySignatures(PGPSignature.SUBKEY_REVOCATION).findAny().isPresent();
    List<PGPSignature> binding =
        subkeySignatures(PGPSignature.SUBKEY_BINDING)
            .filter(RingKey::isUnbroken)
            .max(BY_AGE)
            .stream()
            .toList();
    boolean signs = allowsSigning(binding);
    boolean bound = !self.isEmpty() && !binding.isEmpty() && (!signs || consents(binding.get(0)));
    return new Standing(
        revoked,
        bound,
        signs,
        Stream.concat(end.stream(), end(key, binding).stream()).min(Comparator.naturalOrder()));
  }

  /** The newest valid certification of a user ID, then the newest direct-key signature. */
  private List<PGPSignature> selfSignatures() {
    List<PGPSignature> certifications = new ArrayList<>();
    for (byte[] id : list(primary.getRawUserIDs())) {
      for (PGPSignature s : list(primary.getSignaturesForID(id))) {
        if (s.isCertification() && holds(s, primary, () -> s.verifyCertification(id, primary))) {
          certifications.add(s);
        }
      }
    }
    Stream<PGPSignature> direct =
        ofType(primary, PGPSignature.DIRECT_KEY)
            .filter(s -> holds(s, primary, () -> s.verifyCertification(primary)));
    return Stream.of(certifications.stream(), direct)
        .flatMap(signatures -> signatures.filter(RingKey::isUnbroken).max(BY_AGE).stream())
        .toList();
  }

  private Stream<PGPSignature> subkeySignatures(int type) {
    return ofType(key, type)
        .filter(s -> holds(s, primary, () -> s.verifyCertification(primary, key)));
  }

  /** Without the subkey's own signature, anyone could claim another's key (RFC 4880, 11.1). */
  private boolean consents(PGPSignature binding) {
    List<PGPSignature> embedded = new ArrayList<>();
    try {
      binding.getHashedSubPackets().getEmbeddedSignatures().forEach(embedded::add);
      binding.getUnhashedSubPackets().getEmbeddedSignatures().forEach(embedded::add);
    } catch (PGPException e) {
      return false;
    }
    return embedded.stream()
        .filter(s -> s.getSignatureType() == PGPSignature.PRIMARYKEY_BINDING && isUnbroken(s))
        .anyMatch(s -> holds(s, key, () -> s.verifyCertification(primary, key)));
  }

  /** SHA-1 still passes here, as in GnuPG: nobody else chooses what a self-signature covers. */
  private static boolean isUnbroken(PGPSignature signature) {
    return signature.getVersion() >= 4 && signature.getHashAlgorithm() != HashAlgorithmTags.MD5;
  }

  private static boolean allowsSigning(List<PGPSignature> signatures) {
    return stated(signatures, SignatureSubpacketTags.KEY_FLAGS)
        .findFirst()
        .map(subpackets -> (subpackets.getKeyFlags() & KeyFlags.SIGN_DATA) != 0)
        .orElse(true);
  }

  private static Optional<Instant> end(PGPPublicKey key, List<PGPSignature> signatures) {
    Stream<Instant> ofKey =
        stated(signatures, SignatureSubpacketTags.KEY_EXPIRE_TIME)
            .map(PGPSignatureSubpacketVector::getKeyExpirationTime)
            .filter(seconds -> seconds != 0)
            .map(key.getCreationTime().toInstant()::plusSeconds);
    return Stream.concat(ofKey, signatures.stream().flatMap(s -> end(s).stream()))
        .min(Comparator.naturalOrder());
  }

  /** When a signature itself runs out. */
  static Optional<Instant> end(PGPSignature signature) {
    long seconds = signature.getHashedSubPackets().getSignatureExpirationTime();
    return seconds == 0
        ? Optional.empty()
        : Optional.of(signature.getCreationTime().toInstant().plusSeconds(seconds));
  }

  private static Stream<PGPSignatureSubpacketVector> stated(List<PGPSignature> all, int tag) {
    return all.stream().map(PGPSignature::getHashedSubPackets).filter(s -> s.hasSubpacket(tag));
  }

  private static Stream<PGPSignature> ofType(PGPPublicKey key, int type) {
    return list(key.getSignaturesOfType(type)).stream();
  }

  private static boolean holds(PGPSignature signature, PGPPublicKey signer, Verification check) {
    try {
      List<KeyIdentifier> issuers = signature.getKeyIdentifiers();
      if (!issuers.isEmpty() && !signer.getKeyIdentifier().isPresentIn(issuers)) {
        return false;
      }
      signature.init(new BcPGPContentVerifierBuilderProvider(), signer);
      return check.run();
    } catch (PGPException | RuntimeException e) {
      return false;
    }
  }

  /** Whether this key made the signature over the text. */
  boolean signed(PGPSignature signature, byte[] text) {
    return holds(
        signature,
        key,
        () -> {
          signature.update(text);
          return signature.verify();
        });
  }

  public static <T> List<T> list(@Nullable Iterator<T> items) {
    List<T> list = new ArrayList<>();
    if (items != null) {
      items.forEachRemaining(list::add);
    }
    return list;
  }

  static String hex(byte[] bytes) {
    return HexFormat.of().withUpperCase().formatHex(bytes);
  }
}
