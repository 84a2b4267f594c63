package dev.sxg.core.internal.verify;

import dev.sxg.cert.internal.crypto.SignatureCheck;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.rules.RuleSet;
import dev.sxg.core.internal.rules.SignatureRules;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.core.internal.verify.SignatureValidity.SignerKey;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.security.PublicKey;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Trusts the Ed25519 keys that the caller named, for any response that may be signed. */
public final class PinnedKeyTrust extends SignatureTrust<PublicKey> {
  private record Pin(PublicKey key, SignatureCheck check) {}

  private final Map<String, Pin> pins = new HashMap<>();
  private final RuleSet rules;

  public PinnedKeyTrust(List<PublicKey> keys, RuleSet rules) {
    for (PublicKey key : keys) {
      pins.put(name(Signatures.rawEd25519(key)), new Pin(key, Signatures.checker(key)));
    }
    this.rules = rules;
  }

  @Override
  @Nullable PublicKey check(
      SignatureEntry signature, ReceivedHead head, WebUrl url, List<Check> checks) {
    if (rules == RuleSet.BROWSER) {
      checks.add(SignatureRules.noCertificate());
    }
    SignatureValidity.check(signature, head, this::findKey, checks);
    head.response().addAllTo(head.reported());
    Pin pin = pin(signature);
    return pin == null ? null : pin.key();
  }

  @Override
  boolean mayWithdraw(SignatureEntry signature, Frame frame, WebUrl url) {
    Pin pin = pin(signature);
    return pin != null && pin.check().verifies(signature.message(frame), signature.sig());
  }

  private @Nullable SignerKey findKey(SignatureEntry signature, List<Check> checks) {
    byte[] claimed = signature.ed25519Key();
    Pin pin = pin(signature);
    if (pin != null) {
      checks.add(Check.passed(Reason.SIGNATURE_KEY_NOT_PINNED));
      return new SignerKey(pin.check(), null);
    }
    checks.add(
        claimed == null
            ? Check.failed(
                Reason.SIGNATURE_KEY_NOT_PINNED,
                "the signature is a certificate's, not a pinned key's",
                "verify it against trusted roots instead of a key")
            : Check.failed(
                    Reason.SIGNATURE_KEY_NOT_PINNED,
                    "the signature's key is not pinned",
                    "get the publisher's key by a way that you trust, and pin it")
                .with("ed25519key", name(claimed)));
    return null;
  }

  private @Nullable Pin pin(SignatureEntry signature) {
    byte[] claimed = signature.ed25519Key();
    return claimed == null ? null : pins.get(name(claimed));
  }

  private static String name(byte[] key) {
    return Base64.getEncoder().encodeToString(key);
  }
}
