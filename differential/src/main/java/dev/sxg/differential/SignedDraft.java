package dev.sxg.differential;

import java.security.KeyPair;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What certificates and OCSP answers share: a tree that may be edited before and after signing. */
abstract class SignedDraft {
  /** The hash of the default algorithm, which follows the signer's key. */
  String hash = "SHA256";

  @Nullable Algorithm algorithm;

  /** A key that signs in place of the right one. */
  @Nullable KeyPair signingKey;

  /** Edits of the finished tree that is then signed. */
  final List<Consumer<Der>> beforeSigning = new ArrayList<>();

  /** Edits of the SEQUENCE of that tree, the algorithm and the signature. */
  final List<Consumer<Der>> afterSigning = new ArrayList<>();

  final Algorithm algorithmFor(KeyPair rightKey) {
    return algorithm != null
        ? algorithm
        : Algorithm.of(signingKey != null ? signingKey : rightKey, hash);
  }

  final Der sign(Der fields, KeyPair rightKey, Der... trailer) {
    Der signed = fields.copy();
    beforeSigning.forEach(edit -> edit.accept(signed));
    Algorithm chosen = algorithmFor(rightKey);
    byte[] signature = chosen.sign(signingKey != null ? signingKey : rightKey, signed.encode());
    Der whole =
        Der.sequence(signed, chosen.identifier().copy(), Der.bits(0, signature)).add(trailer);
    afterSigning.forEach(edit -> edit.accept(whole));
    return whole;
  }
}
