package dev.sxg.cert;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.Oids;
import dev.sxg.cert.internal.ct.LogEntries;
import dev.sxg.cert.internal.ct.Sct;
import dev.sxg.cert.internal.path.Algorithms;
import dev.sxg.cert.internal.path.LeafRules;
import dev.sxg.cert.internal.path.TypedHosts;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.cert.internal.support.Sha256;
import java.io.IOException;
import java.math.BigInteger;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.time.Duration;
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
import org.bouncycastle.asn1.DERNull;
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

  private static final Duration BACKDATING = Duration.ofDays(2);

  /** The CA and its logs hold at any date that a test may ask for. */
  private static final Instant FOR_EVER = Instant.parse("9999-12-31T23:59:59Z");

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

  /** Issues a leaf with an embedded SCT from each log. */
  X509Certificate issue(List<String> hosts, PublicKey key, Instant now) throws IOException {
    ExtensionsGenerator extensions = keyIds(key, issuerKey);
    extensions.addExtension(Extension.basicConstraints, true, new BasicConstraints(false));
    extensions.addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature));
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
    extensions.addExtension(
        new ASN1ObjectIdentifier(Oids.CAN_SIGN_HTTP_EXCHANGES), false, DERNull.INSTANCE);

    Instant start = now.minus(BACKDATING);
    // RFC 5280 counts the last second too.
    Instant end = start.plus(LeafRules.LONGEST_LIFETIME).minusSeconds(1);
    String first = hosts.get(0);
    X500Name subject = name(first.length() > LONGEST_COMMON_NAME ? "sxg development" : first);
    X500Name issuerName = X500Name.getInstance(issuer.getSubjectX500Principal().getEncoded());
    V3TBSCertificateGenerator fields = fields(subject, key, issuerName, start, end);
    fields.setExtensions(extensions.generate());
    byte[] precertificate = fields.generateTBSCertificate().getEncoded(ASN1Encoding.DER);
    extensions.addExtension(
        new ASN1ObjectIdentifier(LogEntries.EMBEDDED_SCTS),
        false,
        new DEROctetString(scts(LogEntries.ofPrecertificate(precertificate, issuer), start)));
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

  private byte[] scts(byte[] entry, Instant time) throws IOException {
    List<byte[]> scts = new ArrayList<>();
    for (SigningKey log : logKeys) {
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

  private static X500Name name(String commonName) {
    return new X500NameBuilder().addRDN(BCStyle.CN, commonName).build();
  }
}
