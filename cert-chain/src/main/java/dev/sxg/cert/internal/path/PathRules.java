package dev.sxg.cert.internal.path;

import dev.sxg.cert.internal.Oids;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Judges one path, leaf first, whose signatures have been checked: RFC 5280, 6.1, with the usage,
 * strength and root's constraints that the web adds. The JDK's PKIX is not asked, as it refuses
 * paths that both the RFC and browsers take. The leaf's dates are in {@link LeafRules}.
 */
final class PathRules {
  private static final String ASK_CA = "ask your CA for its current chain";
  private static final String MICROSOFT_APPLICATION_POLICIES = "1.3.6.1.4.1.311.21.10";
  private static final Set<String> PROCESSED =
      Set.of(
          X509.BASIC_CONSTRAINTS,
          X509.KEY_USAGE,
          X509.EXTENDED_KEY_USAGE,
          X509.SUBJECT_ALT_NAME,
          NameRules.NAME_CONSTRAINTS,
          PolicyRules.POLICIES,
          PolicyRules.MAPPINGS,
          PolicyRules.CONSTRAINTS,
          PolicyRules.INHIBIT_ANY);

  private PathRules() {}

  /**
   * Returns the failures, which are none for a good path.
   *
   * @param endsInRoot false if the last certificate has an issuer that is not known
   */
  static List<Check> failures(List<X509Certificate> path, boolean endsInRoot, ValidationTime now) {
    List<Check> failures = new ArrayList<>();
    List<X509Certificate> belowRoot = path.subList(0, path.size() - (endsInRoot ? 1 : 0));
    for (int i = 1; i < path.size(); i++) {
      X509Certificate issuer = path.get(i);
      List<X509Certificate> below = new ArrayList<>(List.of(path.get(0)));
      for (X509Certificate between : path.subList(1, i)) {
        // RFC 5280, 6.1: a CA's certificate for its own new key is exempt from both constraints.
        if (!X509.namesIssuer(between, between)) {
          below.add(between);
        }
      }
      checkAuthority(issuer, i == belowRoot.size(), below.size() - 1, failures);
      checkStrength(path.get(i - 1), issuer, failures);
      checkNames(issuer, below, failures);
    }
    if (!endsInRoot) {
      checkHash(path.get(path.size() - 1), failures);
    }
    checkExtensions(belowRoot, failures);
    if (failures.isEmpty()) {
      failures.addAll(BrowserPathRules.failures(path, belowRoot));
    }
    for (X509Certificate issuer : path.subList(1, path.size())) {
      checkPurpose(issuer, failures);
      checkDates(issuer, now, failures);
    }
    return failures;
  }

  static Set<String> unknownCriticalExtensions(X509Certificate certificate) {
    Set<String> unknown = new TreeSet<>(X509.criticalExtensions(certificate));
    unknown.removeAll(PROCESSED);
    if (X509.has(certificate, X509.EXTENDED_KEY_USAGE)) {
      // Microsoft's CAs repeat the extended key usage in this one.
      unknown.remove(MICROSOFT_APPLICATION_POLICIES);
    }
    return unknown;
  }

  private static void checkExtensions(List<X509Certificate> belowRoot, List<Check> failures) {
    for (int i = 0; i < belowRoot.size(); i++) {
      for (String oid : unknownCriticalExtensions(belowRoot.get(i))) {
        // LeafRules names a critical CanSignHttpExchanges.
        if (i > 0 || !oid.equals(Oids.CAN_SIGN_HTTP_EXCHANGES)) {
          failures.add(
              Check.failed(
                  Reason.CERT_UNTRUSTED,
                  X509.name(belowRoot.get(i)) + " has the unknown critical extension " + oid,
                  "have it issued without that extension, or with it not critical"));
        }
      }
    }
    if (!PolicyRules.hold(belowRoot)) {
      failures.add(
          Check.failed(
              Reason.CERT_UNTRUSTED,
              "the path of "
                  + X509.name(belowRoot.get(0))
                  + " breaks its own rules on certificate policies",
              ASK_CA));
    }
  }

  private static void checkHash(X509Certificate certificate, List<Check> failures) {
    if (!Algorithms.isStronglySigned(certificate)) {
      failures.add(
          Check.failed(
              Reason.CERT_UNTRUSTED,
              "%s is signed with %s, which browsers refuse"
                  .formatted(X509.name(certificate), certificate.getSigAlgName()),
              "have it issued with " + Algorithms.ACCEPTED));
    }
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
      NameRules.Outcome outcome = NameRules.judge(issuer, certificate);
      if (outcome == NameRules.Outcome.BEYOND_BROWSERS) {
        failures.add(
            BrowserPathRules.refusal(
                "%s has a name that Chromium can't compare with the name constraints of %s"
                    .formatted(X509.name(certificate), X509.name(issuer)),
                "have it issued with only DNS names and addresses"));
      } else if (outcome == NameRules.Outcome.FORBIDDEN) {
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
}
