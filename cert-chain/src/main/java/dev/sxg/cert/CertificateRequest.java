package dev.sxg.cert;

import dev.sxg.cert.internal.Oids;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.cert.internal.keyfile.Pem;
import dev.sxg.cert.internal.path.TypedHosts;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DERSet;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.pkcs.Attribute;
import org.bouncycastle.asn1.pkcs.CertificationRequest;
import org.bouncycastle.asn1.pkcs.CertificationRequestInfo;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.x500.X500NameBuilder;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.ExtensionsGenerator;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;

/** Makes the PKCS#10 request that a certificate authority needs. */
public final class CertificateRequest {
  private static final int MAX_COMMON_NAME = 64;

  private CertificateRequest() {}

  /**
   * Returns a request in PEM for a certificate with the CanSignHttpExchanges extension.
   *
   * @param hosts DNS names, which may start with {@code *.}, or IP addresses
   * @throws SxgException with {@code key.type} unless the key is on P-256, and {@code cert.host} if
   *     there is no host or one is malformed
   * @throws IOException if the key cannot sign
   */
  public static String create(SigningKey key, List<String> hosts) throws IOException {
    if (!Signatures.isP256(key.publicKey())) {
      throw new SxgException(
          Reason.KEY_TYPE,
          "the key is "
              + Signatures.describe(key.publicKey())
              + "; a certificate for exchanges needs ECDSA on P-256",
          "make a P-256 key for the request");
    }
    Set<GeneralName> names = new LinkedHashSet<>();
    for (String host : hosts) {
      names.add(TypedHosts.generalName(TypedHosts.normalize(host)));
    }
    if (names.isEmpty()) {
      throw new SxgException(
          Reason.CERT_HOST, "the request names no host", "give a host, such as example.com");
    }
    X500NameBuilder subject = new X500NameBuilder();
    List<String> commonNames =
        names.stream()
            .filter(name -> name.getTagNo() == GeneralName.dNSName)
            .map(name -> name.getName().toString())
            .filter(name -> name.length() <= MAX_COMMON_NAME)
            .toList();
    if (!commonNames.isEmpty()) {
      subject.addRDN(BCStyle.CN, new DERUTF8String(commonNames.get(0)));
    }
    ExtensionsGenerator extensions = new ExtensionsGenerator();
    // RFC 5280, 4.2.1.6: the names are critical when the subject is empty.
    extensions.addExtension(
        Extension.subjectAlternativeName,
        commonNames.isEmpty(),
        new GeneralNames(names.toArray(new GeneralName[0])));
    extensions.addExtension(
        new ASN1ObjectIdentifier(Oids.CAN_SIGN_HTTP_EXCHANGES), false, DERNull.INSTANCE);
    Attribute wanted =
        new Attribute(
            PKCSObjectIdentifiers.pkcs_9_at_extensionRequest, new DERSet(extensions.generate()));
    var publicKey = SubjectPublicKeyInfo.getInstance(key.publicKey().getEncoded());
    var info = new CertificationRequestInfo(subject.build(), publicKey, new DERSet(wanted));
    var signature = new DERBitString(key.sign(info.getEncoded(ASN1Encoding.DER)));
    var algorithm = new AlgorithmIdentifier(X9ObjectIdentifiers.ecdsa_with_SHA256);
    byte[] der = new CertificationRequest(info, algorithm, signature).getEncoded(ASN1Encoding.DER);
    return Pem.encode("CERTIFICATE REQUEST", der);
  }
}
