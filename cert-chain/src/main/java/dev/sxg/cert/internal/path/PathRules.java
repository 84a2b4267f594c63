package dev.sxg.cert.internal.path;

import dev.sxg.cert.internal.Oids;
import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import dev.sxg.cert.internal.crypto.BouncyCastle;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.security.NoSuchAlgorithmException;
import java.security.cert.CertPathValidator;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.cert.PKIXCertPathChecker;
import java.security.cert.PKIXParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Set;

/**
 * Judges one path, leaf first and root last. The JDK's PKIX must accept it; the rules here name
 * causes that PKIX would lump together, and add those it leaves out: usage, strength, and the
 * root's own dates and constraints, which browsers enforce. The leaf's dates are in {@link
 * LeafRules}.
 */
final class PathRules {
  private static final String ASK_CA = "ask your CA for its current chain";

  private PathRules() {}

  /** Returns the failures, which are none for a good path. */
  static List<Check> failures(List<X509Certificate> path, ValidationTime now) {
    List<Check> failures = new ArrayList<>();
    for (int i = 1; i < path.size(); i++) {
      X509Certificate issuer = path.get(i);
      List<X509Certificate> below = new ArrayList<>(path.subList(0, i));
      // RFC 5280, 6.1: a CA's certificate for its own new key is exempt from both constraints.
      below.subList(1, i).removeIf(between -> X509.namesIssuer(between, between));
      checkAuthority(issuer, i == path.size() - 1, below.size() - 1, failures);
      checkStrength(path.get(i - 1), issuer, failures);
      checkNames(issuer, below, failures);
    }
    if (failures.isEmpty()) {
      checkPkix(path, failures);
    }
    for (X509Certificate issuer : path.subList(1, path.size())) {
      checkPurpose(issuer, failures);
      checkDates(issuer, now, failures);
    }
    return failures;
  }

  private static void checkAuthority(
      X509Certificate issuer, boolean isRoot, int issuersBelow, List<Check> failures) {
    // Old roots have no extensions: being trusted is what makes them CAs.
    boolean unconstrained = isRoot && !X509.has(issuer, X509.BASIC_CONSTRAINTS);
    int allowedBelow = unconstrained ? Integer.MAX_VALUE : issuer.getBasicConstraints();
    String problem;
    if (allowedBelow < 0) {
      problem = "its basic constraints do not say that it is a CA";
    } else if (!X509.allowsKeyUsage(issuer, X509.KEY_CERT_SIGN)) {
      problem = "its key usage lacks keyCertSign";
    } else if (issuersBelow > allowedBelow) {
      problem = "it allows " + allowedBelow + " CAs below it, and the path has " + issuersBelow;
    } else {
      return;
    }
    failures.add(
        Check.failed(
            Reason.CERT_ISSUER_NOT_CA, X509.name(issuer) + " may not issue: " + problem, ASK_CA));
  }

  private static void checkStrength(
      X509Certificate certificate, X509Certificate issuer, List<Check> failures) {
    if (!Algorithms.isStronglySigned(certificate) || !Algorithms.isStrong(issuer.getPublicKey())) {
      failures.add(
          Check.failed(
              Reason.CERT_UNTRUSTED,
              "%s is signed with %s by a key of type %s, which browsers refuse"
                  .formatted(
                      X509.name(certificate),
                      certificate.getSigAlgName(),
                      Signatures.describe(issuer.getPublicKey())),
              "have it issued with " + Algorithms.ACCEPTED));
    }
  }

  private static void checkNames(
      X509Certificate issuer, List<X509Certificate> below, List<Check> failures) {
    for (X509Certificate certificate : below) {
      if (!NameRules.permit(issuer, certificate)) {
        failures.add(
            Check.failed(
                Reason.CERT_UNTRUSTED,
                "the name constraints of %s do not permit the names of %s"
                    .formatted(X509.name(issuer), X509.name(certificate)),
                "use a CA that may issue for those names"));
      }
    }
  }

  private static void checkPurpose(X509Certificate issuer, List<Check> failures) {
    if (!X509.allowsServers(issuer)) {
      failures.add(
          Check.failed(
              Reason.CERT_USAGE,
              "the extended key usage of the issuer " + X509.name(issuer) + " lacks serverAuth",
              "use a CA that may issue server certificates"));
    }
  }

  private static void checkDates(X509Certificate issuer, ValidationTime now, List<Check> failures) {
    if (!now.isWithin(issuer)) {
      failures.add(
          Check.failed(
                  Reason.CERT_ISSUER_EXPIRED,
                  "the issuer %s is valid from %s to %s, checked at %s"
                      .formatted(
                          X509.name(issuer),
                          X509.notBefore(issuer),
                          X509.notAfter(issuer),
                          now.instant()),
                  ASK_CA)
              .with("notBefore", X509.notBefore(issuer))
              .with("notAfter", X509.notAfter(issuer))
              .with("now", now.instant()));
    }
  }

  /**
   * Dates have reasons of their own, so PKIX runs at the first time when all certificates are
   * valid. If there is no such time, a rule on dates fails whenever the check is made.
   */
  private static void checkPkix(List<X509Certificate> path, List<Check> failures) {
    List<X509Certificate> belowRoot = path.subList(0, path.size() - 1);
    Instant start = Instant.MIN;
    Instant end = Instant.MAX;
    for (X509Certificate certificate : belowRoot) {
      start = X509.notBefore(certificate).isAfter(start) ? X509.notBefore(certificate) : start;
      end = X509.notAfter(certificate).isBefore(end) ? X509.notAfter(certificate) : end;
    }
    if (start.isAfter(end)) {
      return;
    }
    Date allValid = Date.from(start);
    try {
      UntrustedAsn1.parse(
          Reason.CERT_UNTRUSTED,
          "the path to " + X509.name(path.get(belowRoot.size())) + " is not valid",
          ASK_CA,
          () -> {
            PKIXParameters parameters =
                new PKIXParameters(Set.of(new TrustAnchor(path.get(belowRoot.size()), null)));
            parameters.setRevocationEnabled(false);
            parameters.setDate(allValid);
            parameters.addCertPathChecker(new LeafExtension(path.get(0)));
            return validator(path)
                .validate(
                    CertificateFactory.getInstance("X.509").generateCertPath(belowRoot),
                    parameters);
          });
    } catch (SxgException e) {
      failures.addAll(e.report().failures());
    }
  }

  /** The JDK's validator would parse each certificate again, and fail on a compressed point. */
  private static CertPathValidator validator(List<X509Certificate> path)
      throws NoSuchAlgorithmException {
    return path.stream().anyMatch(X509::hasCompressedPoint)
        ? CertPathValidator.getInstance("PKIX", BouncyCastle.provider())
        : CertPathValidator.getInstance("PKIX");
  }

  /** Leaves a critical CanSignHttpExchanges to {@link LeafRules}, which names it. */
  private static final class LeafExtension extends PKIXCertPathChecker {
    private final X509Certificate leaf;

    LeafExtension(X509Certificate leaf) {
      this.leaf = leaf;
    }

    @Override
    public void init(boolean forward) {}

    @Override
    public boolean isForwardCheckingSupported() {
      return true;
    }

    @Override
    public Set<String> getSupportedExtensions() {
      return Set.of(Oids.CAN_SIGN_HTTP_EXCHANGES);
    }

    @Override
    public void check(Certificate certificate, Collection<String> unresolved) {
      if (certificate.equals(leaf)) {
        unresolved.remove(Oids.CAN_SIGN_HTTP_EXCHANGES);
      }
    }
  }
}
