package dev.sxg.cert.internal.path;

import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.NameConstraintValidatorException;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.bouncycastle.asn1.x509.PKIXNameConstraintValidator;

/**
 * RFC 5280, 4.2.1.10. The JDK's own matching would take a CA's common name for a host, and skip the
 * names that it can't parse.
 */
final class NameRules {
  private static final String NAME_CONSTRAINTS = "2.5.29.30";

  /** An empty base stands for every domain, which the validator does not know. */
  private static final GeneralSubtree ALL_DOMAINS =
      new GeneralSubtree(new GeneralName(GeneralName.dNSName, ""));

  private NameRules() {}

  /** Returns whether an issuer's constraints, if it has any, allow every name of a certificate. */
  static boolean permit(X509Certificate issuer, X509Certificate certificate) {
    return !X509.has(issuer, NAME_CONSTRAINTS)
        || UntrustedAsn1.holds(() -> satisfies(certificate, issuer));
  }

  private static boolean satisfies(X509Certificate certificate, X509Certificate issuer)
      throws IOException {
    var constraints =
        NameConstraints.getInstance(X509.extension(issuer, NAME_CONSTRAINTS).encoded());
    var validator = new PKIXNameConstraintValidator();
    boolean anyDomain = false;
    if (constraints.getPermittedSubtrees() != null) {
      validator.intersectPermittedSubtree(constraints.getPermittedSubtrees());
      anyDomain = List.of(constraints.getPermittedSubtrees()).contains(ALL_DOMAINS);
    }
    if (constraints.getExcludedSubtrees() != null) {
      List<String> hosts = CertificateHosts.of(certificate);
      for (GeneralSubtree subtree : constraints.getExcludedSubtrees()) {
        GeneralName base = subtree.getBase();
        if (base.getTagNo() == GeneralName.dNSName && reach(hosts, base.getName().toString())) {
          return false;
        }
        validator.addExcludedSubtree(subtree);
      }
    }
    try {
      for (GeneralName name : names(certificate)) {
        if (!anyDomain || name.getTagNo() != GeneralName.dNSName) {
          validator.checkPermitted(name);
        }
        validator.checkExcluded(name);
      }
      return true;
    } catch (NameConstraintValidatorException e) {
      return false;
    }
  }

  private static List<GeneralName> names(X509Certificate certificate) throws IOException {
    List<GeneralName> names = new ArrayList<>();
    X500Name subject = X500Name.getInstance(certificate.getSubjectX500Principal().getEncoded());
    if (subject.size() > 0) {
      names.add(new GeneralName(subject));
    }
    if (X509.has(certificate, X509.SUBJECT_ALT_NAME)) {
      byte[] alternatives = X509.extension(certificate, X509.SUBJECT_ALT_NAME).encoded();
      names.addAll(List.of(GeneralNames.getInstance(alternatives).getNames()));
    }
    return names;
  }

  /** A name that is compared as written hides a wildcard's reach and a trailing dot. */
  private static boolean reach(List<String> hosts, String excluded) {
    String suffix =
        (excluded.isEmpty() || excluded.startsWith(".") ? "" : ".")
            + CertificateHosts.plain(excluded);
    return CertificateHosts.cover(hosts, excluded)
        || hosts.stream().anyMatch(host -> host.endsWith(suffix));
  }
}
