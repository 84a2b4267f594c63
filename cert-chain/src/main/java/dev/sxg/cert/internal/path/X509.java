package dev.sxg.cert.internal.path;

import dev.sxg.cert.internal.asn1.StrictDer;
import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.cert.internal.keyfile.CertificateFile;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.PublicKey;
import java.security.cert.CertificateEncodingException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.security.auth.x500.X500Principal;

/** What the rules ask of a single certificate. An extension that can't be read allows nothing. */
public final class X509 {
  public static final int DIGITAL_SIGNATURE = 0;
  public static final int KEY_CERT_SIGN = 5;
  public static final String SERVER_AUTH = "1.3.6.1.5.5.7.3.1";
  public static final String EXTENDED_KEY_USAGE = "2.5.29.37";
  public static final String KEY_USAGE = "2.5.29.15";
  public static final String BASIC_CONSTRAINTS = "2.5.29.19";
  public static final String SUBJECT_ALT_NAME = "2.5.29.17";

  private static final String SUBJECT_KEY_ID = "2.5.29.14";
  private static final String AUTHORITY_KEY_ID = "2.5.29.35";
  private static final String ANY_PURPOSE = "2.5.29.37.0";
  private static final String EC_PUBLIC_KEY = "1.2.840.10045.2.1";
  private static final int COMPRESSED_ODD = 3;
  private static final int KEY_IDENTIFIER_TAG = 0x80;
  private static final int VERSION_TAG = 0xa0;
  private static final int PUBLIC_KEY_FIELD = 5;
  private static final String CURE = "use the certificate exactly as the CA issued it";

  private X509() {}

  /** Parses exactly one version 3 certificate in DER. */
  public static X509Certificate parse(byte[] der, String what) throws SxgException {
    return UntrustedAsn1.parse(
        Reason.CERT_UNREADABLE,
        what + " is not an X.509 version 3 certificate in DER",
        CURE,
        () -> {
          Der whole = StrictDer.sequence(der);
          X509Certificate certificate = decode(whole);
          if (certificate.getVersion() != 3) {
            throw new IOException("it is version " + certificate.getVersion());
          }
          // The JDK ignores a count of unused bits, which anyone can change in a signature.
          for (Der bits : List.of(whole.child(2), publicKeyInfo(whole).child(1))) {
            if (bits.octets()[0] != 0) {
              throw new IOException("its key or signature is not a whole number of bytes");
            }
          }
          // Names are decoded late: have a bad one fail here, and not in the middle of a check.
          for (X500Principal name :
              List.of(
                  certificate.getSubjectX500Principal(), certificate.getIssuerX500Principal())) {
            name.getName(X500Principal.CANONICAL);
          }
          return certificate;
        });
  }

  /** Chromium takes a key that is a compressed point, which the JDK can't read. */
  private static X509Certificate decode(Der der) throws CertificateException {
    if (!hasCompressedPoint(der)) {
      return (X509Certificate)
          CertificateFactory.getInstance("X.509")
              .generateCertificate(new ByteArrayInputStream(der.encoded()));
    }
    X509Certificate certificate = CertificateFile.decode(der.encoded());
    // Bouncy Castle reads dates late, and mends what is not DER.
    lifetime(certificate);
    if (!Arrays.equals(certificate.getEncoded(), der.encoded())) {
      throw new CertificateException("a value is not in its shortest form");
    }
    return certificate;
  }

  private static boolean hasCompressedPoint(Der certificate) {
    return UntrustedAsn1.holds(
        () -> {
          Der key = publicKeyInfo(certificate);
          return key.child(0).child(0).oid().equals(EC_PUBLIC_KEY)
              && key.child(0).child(1).tag() == Der.OID
              && (key.child(1).bits()[0] | 1) == COMPRESSED_ODD;
        });
  }

  public static byte[] encoded(X509Certificate certificate) {
    try {
      return certificate.getEncoded();
    } catch (CertificateEncodingException e) {
      throw new IllegalArgumentException("the certificate has no encoding", e);
    }
  }

  /** Names a certificate in a message. */
  public static String name(X509Certificate certificate) {
    String subject =
        UntrustedAsn1.orElse("", () -> certificate.getSubjectX500Principal().getName());
    return subject.isEmpty()
        ? "the certificate with serial " + certificate.getSerialNumber().toString(16)
        : "\"" + subject + "\"";
  }

  public static String issuerName(X509Certificate certificate) {
    return "\""
        + UntrustedAsn1.orElse("", () -> certificate.getIssuerX500Principal().getName())
        + "\"";
  }

