package dev.sxg.cert;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.Oids;
import dev.sxg.cert.internal.ct.LogEntries;
import dev.sxg.cert.internal.ct.Sct;
import dev.sxg.cert.internal.path.Algorithms;
import dev.sxg.cert.internal.path.TypedHosts;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.cert.internal.support.Sha256;
import java.io.IOException;
import java.math.BigInteger;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.X500NameBuilder;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.AccessDescription;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.AuthorityInformationAccess;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.ExtensionsGenerator;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.SubjectKeyIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.asn1.x509.Time;
import org.bouncycastle.asn1.x509.V3TBSCertificateGenerator;

/** The keys of a development CA and of its CT logs, and the certificates that they make. */
record DevAuthority(
    X509Certificate root, X509Certificate issuer, SigningKey issuerKey, List<SigningKey> logKeys) {
  static final int LOGS = 2;
  static final AlgorithmIdentifier ECDSA_SHA256 =
      new AlgorithmIdentifier(new ASN1ObjectIdentifier(Algorithms.ECDSA_SHA256));

  /** The CA and its logs hold at any date that a test may ask for. */
  static final Instant FOR_EVER = Instant.parse("9999-12-31T23:59:59Z");

  /** A reserved name that never resolves: only {@link DevCa#responder()} answers. */
  private static final String RESPONDER_URL = "http://ocsp.sxg.invalid/";

  private static final int KEY_ID_LENGTH = 20;
  private static final int LONGEST_COMMON_NAME = 64;
  private static final int SERIAL_BITS = 126;
  private static final SecureRandom RANDOM = new SecureRandom();

  /** Makes a root and its one intermediate. The root's key is needed no more, and is dropped. */
  static DevAuthority generate(SigningKey issuerKey, List<SigningKey> logKeys) throws IOException {
    SigningKey rootKey = Keys.of(Keys.generateP256());
    // Browsers confuse CAs of one name, and a developer may trust several.
    String unique = HexFormat.of().formatHex(keyId(rootKey.publicKey()), 0, 4);
    X500Name rootName = name("sxg development root " + unique);
    return new DevAuthority(
        authority(rootName, rootKey.publicKey(), 1, rootName, rootKey),
        authority(
            name("sxg development issuer " + unique), issuerKey.publicKey(), 0, rootName, rootKey),
        issuerKey,
        logKeys);
  }

  /** Returns whether a distinguished name is of the form that {@link #generate} gives. */
  static boolean isNamedBy(String name) {
    return name.matches("\"?CN=sxg development (root|issuer) \\p{XDigit}+\"?");
  }

  /**
   * Returns this CA under a new key, which the old one certifies. The root's key is gone, and only
   * a certificate of the issuer's own name may stand below the issuer (RFC 5280, 6.1.4).
   */
  DevAuthority rolledOver(boolean isCa, Instant notAfter) throws IOException {
    SigningKey key = Keys.of(Keys.generateP256());
    ExtensionsGenerator extensions = keyIds(key.publicKey(), issuerKey);
    extensions.addExtension(Extension.basicConstraints, true, new BasicConstraints(isCa));
    V3TBSCertificateGenerator fields =
        fields(issuerName(), key.publicKey(), issuerName(), Instant.EPOCH, notAfter);
    return new DevAuthority(root, sign(fields, extensions, issuerKey), key, logKeys);
  }

  X500Name issuerName() {
    return X500Name.getInstance(issuer.getSubjectX500Principal().getEncoded());
  }

  /** Issues a leaf with its embedded SCTs. */
  X509Certificate issue(List<String> hosts, PublicKey key, LeafTerms terms) throws IOException {
    ExtensionsGenerator extensions = keyIds(key, issuerKey);
    extensions.addExtension(Extension.basicConstraints, true, new BasicConstraints(false));
    extensions.addExtension(Extension.keyUsage, true, new KeyUsage(terms.keyUsage));
    extensions.addExtension(
        Extension.extendedKeyUsage, false, new ExtendedKeyUsage(KeyPurposeId.id_kp_serverAuth));
    extensions.addExtension(
        Extension.subjectAlternativeName,
        false,
        new GeneralNames(hosts.stream().map(TypedHosts::generalName).toArray(GeneralName[]::new)));
    extensions.addExtension(
        Extension.authorityInfoAccess,
        false,
        new AuthorityInformationAccess(
            AccessDescription.id_ad_ocsp,
            new GeneralName(GeneralName.uniformResourceIdentifier, RESPONDER_URL)));
    if (terms.canSignExchanges != null) {
      extensions.addExtension(
          new ASN1ObjectIdentifier(Oids.CAN_SIGN_HTTP_EXCHANGES), false, terms.canSignExchanges);
    }

    String first = hosts.get(0);
    X500Name subject = name(first.length() > LONGEST_COMMON_NAME ? "sxg development" : first);
    V3TBSCertificateGenerator fields =
        fields(
            subject,
            key,
            terms.issuerSpelling.apply(issuerName()),
            terms.notBefore,
            terms.notAfter());
    if (terms.startsWithFraction) {
      fields.setStartDate(new Time(DevResponder.time(terms.notBefore, true)));
    }
    if (terms.embeddedScts > 0) {
      fields.setExtensions(extensions.generate());
      byte[] precertificate = fields.generateTBSCertificate().getEncoded(ASN1Encoding.DER);
      byte[] entry = LogEntries.ofPrecertificate(precertificate, issuer);
      extensions.addExtension(
          new ASN1ObjectIdentifier(LogEntries.EMBEDDED_SCTS),
          false,
          new DEROctetString(terms.sctList.apply(scts(entry, terms.loggedAt, terms.embeddedScts))));
    }
    return sign(fields, extensions, issuerKey);
  }

  /** Returns the logs in Chrome's format, each under an operator of its own. */
  byte[] logList(Instant now) {
    StringJoiner operators = new StringJoiner(",\n");
    for (int number = 1; number <= logKeys.size(); number++) {
      byte[] key = logKeys.get(number - 1).publicKey().getEncoded();
      operators.add(
          """
          {
            "name": "sxg development operator %1$s",
            "email": ["log-%1$s@sxg.invalid"],
            "logs": [
              {
                "description": "sxg development log %1$s",
                "log_id": "%2$s",
                "key": "%3$s",
                "url": "https://log-%1$s.sxg.invalid/",
                "mmd": 86400,
                "state": {"usable": {"timestamp": "%4$s"}}
              }
            ]
          }\
          """
              .formatted(
                  number,
                  Base64.getEncoder().encodeToString(Sha256.of(key)),
                  Base64.getEncoder().encodeToString(key),
                  Instant.EPOCH));
    }
    return """
    {
      "version": "1.0",
      "log_list_timestamp": "%s",
      "operators": [
    %s  ]
    }
    """
        .formatted(now, operators.toString().indent(4))
        .getBytes(UTF_8);
  }

  byte[] scts(byte[] entry, Instant time, int logs) throws IOException {
    List<byte[]> scts = new ArrayList<>();
    for (SigningKey log : logKeys.subList(0, Math.min(logs, logKeys.size()))) {
      byte[] signature = log.sign(Sct.signedData(time.toEpochMilli(), entry, new byte[0]));
      scts.add(Sct.encode(Sha256.of(log.publicKey().getEncoded()), time.toEpochMilli(), signature));
    }
    return Sct.join(scts);
  }

  private static X509Certificate authority(
      X500Name subject, PublicKey key, int issuersBelow, X500Name issuer, SigningKey signer)
      throws IOException {
    ExtensionsGenerator extensions = keyIds(key, signer);
    extensions.addExtension(Extension.basicConstraints, true, new BasicConstraints(issuersBelow));
    extensions.addExtension(
        Extension.keyUsage,
        true,
        new KeyUsage(KeyUsage.digitalSignature | KeyUsage.keyCertSign | KeyUsage.cRLSign));
    return sign(fields(subject, key, issuer, Instant.EPOCH, FOR_EVER), extensions, signer);
  }

  private static V3TBSCertificateGenerator fields(
      X500Name subject, PublicKey key, X500Name issuer, Instant start, Instant end) {
    V3TBSCertificateGenerator fields = new V3TBSCertificateGenerator();
    fields.setSerialNumber(
        new ASN1Integer(new BigInteger(SERIAL_BITS, RANDOM).setBit(SERIAL_BITS)));
    fields.setSignature(ECDSA_SHA256);
    fields.setIssuer(issuer);
    fields.setStartDate(new Time(Date.from(start), Locale.ROOT));
    fields.setEndDate(new Time(Date.from(end), Locale.ROOT));
    fields.setSubject(subject);
    fields.setSubjectPublicKeyInfo(SubjectPublicKeyInfo.getInstance(key.getEncoded()));
    return fields;
  }

  private static X509Certificate sign(
      V3TBSCertificateGenerator fields, ExtensionsGenerator extensions, SigningKey signer)
      throws IOException {
    fields.setExtensions(extensions.generate());
    var signed = fields.generateTBSCertificate();
    DERBitString signature = new DERBitString(signer.sign(signed.getEncoded(ASN1Encoding.DER)));
    DERSequence whole = new DERSequence(new ASN1Encodable[] {signed, ECDSA_SHA256, signature});
    return X509.parse(whole.getEncoded(ASN1Encoding.DER), "the new certificate");
  }

  private static ExtensionsGenerator keyIds(PublicKey key, SigningKey signer) throws IOException {
    ExtensionsGenerator extensions = new ExtensionsGenerator();
    extensions.addExtension(
        Extension.subjectKeyIdentifier, false, new SubjectKeyIdentifier(keyId(key)));
    extensions.addExtension(
        Extension.authorityKeyIdentifier,
        false,
        new AuthorityKeyIdentifier(keyId(signer.publicKey())));
    return extensions;
  }

  private static byte[] keyId(PublicKey key) {
    return Arrays.copyOf(Sha256.of(key.getEncoded()), KEY_ID_LENGTH);
  }

  static X500Name name(String commonName) {
    return new X500NameBuilder().addRDN(BCStyle.CN, commonName).build();
  }
}
