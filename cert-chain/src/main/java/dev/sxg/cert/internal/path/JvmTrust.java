package dev.sxg.cert.internal.path;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.Security;
import java.security.cert.CertificateException;
import java.security.cert.PKIXBuilderParameters;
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

/** The roots that this JVM trusts for TLS, and the limits that it puts on some of them. */
public final class JvmTrust {
  private static final String POLICIES = "jdk.security.caDistrustPolicies";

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
