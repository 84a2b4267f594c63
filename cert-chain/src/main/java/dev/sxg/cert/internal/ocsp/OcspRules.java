package dev.sxg.cert.internal.ocsp;

import static dev.sxg.cert.internal.ocsp.OcspResponse.FETCH_AGAIN;

import dev.sxg.cert.internal.path.Algorithms;
import dev.sxg.cert.internal.path.ValidationTime;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.jspecify.annotations.Nullable;

/** Section 4, step 7.3 of the draft, with RFC 6960, 3.2 and 4.2.2. */
public final class OcspRules {
  public static final Duration LIFETIME_LIMIT = Duration.ofDays(7);

  /** The most certificates with the responder's name or key that are tried. */
  public static final int MAX_SIGNERS = 16;

  public static final String SCT_LIST = "1.3.6.1.4.1.11129.2.4.5";
  private static final String OCSP_SIGNING = "1.3.6.1.5.5.7.3.9";
  private static final String CERTIFICATE_POLICIES = "2.5.29.32";
  private static final String NO_CHECK = "1.3.6.1.5.5.7.48.1.5";
  private static final Set<String> KNOWN_IN_DELEGATE =
      Set.of(
          X509.BASIC_CONSTRAINTS,
          X509.KEY_USAGE,
          X509.EXTENDED_KEY_USAGE,
          X509.SUBJECT_ALT_NAME,
          CERTIFICATE_POLICIES,
          NO_CHECK);
  private static final String ASK_FOR_SHORTER =
      "ask the responder for a shorter answer, with a nextUpdate less than 7 days after its thisUpdate";
  private static final String TELL_CA = "report it to your CA";

  private OcspRules() {}

  /** The checks, and the values of the answer's SCT extensions for the leaf. */
  public record Result(List<Check> checks, List<byte[]> sctExtensions) {}

  /** Applies every rule. With no issuer, which the caller reports, the signer is not checked. */
  public static Result check(
      byte @Nullable [] der,
      X509Certificate leaf,
      @Nullable X509Certificate issuer,
      ValidationTime now) {
    List<Check> checks = new ArrayList<>();
    List<byte[]> scts = new ArrayList<>();
    if (der == null) {
      checks.add(Check.failed(Reason.OCSP_MISSING, "the chain has no OCSP answer", FETCH_AGAIN));
      return new Result(checks, scts);
    }
    checks.add(Check.passed(Reason.OCSP_MISSING));
    try {
      OcspResponse response = OcspResponse.parse(der);
      checks.add(Check.passed(Reason.OCSP_UNSUCCESSFUL));

      X509Certificate signer = checkSigner(response, issuer, now, checks);
      List<LeafStatus> statements = response.about(leaf, issuer);
      checks.add(Check.passed(Reason.OCSP_OTHER_CERTIFICATE));
      LeafStatus statement = decisive(statements, now);
      Check understood = understood(response.extensions(), statement.extensions());
      checks.add(understood);
      if (!understood.isFailed()) {
        checks.add(BrowserOcspForm.check(der, response, signer, issuer));
      }
      checkStatus(statement, checks);
      checkTimes(statement, now, checks);
      checks.add(producedAt(response.producedAt(), leaf));
      Extension list =
          Extensions.getExtension(statement.extensions(), new ASN1ObjectIdentifier(SCT_LIST));
      if (list != null) {
        scts.add(list.getExtnValue().getOctets());
      }
    } catch (SxgException e) {
      checks.addAll(e.report().failures());
    }
    return new Result(checks, scts);
  }

  /** The worst current statement decides, or else the worst of all. Of good ones, any will do. */
  private static LeafStatus decisive(List<LeafStatus> worstFirst, ValidationTime now) {
    LeafStatus tooLong = null;
    for (LeafStatus statement : worstFirst) {
      if (!isCurrent(statement, now)) {
        continue;
      }
      if (!statement.isGood() || isShortLived(statement)) {
        return statement;
      }
      tooLong = statement;
    }
    return tooLong != null ? tooLong : worstFirst.get(0);
  }

