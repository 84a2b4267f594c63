package dev.sxg.core.internal.rules;

import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.Wire;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.time.Instant;
import java.util.List;

/** The rules on a signature's parameters that need no key. */
public final class SignatureRules {
  private SignatureRules() {}

  /** Applies all of them but the one on validity-url, for those who have no key to check. */
  public static void checkTerms(SignatureEntry signature, Instant now, List<Check> checks) {
    checks.add(checkLifetime(signature.expires() - signature.date()));
    checkTime(signature, now, checks);
    checks.add(checkIntegrity(signature));
  }

  public static Check checkIntegrity(SignatureEntry signature) {
    return signature.integrity().equals(Wire.INTEGRITY)
        ? Check.passed(Reason.SIGNATURE_INTEGRITY)
        : Check.failed(
                Reason.SIGNATURE_INTEGRITY,
                "integrity is not " + Wire.INTEGRITY,
                "sign the response again with a tool that writes b3")
            .with("integrity", signature.integrity());
  }

  public static void checkTime(SignatureEntry signature, Instant now, List<Check> checks) {

    // The format counts whole seconds, and both ends are inside the signature's life.
    long second = now.getEpochSecond();
    checks.add(
        second >= signature.date()
            ? Check.passed(Reason.SIGNATURE_NOT_YET_VALID)
            : Check.failed(
                    Reason.SIGNATURE_NOT_YET_VALID,
                    "the signature holds from "
                        + signature.dateInstant()
                        + ", and the clock says "
                        + now,
                    "set this clock or the signer's right")
                .with("date", signature.dateInstant())
                .with("now", now));
    checks.add(
        second <= signature.expires()
            ? Check.passed(Reason.SIGNATURE_EXPIRED)
            : Check.failed(
                    Reason.SIGNATURE_EXPIRED,
                    "the signature expired at "
                        + signature.expiresInstant()
                        + ", and the clock says "
                        + now,
                    "renew the signature, or fetch a newer copy")
                .with("expires", signature.expiresInstant())
                .with("now", now));
  }

  public static Check checkLifetime(long seconds) {
    return seconds <= Wire.MAX_LIFETIME_SECONDS
        ? Check.passed(Reason.SIGNATURE_LIFETIME)
        : Check.failed(
                Reason.SIGNATURE_LIFETIME,
                "a lifetime of " + seconds + " seconds is over 7 days",
                "sign for 7 days at most, and renew")
            .with("lifetime", seconds)
            .with("limit", Wire.MAX_LIFETIME_SECONDS);
  }

  public static Check checkValidityOrigin(SignatureEntry signature, WebUrl url) {
    WebUrl validity = signature.validityUrl();
    return validity.host().equals(url.host()) && validity.port() == url.port()
        ? Check.passed(Reason.SIGNATURE_VALIDITY_ORIGIN)
        : Check.failed(
                Reason.SIGNATURE_VALIDITY_ORIGIN,
                "validity-url is not on the origin of the exchange",
                "sign with a validity URL on " + url.origin())
            .with("validity-url", signature.validityText())
            .with("origin", url.origin());
  }

  /** Says that a signature with a bare key cannot stand for an origin. */
  public static Check noCertificate() {
    return Check.failed(
        Reason.SIGNATURE_NO_CERTIFICATE,
        "an Ed25519 signature proves a key, not an origin, and browsers refuse it",
        "verify under the draft profile with that key pinned");
  }

  /** Chromium tries only the first signature, but one that it cannot parse spoils them all. */
  public static void checkLaterMembers(List<SignatureEntry> signatures, List<Check> checks) {
    if (signatures.size() == 1) {
      return;
    }
    List<SignatureEntry> later = signatures.subList(1, signatures.size());
    if (later.stream().anyMatch(signature -> signature.certUrl() == null)) {
      checks.add(noCertificate());
    }
    checks.add(
        later.stream().anyMatch(one -> one.sig().length == 0 || one.integrity().isEmpty())
            ? Check.failed(
                Reason.SIGNATURE_EMPTY_PARAMETER,
                "a later signature has an empty sig or integrity, so browsers refuse the whole header",
                "remove that signature")
            : Check.passed(Reason.SIGNATURE_EMPTY_PARAMETER));
  }
}
