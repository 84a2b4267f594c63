package dev.sxg.cert.internal.path;

import dev.sxg.cert.internal.Oids;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What sections 3.5, 4 and 4.2 of the draft ask of the signing certificate by itself. */
public final class LeafRules {
  public static final Duration LONGEST_LIFETIME = Duration.ofDays(90);

  private static final byte[] WRAPPED_NULL = {0x04, 0x02, 0x05, 0x00};
  private static final String ASK_CA = "ask your CA for a certificate for signed exchanges";

  private LeafRules() {}

  public static List<Check> check(X509Certificate leaf, @Nullable String host, ValidationTime now) {
    List<Check> checks = new ArrayList<>();
    checks.add(keyType(leaf));
    if (X509.has(leaf, Oids.CAN_SIGN_HTTP_EXCHANGES)) {
      checks.add(Check.passed(Reason.CERT_NO_EXTENSION));
      checks.add(extensionValue(leaf));
    } else {
      checks.add(
          Check.failed(
              Reason.CERT_NO_EXTENSION,
              X509.name(leaf) + " lacks the CanSignHttpExchanges extension",
              "an ordinary TLS certificate can't sign exchanges; " + ASK_CA));
    }
    checks.add(lifetime(leaf));
    checks.add(begun(leaf, now));
    checks.add(unexpired(leaf, now));
    checks.add(usage(leaf));
    if (host != null) {
      checks.add(host(leaf, host));
    } else if (CertificateHosts.of(leaf).isEmpty()) {
      checks.add(
          Check.failed(
              Reason.CERT_HOST,
              "the certificate has no host among its subject alternative names, and a common name does not count",
              "have it issued with the host as a subject alternative name"));
    }
    return checks;
  }

  /** Section 3.5, step 2: the key that signs is the certificate's, on P-256. */
  public static Check checkKey(PublicKey key, X509Certificate leaf) {
    if (!Signatures.isP256(key)) {
      return wrongKeyType(key);
    }
    return Signatures.sameKey(key, leaf.getPublicKey())
        ? Check.passed(Reason.KEY_MISMATCH)
        : Check.failed(
            Reason.KEY_MISMATCH,
            "the key is not the one in the certificate",
            "use the key that the certificate was requested with");
  }

  public static Check wrongKeyType(PublicKey key) {
    return Check.failed(
        Reason.KEY_TYPE,
        "the key is " + Signatures.describe(key),
        "use a P-256 key with its certificate, or an Ed25519 key with none");
  }

  private static Check keyType(X509Certificate leaf) {
    if (Signatures.isP256(leaf.getPublicKey())) {
      return Check.passed(Reason.CERT_KEY_TYPE);
    }
    String found = Signatures.describe(leaf.getPublicKey());
    return Check.failed(
            Reason.CERT_KEY_TYPE,
            "the certificate's key is " + found + ", not EC P-256",
            "make a key with `openssl ecparam -name prime256v1 -genkey` and have it certified")
        .with("key", found);
  }

  private static Check extensionValue(X509Certificate leaf) {
    if (!Arrays.equals(leaf.getExtensionValue(Oids.CAN_SIGN_HTTP_EXCHANGES), WRAPPED_NULL)) {
      return Check.failed(
          Reason.CERT_EXTENSION_VALUE,
          "the value of CanSignHttpExchanges is not ASN.1 NULL",
          ASK_CA);
    }
    if (X509.criticalExtensions(leaf).contains(Oids.CAN_SIGN_HTTP_EXCHANGES)) {
      return Check.failed(
          Reason.CERT_EXTENSION_VALUE, "CanSignHttpExchanges is marked critical", ASK_CA);
    }
    return Check.passed(Reason.CERT_EXTENSION_VALUE);
  }

  private static Check lifetime(X509Certificate leaf) {
    if (X509.lifetime(leaf).compareTo(LONGEST_LIFETIME) <= 0) {
      return Check.passed(Reason.CERT_LIFETIME);
    }
    return Check.failed(
            Reason.CERT_LIFETIME,
            "the certificate lasts from %s to %s, which is more than 90 days"
                .formatted(X509.notBefore(leaf), X509.notAfter(leaf)),
            "ask your CA for one that lasts 90 days at most")
        .with("notBefore", X509.notBefore(leaf))
        .with("notAfter", X509.notAfter(leaf));
  }

  private static Check begun(X509Certificate leaf, ValidationTime now) {
    if (!now.isBefore(leaf)) {
      return Check.passed(Reason.CERT_NOT_YET_VALID);
    }
    return Check.failed(
            Reason.CERT_NOT_YET_VALID,
            "the certificate is not valid until %s, checked at %s"
                .formatted(X509.notBefore(leaf), now.instant()),
            "check the clock, or wait until then")
        .with("notBefore", X509.notBefore(leaf))
        .with("now", now.instant());
  }

  private static Check unexpired(X509Certificate leaf, ValidationTime now) {
    if (!now.isAfter(leaf)) {
      return Check.passed(Reason.CERT_EXPIRED);
    }
    return Check.failed(
            Reason.CERT_EXPIRED,
            "the certificate expired at %s, checked at %s"
                .formatted(X509.notAfter(leaf), now.instant()),
            "renew the certificate and sign again")
        .with("notAfter", X509.notAfter(leaf))
        .with("now", now.instant());
  }

  private static Check usage(X509Certificate leaf) {
    if (!X509.allowsKeyUsage(leaf, X509.DIGITAL_SIGNATURE)) {
      return Check.failed(
          Reason.CERT_USAGE, "the certificate's key usage lacks digitalSignature", ASK_CA);
    }
    if (!X509.allowsServers(leaf)) {
      return Check.failed(
          Reason.CERT_USAGE, "the certificate's extended key usage lacks serverAuth", ASK_CA);
    }
    return Check.passed(Reason.CERT_USAGE);
  }

  private static Check host(X509Certificate leaf, String host) {
    List<String> hosts = CertificateHosts.of(leaf);
    if (CertificateHosts.cover(hosts, host)) {
      return Check.passed(Reason.CERT_HOST);
    }
    String listed = String.join(", ", hosts);
    return Check.failed(
            Reason.CERT_HOST,
            "the certificate does not cover "
                + host
                + (hosts.isEmpty()
                    ? ": it has no host among its subject alternative names"
                    : ": it is for " + listed),
            "use a certificate for that host, or a URL on one of the certificate's")
        .with("host", host)
        .with("hosts", listed);
  }
}