  /** As in Chromium, a statement with no nextUpdate never lapses. */
  private static boolean isCurrent(LeafStatus statement, ValidationTime now) {
    Instant next = statement.nextUpdate();
    return now.hasReached(statement.thisUpdate()) && (next == null || !now.hasReached(next));
  }

  private static boolean isShortLived(LeafStatus statement) {
    Instant next = statement.nextUpdate();
    return next != null && next.isBefore(statement.thisUpdate().plus(LIFETIME_LIMIT));
  }

  /** Returns the certificate that rightly signed the answer, if one did. */
  private static @Nullable X509Certificate checkSigner(
      OcspResponse response,
      @Nullable X509Certificate issuer,
      ValidationTime now,
      List<Check> checks) {
    if (issuer == null) {
      checks.add(Check.skipped(Reason.OCSP_RESPONDER, "the certificate's issuer was not found"));
      checks.add(Check.skipped(Reason.OCSP_SIGNATURE, "the certificate's issuer was not found"));
      return null;
    }
    List<X509Certificate> named = new ArrayList<>(List.of(issuer));
    named.addAll(response.certificates());
    named.removeIf(candidate -> !response.namesResponder(candidate));
    if (named.isEmpty()) {
      checks.add(
          Check.failed(
              Reason.OCSP_RESPONDER,
              "the OCSP responder is neither the issuer %s nor a certificate in the answer"
                  .formatted(X509.name(issuer)),
              FETCH_AGAIN));
      checks.add(Check.skipped(Reason.OCSP_SIGNATURE, "the responder's key was not found"));
      return null;
    }
    List<Check> refusals = new ArrayList<>();
    List<X509Certificate> signers = new ArrayList<>();
    for (X509Certificate signer : named.subList(0, Math.min(named.size(), MAX_SIGNERS))) {
      if (response.isSignedBy(signer)) {
        Optional<String> fault =
            signer.equals(issuer) ? Optional.empty() : faultOfDelegate(signer, issuer, now);
        if (fault.isEmpty()) {
          signers.add(signer);
          continue;
        }
        refusals.add(
            Check.failed(
                Reason.OCSP_RESPONDER,
                "the OCSP responder " + X509.name(signer) + " " + fault.get(),
                FETCH_AGAIN));
      }
    }
    if (!signers.isEmpty()) {
      checks.add(Check.passed(Reason.OCSP_SIGNATURE));
      checks.add(Check.passed(Reason.OCSP_RESPONDER));
      for (X509Certificate signer : signers) {
        if (BrowserOcspForm.faultOfSigner(response, signer).isEmpty()) {
          return signer;
        }
      }
      return signers.get(0);
    } else if (refusals.isEmpty()) {
      checks.add(badSignature(response, named.get(0)));
    } else {
      checks.add(Check.passed(Reason.OCSP_SIGNATURE));
      checks.add(refusals.get(0));
    }
    return null;
  }

  private static Check badSignature(OcspResponse response, X509Certificate responder) {
    if (response.hasStrongAlgorithm() && Algorithms.isStrong(responder.getPublicKey())) {
      return Check.failed(
          Reason.OCSP_SIGNATURE,
          "the OCSP answer names " + X509.name(responder) + ", whose key did not sign it",
          FETCH_AGAIN);
    }
    return Check.failed(
            Reason.OCSP_SIGNATURE,
            "the OCSP answer is signed with a weak or unknown algorithm or key",
            "have it signed with " + Algorithms.ACCEPTED)
        .with("algorithm", response.algorithm());
  }

  private static Optional<String> faultOfDelegate(
      X509Certificate delegate, X509Certificate issuer, ValidationTime now) {
    if (!X509.isIssuedBy(delegate, issuer)) {
      return Optional.of("was not issued by the certificate's issuer " + X509.name(issuer));
    }
    if (!Algorithms.isStronglySigned(delegate)) {
      return Optional.of("has a certificate signed with " + delegate.getSigAlgName());
    }
    if (!X509.listsPurpose(delegate, OCSP_SIGNING)) {
      return Optional.of("lacks the OCSPSigning usage");
    }
    if (!X509.allowsKeyUsage(delegate, X509.DIGITAL_SIGNATURE)) {
      return Optional.of("lacks the digitalSignature usage");
    }
    if (!KNOWN_IN_DELEGATE.containsAll(X509.criticalExtensions(delegate))) {
      return Optional.of("has an unknown critical extension");
    }
    if (!now.isWithin(delegate)) {
      return Optional.of(
          "is valid from %s to %s, checked at %s"
              .formatted(X509.notBefore(delegate), X509.notAfter(delegate), now.instant()));
    }
    return Optional.empty();
  }

