package dev.sxg.core.internal.verify;

import dev.sxg.cert.internal.crypto.SignatureCheck;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.security.PublicKey;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Section 3.5, step 2.2: trusts the Ed25519 keys that the caller named. */
public final class PinnedKeys implements Authority<PublicKey> {
  private record Pin(PublicKey key, SignatureCheck check) {}

  private final Map<String, Pin> pins = new HashMap<>();

  public PinnedKeys(List<PublicKey> keys) {
    for (PublicKey key : keys) {
      pins.put(name(Signatures.rawEd25519(key)), new Pin(key, Signatures.checker(key)));
    }
  }

  @Override
  public @Nullable PublicKey check(
      SignatureEntry signature, Frame frame, WebUrl url, Instant now, List<Check> checks) {
    byte[] claimed = signature.ed25519Key();
    if (claimed == null) {
      checks.add(
          Check.failed(
              Reason.SIGNATURE_KEY_NOT_PINNED,
              "the signature is a certificate's, not a pinned key's",
              "verify it against trusted roots instead of a key"));
      return null;
    }
    Pin pin = pins.get(name(claimed));
    if (pin == null) {
      checks.add(
          Check.failed(
                  Reason.SIGNATURE_KEY_NOT_PINNED,
                  "the signature's key is not pinned",
                  "get the publisher's key by a way that you trust, and pin it")
              .with("ed25519key", name(claimed)));
      return null;
    }
    checks.add(Check.passed(Reason.SIGNATURE_KEY_NOT_PINNED));
    checks.add(Authority.checkSignature(pin.check(), signature, frame));
    return pin.key();
  }

  @Override
  public boolean mayWithdraw(SignatureEntry signature, Frame frame, WebUrl url) {
    byte[] claimed = signature.ed25519Key();
    Pin pin = claimed == null ? null : pins.get(name(claimed));
    return pin != null && pin.check().verifies(signature.message(frame), signature.sig());
  }

  private static String name(byte[] key) {
    return Base64.getEncoder().encodeToString(key);
  }
}
