package dev.sxg.core.internal.rules;

import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.cert.internal.path.LeafRules;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import org.jspecify.annotations.Nullable;

/** A key signs under its certificate on P-256, or alone as Ed25519. */
public final class KeyRules {
  private KeyRules() {}

  public static Check check(PublicKey key, @Nullable X509Certificate leaf) {
    if (leaf != null) {
      return LeafRules.checkKey(key, leaf);
    }
    return Signatures.isEd25519(key)
        ? Check.passed(Reason.KEY_MISMATCH)
        : LeafRules.wrongKeyType(key);
  }
}
