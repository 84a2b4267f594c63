package dev.sxg.core.internal.sign;

import dev.sxg.cert.internal.crypto.SignatureCheck;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.cert.internal.support.BoundedCache;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.SignatureHeader;
import java.security.PublicKey;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the signatures that a publisher's own keys made. */
public final class OwnSignatures {
  private static final BoundedCache<PublicKey, SignatureCheck> CHECKERS = new BoundedCache<>();

  private OwnSignatures() {}

  /** Returns their places in the header. A key that cannot sign exchanges made none. */
  public static IntStream in(Frame frame, SignatureHeader header, Collection<PublicKey> keys) {
    List<SignatureCheck> checkers =
        keys.stream()
            .filter(key -> Signatures.isP256(key) || Signatures.isEd25519(key))
            .map(OwnSignatures::checker)
            .toList();
    return IntStream.range(0, header.entries().size())
        .filter(i -> isBy(checkers, header.entries().get(i), frame));
  }

  private static boolean isBy(List<SignatureCheck> keys, SignatureEntry signature, Frame frame) {
    byte[] message = signature.message(frame);
    return keys.stream().anyMatch(key -> key.verifies(message, signature.sig()));
  }

  private static SignatureCheck checker(PublicKey key) {
    SignatureCheck known = CHECKERS.get(key);
    return known != null ? known : CHECKERS.put(key, Signatures.checker(key));
  }
}
