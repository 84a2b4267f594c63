package dev.sxg.cert.internal.ocsp;

import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import dev.sxg.cert.internal.path.X509;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Map;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.ocsp.CertID;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.jspecify.annotations.Nullable;

/** How OCSP names a certificate: by its serial and hashes of its issuer's name and key. */
public final class CertIds {
  private static final String SHA_1 = "1.3.14.3.2.26";

  /** Those that Chromium knows. */
  private static final Map<String, String> HASHES =
      Map.ofEntries(
          Map.entry(SHA_1, "SHA-1"),
          Map.entry("2.16.840.1.101.3.4.2.1", "SHA-256"),
          Map.entry("2.16.840.1.101.3.4.2.2", "SHA-384"),
          Map.entry("2.16.840.1.101.3.4.2.3", "SHA-512"));

  private CertIds() {}

  /** Returns the form with SHA-1, the only one that every responder takes. */
  public static CertID of(X509Certificate leaf, X509Certificate issuer)
      throws IOException, GeneralSecurityException {
    return new CertID(
        new AlgorithmIdentifier(new ASN1ObjectIdentifier(SHA_1), DERNull.INSTANCE),
        new DEROctetString(hash(SHA_1, leaf.getIssuerX500Principal().getEncoded())),
        new DEROctetString(keyHash(issuer)),
        new ASN1Integer(leaf.getSerialNumber()));
  }

  /** Returns the hash by which a responder is named. */
  public static byte[] keyHash(X509Certificate certificate)
      throws IOException, GeneralSecurityException {
    return hash(SHA_1, keyBits(certificate));
  }

  static boolean isKnownHash(String oid) {
    return HASHES.containsKey(oid);
  }

  /** Returns whether the ID is the leaf's. With no issuer, its key is not compared. */
  static boolean matches(CertID id, X509Certificate leaf, @Nullable X509Certificate issuer) {
    return id.getSerialNumber().hasValue(leaf.getSerialNumber())
        && hasName(id, leaf.getIssuerX500Principal().getEncoded())
        && (issuer == null || hasKey(id, issuer));
  }

  public static boolean isUnder(CertID id, X509Certificate issuer) {
    return hasName(id, issuer.getSubjectX500Principal().getEncoded()) && hasKey(id, issuer);
  }

  private static boolean hasName(CertID id, byte[] name) {
    return UntrustedAsn1.holds(
        () -> Arrays.equals(id.getIssuerNameHash().getOctets(), hash(algorithm(id), name)));
  }

  private static boolean hasKey(CertID id, X509Certificate issuer) {
    return UntrustedAsn1.holds(
        () ->
            Arrays.equals(id.getIssuerKeyHash().getOctets(), hash(algorithm(id), keyBits(issuer))));
  }

  private static String algorithm(CertID id) {
    return id.getHashAlgorithm().getAlgorithm().getId();
  }

  private static byte[] keyBits(X509Certificate certificate) throws IOException {
    return X509.publicKeyInfo(certificate).child(1).bits();
  }

  private static byte[] hash(String oid, byte[] bytes) throws GeneralSecurityException {
    String name = HASHES.get(oid);
    if (name == null) {
      throw new GeneralSecurityException("unknown hash " + oid);
    }
    return MessageDigest.getInstance(name).digest(bytes);
  }
}
