package dev.sxg.core.internal.verify;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.internal.crypto.SignatureCheck;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.cert.internal.support.BoundedCache;
import dev.sxg.core.internal.format.InlineChains;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.rules.SignatureRules;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.security.PublicKey;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Section 3.5, signature validity: whether a key signed the exchange, whoever holds that key. */
final class SignatureValidity {
  private static final BoundedCache<String, SignatureCheck> CERTIFICATE_KEYS = new BoundedCache<>();

  /** Does step 2, and adds the checks that explain why there is no key. */
  @FunctionalInterface
  interface KeySource {
    @Nullable SignerKey find(SignatureEntry signature, List<Check> checks);
  }

  /**
   * The key that a signature names.
   *
   * @param algorithm null if the key is of a kind that cannot sign exchanges
   * @param chain null for an Ed25519 key
   */
  record SignerKey(@Nullable SignatureCheck algorithm, @Nullable CertChain chain) {
    /** Step 2.1: only P-256 has an algorithm. */
    static SignerKey of(CertChain chain) {
      SignatureCheck known = CERTIFICATE_KEYS.get(chain.name());
      PublicKey key = chain.leaf().getPublicKey();
      if (known == null && Signatures.isP256(key)) {
        known = CERTIFICATE_KEYS.put(chain.name(), Signatures.checker(key));
      }
      return new SignerKey(known, chain);
    }
  }

  private SignatureValidity() {}

  /**
   * Runs the draft's steps, and returns the key if there is one. The signature is potentially valid
   * if no check failed. Step 1 is done by parsing it, and the payload is proven as it is read.
   */
  static @Nullable SignerKey check(
      SignatureEntry signature, ReceivedHead head, KeySource keys, List<Check> checks) {
    // Step 2: the public key and its algorithm.
    SignerKey key = keys.find(signature, checks);
    // Step 3: at most 7 days.
    checks.add(SignatureRules.checkLifetime(signature.expires() - signature.date()));
    // Step 4: now is between date and expires.
    SignatureRules.checkTime(
        signature, head.timeFor(signature, key == null ? null : key.chain()), checks);
    if (key != null) {
      // Step 5: the message, from the bytes as they arrived.
      byte[] message = signature.message(head.frame());
      // Step 6: the certificate is the one that was signed for.
      CertChain chain = key.chain();
      if (chain != null) {
        checks.add(InlineChains.checkHash(chain, signature.certSha256()));
      }
      // Step 7: the signature.
      checks.add(checkSignature(key.algorithm(), message, signature.sig()));
    }
    // Step 8: the response has a content type.
    head.report(head.response().contentType());
    // Step 9: integrity names a header that guards the payload.
    checks.add(SignatureRules.checkIntegrity(signature));
    head.report(head.response().payloadHeaders());
    return key;
  }

  private static Check checkSignature(@Nullable SignatureCheck key, byte[] message, byte[] sig) {
    if (key == null) {
      // The trust policy refuses this key type.
      return Check.skipped(Reason.SIGNATURE_MISMATCH, "the certificate's key is not on P-256");
    }
    return key.verifies(message, sig)
        ? Check.passed(Reason.SIGNATURE_MISMATCH)
        : Check.failed(
            Reason.SIGNATURE_MISMATCH,
            "the signature is not one by this key over this URL and these headers",
            "the exchange was changed or signed with another key; fetch it from the origin");
  }
}
