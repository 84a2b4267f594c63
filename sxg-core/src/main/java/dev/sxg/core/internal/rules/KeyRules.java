package dev.sxg.core.internal.rules;

import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import org.jspecify.annotations.Nullable;

/** Section 3.5, step 2: a key signs under its certificate on P-256, or alone as Ed25519. */
public final class KeyRules {
  private KeyRules() {}

  public static Check check(PublicKey key, @Nullable X509Certificate leaf) {
    if (leaf == null ? !Signatures.isEd25519(key) : !Signatures.isP256(key)) {
      return Check.failed(
          Reason.KEY_TYPE,
          "the key is " + Signatures.describe(key),
          "use a P-256 key with its certificate, or an Ed25519 key with none");
    }
    return leaf == null || Signatures.sameKey(key, leaf.getPublicKey())
        ? Check.passed(Reason.KEY_MISMATCH)
        : Check.failed(
            Reason.KEY_MISMATCH,
            "the key is not the one in the certificate",
            "use the key that the certificate was requested with");
  }
}
