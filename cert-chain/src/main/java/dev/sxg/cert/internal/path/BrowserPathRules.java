package dev.sxg.cert.internal.path;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;

/** What Chromium asks of a path beyond RFC 5280's validation. */
final class BrowserPathRules {
  private BrowserPathRules() {}

  /**
   * Returns the failures of a path, leaf first.
   *
   * @param belowRoot the path without its root, or all of it if it stops short of one
   */
  static List<Check> failures(List<X509Certificate> path, List<X509Certificate> belowRoot) {
    List<Check> failures = new ArrayList<>();
    for (int i = 0; i < path.size(); i++) {
      X509Certificate certificate = path.get(i);
      String fault = BrowserSyntax.fault(certificate, i == 0).orElse(null);
      if (fault != null) {
        failures.add(
            Check.failed(
                Reason.CERT_SYNTAX_FOR_BROWSER,
                "Chromium can't parse " + X509.name(certificate) + ": " + fault,
                "have it issued again as RFC 5280 describes"));
      }
      if (i < belowRoot.size() && !Algorithms.isSignedForBrowsers(certificate)) {
        failures.add(
            refusal(
                X509.name(certificate) + " is signed with parameters that Chromium refuses",
                "have it issued again; RSA-PSS needs one hash throughout and a salt as long as"
                    + " that hash, which is OpenSSL's rsa_pss_saltlen:digest"));
      }
      if (i > 0) {
        checkIssuer(path.get(i - 1), certificate, failures);
      }
    }
    if (failures.isEmpty() && belowRoot.size() < path.size()) {
      checkRoot(path.get(belowRoot.size()), belowRoot, failures);
    }
    return failures;
  }

  static Check refusal(String problem, String cure) {
    return Check.failed(Reason.CERT_PATH_FOR_BROWSER, problem, cure);
  }

  private static void checkIssuer(
      X509Certificate certificate, X509Certificate issuer, List<Check> failures) {
    if (!Algorithms.hasKeyForBrowsers(issuer)) {
      failures.add(
          refusal(
              "the key of " + X509.name(issuer) + " is written in a form that Chromium refuses",
              "use a CA whose key is plain RSA or on a named NIST curve"));
    }
    if (!DistinguishedNames.matchInBrowsers(
        certificate.getIssuerX500Principal(), issuer.getSubjectX500Principal())) {
      failures.add(
          refusal(
              "%s spells its issuer otherwise than %s does, and Chromium folds only ASCII"
                  .formatted(X509.name(certificate), X509.name(issuer)),
              "have it issued again with the issuer's name copied exactly"));
    }
  }

  private static void checkRoot(
      X509Certificate root, List<X509Certificate> below, List<Check> failures) {
    for (String oid : PathRules.unknownCriticalExtensions(root)) {
      failures.add(
          refusal(
              "the root " + X509.name(root) + " has the unknown critical extension " + oid,
              "use a root without it"));
    }
    if (!BrowserSyntax.hasShortestSerial(root)) {
      failures.add(
          refusal(
              "the serial number of the root " + X509.name(root) + " is not in its shortest form",
              "use a root that is in DER"));
    }
    if (!PolicyRules.holdUnder(root, below)) {
      failures.add(
          refusal(
              "the path does not meet the certificate policies of the root " + X509.name(root),
              "have it issued under a policy that the root allows"));
    }
  }
}
