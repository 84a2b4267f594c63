package dev.sxg.cert.internal.path;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.Security;
import java.security.cert.CertPathValidator;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.PKIXParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Set;
import javax.net.ssl.CertPathTrustManagerParameters;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import javax.security.auth.x500.X500Principal;

/** The roots that this JVM trusts for TLS, and the limits that it puts on some of them. */
public final class JvmTrust {
  private static final String POLICIES = "jdk.security.caDistrustPolicies";

  private static final X500Principal NO_ISSUER = new X500Principal("CN=no issuer");

  private JvmTrust() {}

  public static List<X509Certificate> roots() {
    try {
      var factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      factory.init((KeyStore) null);
      List<X509Certificate> roots = new ArrayList<>();
      for (TrustManager manager : factory.getTrustManagers()) {
        if (manager instanceof X509TrustManager x509) {
          roots.addAll(List.of(x509.getAcceptedIssuers()));
        }
      }
      return roots;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("the JVM's trust store can't be read: " + e.getMessage(), e);
    }
  }

  /**
   * Asks the JVM's TLS validator about a path, root last, as only that applies its distrust of CAs.
   * It looks at distrust last, so any other refusal leaves the question open and fails too.
   */
  public static List<Check> distrust(List<X509Certificate> path) {
    String policies = Security.getProperty(POLICIES);
    if (policies == null || policies.isBlank()) {
      return List.of();
    }
    X509Certificate root = path.get(path.size() - 1);
    List<X509Certificate> below = path.subList(0, path.size() - 1);
    // Dates have reasons of their own, so ask about the first time when all are valid.
    Instant start = below.stream().map(X509::notBefore).max(Instant::compareTo).orElseThrow();
    if (below.stream().map(X509::notAfter).anyMatch(start::isAfter)) {
      return List.of();
    }
    try {
      validator(root, start)
          .checkServerTrusted(below.toArray(X509Certificate[]::new), "ECDHE_ECDSA");
      return List.of();
    } catch (CertificateException e) {
      return List.of(
          Check.failed(
              Reason.CERT_UNTRUSTED,
              "this JVM does not trust %s for %s: %s"
                  .formatted(X509.name(root), X509.name(path.get(0)), e.getMessage()),
              "use a certificate from another CA, or trust that root explicitly"));
    }
  }

  /**
   * Applies {@code jdk.certpath.disabledAlgorithms} to a path, root last, whoever chose the root.
   * Only PKIX can read that property, so it is asked about each link and heeded on this alone.
   */
  public static List<Check> disabledAlgorithms(List<X509Certificate> path) {
    for (int i = 1; i < path.size(); i++) {
      X509Certificate certificate = path.get(i - 1);
      try {
        // PKIX looks at algorithms first. The wrong name then spares it the signature.
        var issuer = new TrustAnchor(NO_ISSUER, path.get(i).getPublicKey(), null);
        var parameters = new PKIXParameters(Set.of(issuer));
        parameters.setRevocationEnabled(false);
        parameters.setDate(path.get(0).getNotBefore());
        CertPathValidator.getInstance("PKIX")
            .validate(
                CertificateFactory.getInstance("X.509").generateCertPath(List.of(certificate)),
                parameters);
      } catch (CertPathValidatorException e) {
        if (e.getReason() == CertPathValidatorException.BasicReason.ALGORITHM_CONSTRAINED) {
          return List.of(
              Check.failed(
                  Reason.CERT_UNTRUSTED,
                  "this JVM's security settings refuse "
                      + X509.name(certificate)
                      + ": "
                      + e.getMessage(),
                  "have it issued with keys and a hash that jdk.certpath.disabledAlgorithms allows"));
        }
      } catch (GeneralSecurityException e) {
        throw new IllegalStateException("the JVM has no PKIX validator: " + e.getMessage(), e);
      }
    }
    return List.of();
  }

  private static X509TrustManager validator(X509Certificate root, Instant time) {
    try {
      var parameters = new PKIXBuilderParameters(Set.of(new TrustAnchor(root, null)), null);
      parameters.setRevocationEnabled(false);
      parameters.setPolicyQualifiersRejected(false);
      parameters.setDate(Date.from(time));
      var factory = TrustManagerFactory.getInstance("PKIX");
      factory.init(new CertPathTrustManagerParameters(parameters));
      return (X509TrustManager) factory.getTrustManagers()[0];
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("the JVM has no TLS validator: " + e.getMessage(), e);
    }
  }
}
