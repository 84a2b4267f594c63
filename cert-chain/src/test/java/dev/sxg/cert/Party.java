package dev.sxg.cert;

import dev.sxg.cert.internal.crypto.BouncyCastle;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A key with its certificate, made by other code than the product's so that it can be faulty. */
record Party(KeyPair keys, X509Certificate certificate) {
  static final Instant NOW = Instant.parse("2026-03-10T12:00:00Z");
  static final String HOST = "www.example.org";
  static final ASN1ObjectIdentifier CAN_SIGN = new ASN1ObjectIdentifier("1.3.6.1.4.1.11129.2.1.22");
  static final ASN1ObjectIdentifier UNKNOWN = new ASN1ObjectIdentifier("2.999.1");

  private static final AtomicLong SERIALS = new AtomicLong(1000);

  static final KeyPair RSA_2048 = generate("RSA", 2048);
  static final KeyPair RSA_1024 = generate("RSA", 1024);
  static final Party ROOT = ca("Root").selfSigned();
  static final Party ISSUER = ca("Issuer").by(ROOT);
  static final Party LEAF = leaf().by(ISSUER);

  static Instant day(int fromNow) {
    return NOW.plus(Duration.ofDays(fromNow));
  }

  static Draft ca(String name) {
    return new Draft(name)
        .valid(day(-1000), day(1000))
        .critical(Extension.basicConstraints, new BasicConstraints(true))
        .critical(Extension.keyUsage, new KeyUsage(KeyUsage.keyCertSign));
  }

  static Draft leaf() {
    return new Draft("Leaf")
        .hosts(HOST)
        .critical(Extension.keyUsage, new KeyUsage(KeyUsage.digitalSignature))
        .purpose(KeyPurposeId.id_kp_serverAuth)
        .with(CAN_SIGN, DERNull.INSTANCE);
  }

  static Draft responder() {
    return new Draft("Responder").purpose(KeyPurposeId.id_kp_OCSPSigning);
  }

  static KeyPair generate(String type, int bits) {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(type);
      generator.initialize(bits);
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }

  /** Takes a hash such as SHA256, or a whole algorithm name. */
  static ContentSigner signer(KeyPair keys, String algorithm) {
    boolean rsa = keys.getPublic().getAlgorithm().equals("RSA");
    var builder =
        new JcaContentSignerBuilder(
            algorithm.contains("with") ? algorithm : algorithm + (rsa ? "withRSA" : "withECDSA"));
    if (algorithm.contains("MGF1")) {
      builder.setProvider(new BouncyCastleProvider());
    }
    try {
      return builder.build(keys.getPrivate());
    } catch (OperatorCreationException e) {
      throw new AssertionError(e);
    }
  }

  X500Name name() {
    return X500Name.getInstance(certificate.getSubjectX500Principal().getEncoded());
  }

  /** A certificate before it is signed. */
  static final class Draft {
    private final X500Name subject;
    private final BigInteger serial = BigInteger.valueOf(SERIALS.incrementAndGet());
    private final Map<ASN1ObjectIdentifier, Extension> extensions = new LinkedHashMap<>();
    private KeyPair keys = generate("EC", 256);
    private Instant start = day(-30);
    private Instant end = day(30);
    private String algorithm = "SHA256";
    private UnaryOperator<SubjectPublicKeyInfo> keyInfo = UnaryOperator.identity();

    Draft(String name) {
      this(new X500Name("CN=" + name));
    }

    Draft(X500Name subject) {
      this.subject = subject;
    }

    Draft keys(KeyPair pair) {
      keys = pair;
      return this;
    }

    /** Changes how the key is written. */
    Draft keyInfo(UnaryOperator<SubjectPublicKeyInfo> edit) {
      keyInfo = edit;
      return this;
    }

    Draft valid(Instant notBefore, Instant notAfter) {
      start = notBefore;
      end = notAfter;
      return this;
    }

    Draft algorithm(String name) {
      algorithm = name;
      return this;
    }

    Draft hosts(String... names) {
      return names(
          Stream.of(names)
              .map(name -> new GeneralName(GeneralName.dNSName, name))
              .toArray(GeneralName[]::new));
    }

    Draft names(GeneralName... names) {
      return with(Extension.subjectAlternativeName, new GeneralNames(names));
    }

    Draft purpose(KeyPurposeId purpose) {
      return with(Extension.extendedKeyUsage, new ExtendedKeyUsage(purpose));
    }

    Draft with(ASN1ObjectIdentifier oid, ASN1Encodable value) {
      return with(extension(oid, false, value));
    }

    Draft critical(ASN1ObjectIdentifier oid, ASN1Encodable value) {
      return with(extension(oid, true, value));
    }

    Draft with(Extension extension) {
      extensions.put(extension.getExtnId(), extension);
      return this;
    }

    Draft without(ASN1ObjectIdentifier oid) {
      extensions.remove(oid);
      return this;
    }

    Party selfSigned() {
      return sign(subject, keys);
    }

    Party by(Party issuer) {
      return sign(issuer.name(), issuer.keys());
    }

    private Party sign(X500Name issuer, KeyPair issuerKeys) {
      try {
        var plain = SubjectPublicKeyInfo.getInstance(keys.getPublic().getEncoded());
        var key = keyInfo.apply(plain);
        var builder =
            new X509v3CertificateBuilder(
                issuer, serial, Date.from(start), Date.from(end), subject, key);
        for (Extension extension : extensions.values()) {
          builder.addExtension(extension);
        }
        var signed = builder.build(signer(issuerKeys, algorithm));
        var converter = new JcaX509CertificateConverter();
        if (!key.equals(plain)) {
          converter.setProvider(BouncyCastle.provider());
        }
        return new Party(keys, converter.getCertificate(signed));
      } catch (IOException | GeneralSecurityException e) {
        throw new AssertionError(e);
      }
    }
  }

  static Extension extension(ASN1ObjectIdentifier oid, boolean critical, ASN1Encodable value) {
    try {
      return Extension.create(oid, critical, value);
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }
}
