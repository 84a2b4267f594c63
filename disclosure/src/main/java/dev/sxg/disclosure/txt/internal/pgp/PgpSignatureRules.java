package dev.sxg.disclosure.txt.internal.pgp;

import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.internal.Quotes;
import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import dev.sxg.disclosure.txt.internal.text.Line;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.bouncycastle.bcpg.BCPGInputStream;
import org.bouncycastle.bcpg.HashAlgorithmTags;
import org.bouncycastle.bcpg.KeyIdentifier;
import org.bouncycastle.bcpg.PacketTags;
import org.bouncycastle.bcpg.SignatureSubpacketTags;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPSignature;
import org.jspecify.annotations.Nullable;

/** Verifies a signature. Of several signatures, one good one by a trusted key will do. */
public final class PgpSignatureRules {
  static final int MAX_SIGNATURES = 16;

  private static final Map<Integer, String> STRONG_HASHES =
      Map.of(
          HashAlgorithmTags.SHA224, "SHA224",
          HashAlgorithmTags.SHA256, "SHA256",
          HashAlgorithmTags.SHA384, "SHA384",
          HashAlgorithmTags.SHA512, "SHA512",
          HashAlgorithmTags.SHA3_256, "SHA3-256",
          HashAlgorithmTags.SHA3_512, "SHA3-512");
  private static final Set<String> WEAK_HASHES = Set.of("MD5", "SHA1", "RIPEMD160");
  private static final Set<Integer> UNDERSTOOD_SUBPACKETS =
      Set.of(
          SignatureSubpacketTags.CREATION_TIME,
          SignatureSubpacketTags.EXPIRE_TIME,
          SignatureSubpacketTags.ISSUER_KEY_ID,
          SignatureSubpacketTags.ISSUER_FINGERPRINT,
          SignatureSubpacketTags.SIGNER_USER_ID);

  /** A signature with its subpackets decoded, since decoding them may fail. */
  private record Signature(
      PGPSignature packet, Instant made, Optional<Instant> end, List<KeyIdentifier> issuers) {
    String issuer() {
      return issuers.stream()
          .filter(id -> id.getFingerprint() != null)
          .map(id -> RingKey.hex(id.getFingerprint()))
          .findFirst()
          .orElseGet(() -> "%016X".formatted(issuers.isEmpty() ? 0 : issuers.get(0).getKeyId()));
    }
  }

  private final Cleartext.Block block;
  private final byte[] text;
  private final Instant at;
  private final Notes notes;

  public PgpSignatureRules(Cleartext.Block block, List<Line> text, Instant at, Notes notes) {
    this(block, Cleartext.signedBytes(text), at, notes);
  }

  private PgpSignatureRules(Cleartext.Block block, byte[] text, Instant at, Notes notes) {
    this.block = block;
    this.text = text;
    this.at = at;
    this.notes = notes;
  }

  /** Takes a signature that stands in a file of its own, armoured or not. */
  public static PgpSignatureRules ofDetached(
      byte[] signature, byte[] content, Instant at, Notes notes) {
    ByteArrayOutputStream packets = new ByteArrayOutputStream();
    try {
      PgpKeyFile.blocks(signature).forEach(packets::writeBytes);
    } catch (IOException damaged) {
      // With no packets, the check calls it malformed.
    }
    List<String> anyHash = List.copyOf(STRONG_HASHES.values());
    return new PgpSignatureRules(
        new Cleartext.Block(Notes.NO_LINE, packets.toByteArray(), Notes.NO_LINE, anyHash),
        content,
        at,
        notes);
  }

  /** Returns the key that made a good signature. */
  public Optional<RingKey> check(@Nullable List<RingKey> keys) {
    List<Signature> all;
    try {
      all = readPackets();
    } catch (IOException | PGPException | RuntimeException e) {
      // Bouncy Castle signals bad packets with many kinds of unchecked exception.
      notes.add(error(Code.SIGNATURE_MALFORMED, "the block holds no usable signature of a text"));
      return Optional.empty();
    }
    Optional<String> headerFault = hashHeaderFault(all);
    if (all.size() > MAX_SIGNATURES) {
      notes.add(error(Code.LIMIT_SIGNATURES, "there are over " + MAX_SIGNATURES + " signatures"));
    } else if (headerFault.isPresent()) {
      notes.error(
          Code.SIGNATURE_HASH_HEADER, block.hashLine(), headerFault.get(), Cleartext.SIGN_AGAIN);
    } else if (keys != null) {
      return verify(all, keys);
    } else if (all.stream().allMatch(signature -> fault(signature).isPresent())) {
      notes.add(fault(all.get(0)).orElseThrow());
    } else {
      notes.notChecked(
          Code.SIGNATURE_NOT_CHECKED,
          block.line(),
          "the signature was not checked; it claims to be by the key " + all.get(0).issuer(),
          "give the publisher's public key");
    }
    return Optional.empty();
  }