  private static Check understood(@Nullable Extensions whole, @Nullable Extensions single) {
    List<String> unknown = critical(single);
    unknown.remove(SCT_LIST);
    unknown.addAll(critical(whole));
    return unknown.isEmpty()
        ? Check.passed(Reason.OCSP_MALFORMED)
        : Check.failed(
            Reason.OCSP_MALFORMED,
            "the OCSP answer has the unknown critical extension " + unknown.get(0),
            TELL_CA);
  }

  private static List<String> critical(@Nullable Extensions extensions) {
    List<String> oids = new ArrayList<>();
    if (extensions != null) {
      for (ASN1ObjectIdentifier oid : extensions.getCriticalExtensionOIDs()) {
        oids.add(oid.getId());
      }
    }
    return oids;
  }

  private static void checkStatus(LeafStatus statement, List<Check> checks) {
    Instant revokedAt = statement.revokedAt();
    checks.add(
        revokedAt == null
            ? Check.passed(Reason.OCSP_REVOKED)
            : Check.failed(
                    Reason.OCSP_REVOKED,
                    "the certificate was revoked at " + revokedAt,
                    "get a new key and certificate, and sign again")
                .with("revokedAt", revokedAt));
    checks.add(
        statement.isGood() || revokedAt != null
            ? Check.passed(Reason.OCSP_UNKNOWN)
            : Check.failed(
                Reason.OCSP_UNKNOWN,
                "the OCSP responder does not know the certificate",
                "ask again later if the certificate is new; otherwise " + TELL_CA));
  }

  private static void checkTimes(LeafStatus statement, ValidationTime now, List<Check> checks) {
    Instant start = statement.thisUpdate();
    Instant end = statement.nextUpdate();
    checks.add(
        now.hasReached(start)
            ? Check.passed(Reason.OCSP_NOT_YET_VALID)
            : Check.failed(
                    Reason.OCSP_NOT_YET_VALID,
                    "the OCSP answer is not valid until " + start + ", checked at " + now.instant(),
                    "check the clock, or wait until then")
                .with("thisUpdate", start)
                .with("now", now.instant()));
    if (end == null) {
      checks.add(
          Check.failed(
              Reason.OCSP_LIFETIME,
              "the OCSP answer has no nextUpdate, so it would never lapse",
              ASK_FOR_SHORTER));
      return;
    }
    // As in Chromium, the second of nextUpdate is already too late.
    checks.add(
        !now.hasReached(end)
            ? Check.passed(Reason.OCSP_EXPIRED)
            : Check.failed(
                    Reason.OCSP_EXPIRED,
                    "the OCSP answer lapsed at " + end + ", checked at " + now.instant(),
                    FETCH_AGAIN)
                .with("nextUpdate", end)
                .with("now", now.instant()));
    checks.add(
        isShortLived(statement)
            ? Check.passed(Reason.OCSP_LIFETIME)
            : Check.failed(
                    Reason.OCSP_LIFETIME,
                    "the OCSP answer lasts from " + start + " to " + end + ", 7 days or more",
                    ASK_FOR_SHORTER)
                .with("thisUpdate", start)
                .with("nextUpdate", end));
  }

  private static Check producedAt(Instant producedAt, X509Certificate leaf) {
    if (new ValidationTime(producedAt).isWithin(leaf)) {
      return Check.passed(Reason.OCSP_PRODUCED_AT);
    }
    return Check.failed(
            Reason.OCSP_PRODUCED_AT,
            "the OCSP answer was produced at %s, outside the certificate's validity of %s to %s"
                .formatted(producedAt, X509.notBefore(leaf), X509.notAfter(leaf)),
            FETCH_AGAIN)
        .with("producedAt", producedAt);
  }
}