  public static Instant notBefore(X509Certificate certificate) {
    return certificate.getNotBefore().toInstant();
  }

  public static Instant notAfter(X509Certificate certificate) {
    return certificate.getNotAfter().toInstant();
  }

  public static Duration lifetime(X509Certificate certificate) {
    return Duration.between(notBefore(certificate), notAfter(certificate));
  }

  /** Returns the SubjectPublicKeyInfo as it stands in the certificate. */
  public static Der publicKeyInfo(X509Certificate certificate) throws IOException {
    return publicKeyInfo(StrictDer.of(encoded(certificate)));
  }

  private static Der publicKeyInfo(Der certificate) {
    Der signed = certificate.child(0);
    return signed.child(PUBLIC_KEY_FIELD + (signed.child(0).tag() == VERSION_TAG ? 1 : 0));
  }

  public static boolean has(X509Certificate certificate, String oid) {
    return certificate.getExtensionValue(oid) != null;
  }

  /** Returns the value of an extension. */
  public static Der extension(X509Certificate certificate, String oid) throws IOException {
    byte[] wrapped = certificate.getExtensionValue(oid);
    if (wrapped == null) {
      throw new IOException("it has no extension " + oid);
    }
    return StrictDer.of(StrictDer.of(wrapped).octets());
  }

  /** Returns the members of an extension that is a sequence, or none if it is absent. */
  static List<Der> members(X509Certificate certificate, String oid) throws IOException {
    return has(certificate, oid)
        ? Shapes.fields(extension(certificate, oid), Der.SEQUENCE, 0, Integer.MAX_VALUE)
        : List.of();
  }

  public static Set<String> criticalExtensions(X509Certificate certificate) {
    Set<String> critical = certificate.getCriticalExtensionOIDs();
    return critical == null ? Set.of() : critical;
  }

  /** Returns whether the key usage is absent or has this bit. */
  public static boolean allowsKeyUsage(X509Certificate certificate, int bit) {
    return !has(certificate, KEY_USAGE)
        || UntrustedAsn1.holds(
            () -> {
              boolean[] usage = certificate.getKeyUsage();
              return usage != null && usage[bit];
            });
  }

  /** Returns whether the extended key usage is absent, or lists servers or any purpose. */
  static boolean allowsServers(X509Certificate certificate) {
    return !has(certificate, EXTENDED_KEY_USAGE)
        || listsPurpose(certificate, SERVER_AUTH)
        || listsPurpose(certificate, ANY_PURPOSE);
  }

  public static boolean listsPurpose(X509Certificate certificate, String purpose) {
    return UntrustedAsn1.holds(
        () -> {
          List<String> purposes = certificate.getExtendedKeyUsage();
          return purposes != null && purposes.contains(purpose);
        });
  }

  /** Returns whether the certificate gives this one's subject as its issuer. */
  public static boolean namesIssuer(X509Certificate certificate, X509Certificate issuer) {
    return UntrustedAsn1.holds(
        () ->
            DistinguishedNames.match(
                certificate.getIssuerX500Principal(), issuer.getSubjectX500Principal()));
  }

  /** Judges by names and key identifiers alone, at no cost in signatures. */
  public static boolean seemsIssuedBy(X509Certificate certificate, X509Certificate issuer) {
    if (!namesIssuer(certificate, issuer)) {
      return false;
    }
    return UntrustedAsn1.orElse(
        true,
        () -> {
          Der wanted = extension(certificate, AUTHORITY_KEY_ID).child(0);
          return wanted.tag() != KEY_IDENTIFIER_TAG
              || Arrays.equals(wanted.octets(), extension(issuer, SUBJECT_KEY_ID).octets());
        });
  }

  public static boolean isIssuedBy(X509Certificate certificate, X509Certificate issuer) {
    return namesIssuer(certificate, issuer)
        && Algorithms.isQuickToVerify(issuer.getPublicKey())
        && UntrustedAsn1.holds(
            () -> {
              PublicKey key = issuer.getPublicKey();
              if (Signatures.isFast(
                  key, certificate.getSigAlgOID(), certificate.getSigAlgParams())) {
                return Signatures.checker(key)
                    .verifies(certificate.getTBSCertificate(), certificate.getSignature());
              }
              certificate.verify(key);
              return true;
            });
  }

  /** Returns the certificate after the first that signed the first. */
  public static Optional<X509Certificate> issuerOfLeaf(List<X509Certificate> chain) {
    for (X509Certificate other : chain.subList(1, chain.size())) {
      if (isIssuedBy(chain.get(0), other)) {
        return Optional.of(other);
      }
    }
    return Optional.empty();
  }
}