  private List<Signature> readPackets() throws IOException, PGPException {
    BCPGInputStream in = new BCPGInputStream(new ByteArrayInputStream(block.packets()));
    List<Signature> all = new ArrayList<>();
    do {
      if (in.nextPacketTag() != PacketTags.SIGNATURE) {
        throw new IOException("not a signature");
      }
      PGPSignature packet = new PGPSignature(in);
      if (packet.getSignatureType() > PGPSignature.CANONICAL_TEXT_DOCUMENT
          || packet.getVersion() < 4
          || !packet.getHashedSubPackets().hasSubpacket(SignatureSubpacketTags.CREATION_TIME)) {
        throw new IOException("not a current signature of a document");
      }
      Instant made = packet.getCreationTime().toInstant();
      all.add(new Signature(packet, made, RingKey.end(packet), packet.getKeyIdentifiers()));
    } while (all.size() <= MAX_SIGNATURES && in.nextPacketTag() >= 0);
    return all;
  }

  private Optional<String> hashHeaderFault(List<Signature> all) {
    if (block.hashes().isEmpty()) {
      return Optional.of("the Hash header is missing");
    }
    // The header is unsigned, so any other words in it would pass for the publisher's.
    for (String name : block.hashes()) {
      if (!STRONG_HASHES.containsValue(name) && !WEAK_HASHES.contains(name)) {
        return Optional.of("the Hash header holds " + Quotes.quote(name) + ", which is no hash");
      }
    }
    boolean announced =
        all.stream()
            .map(signature -> STRONG_HASHES.get(signature.packet().getHashAlgorithm()))
            .allMatch(name -> name == null || block.hashes().contains(name));
    return announced
        ? Optional.empty()
        : Optional.of("the Hash header does not name the hash that the signature uses");
  }

  private Optional<RingKey> verify(List<Signature> all, List<RingKey> keys) {
    List<Finding> faults = new ArrayList<>();
    RingKey signer = null;
    for (Signature signature : all) {
      for (RingKey key : keys.stream().filter(k -> mayHaveMade(k, signature)).toList()) {
        Optional<Finding> fault = fault(signature).or(() -> fault(signature, key));
        fault.ifPresent(faults::add);
        if (fault.isEmpty() && signer == null) {
          signer = key;
          noteGood(signature, key);
        }
      }
    }
    if (signer != null) {
      faults.forEach(
          f ->
              notes.add(new Finding(f.code(), Level.WARNING, f.location(), f.message(), f.cure())));
    } else if (!faults.isEmpty()) {
      notes.add(faults.get(0));
    } else {
      notes.error(
          Code.SIGNATURE_OTHER_KEY,
          block.line(),
          "the signature claims to be by the key " + all.get(0).issuer() + ", which was not given",
          "get the publisher's key from a source that you trust");
    }
    return Optional.ofNullable(signer);
  }

  private boolean mayHaveMade(RingKey key, Signature signature) {
    return signature.issuers().isEmpty()
        ? key.signed(signature.packet(), text)
        : key.key().getKeyIdentifier().isPresentIn(signature.issuers());
  }

  /** What is wrong whoever made it. */
  private Optional<Finding> fault(Signature signature) {
    if (!STRONG_HASHES.containsKey(signature.packet().getHashAlgorithm())) {
      return Optional.of(
          Code.SIGNATURE_WEAK_HASH.finding(
              Level.ERROR,
              block.line(),
              "the signature uses a hash that is weak or unknown, such as SHA-1 or MD5",
              "sign again with SHA-256 or SHA-512"));
    }
    if (!Arrays.stream(signature.packet().getHashedSubPackets().getCriticalTags())
        .allMatch(UNDERSTOOD_SUBPACKETS::contains)) {
      return Optional.of(
          error(Code.SIGNATURE_MALFORMED, "the signature has a critical part that is unknown"));
    }
    return signature
        .end()
        .filter(end -> !at.isBefore(end))
        .map(end -> error(Code.SIGNATURE_EXPIRED, "the signature expired at " + end));
  }

  private Optional<Finding> fault(Signature signature, RingKey key) {
    if (!key.signed(signature.packet(), text)) {
      return Optional.of(
          Code.SIGNATURE_BAD.finding(
              Level.ERROR,
              block.line(),
              "the signature does not match: the file was changed after signing",
              "do not trust it; if it is yours, " + Cleartext.SIGN_AGAIN));
    }
    if (signature.made().isBefore(key.created())) {
      return Optional.of(error(Code.SIGNATURE_BAD, "the signature is older than its key"));
    }
    return key.fault(at, block.line());
  }

  private void noteGood(Signature signature, RingKey key) {
    notes.info(
        Code.SIGNATURE_VERIFIED,
        block.line(),
        "good signature of " + signature.made() + " by the key " + key.primaryFingerprint(),
        "");
    if (signature.made().isAfter(at)) {
      notes.warning(
          Code.SIGNATURE_FUTURE,
          block.line(),
          "the signature is dated after the time of the check, " + at,
          "check the clocks");
    }
  }

  private Finding error(Code code, String message) {
    return code.finding(Level.ERROR, block.line(), message, Cleartext.SIGN_AGAIN);
  }
}
