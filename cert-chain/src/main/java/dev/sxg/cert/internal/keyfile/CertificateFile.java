package dev.sxg.cert.internal.keyfile;

import dev.sxg.cert.internal.asn1.StrictDer;
import dev.sxg.cert.internal.crypto.BouncyCastle;
import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;

/** Finds the certificates in a file. */
public final class CertificateFile {
  public static final int MAX_BYTES = 4 << 20;

  static final String CONVERT_JAVA_STORE =
      "convert it with: keytool -importkeystore -srckeystore OLD -destkeystore store.p12";

  private static final List<String> SERVER_PURPOSES = List.of("1.3.6.1.5.5.7.3.1", "2.5.29.37.0");

  private CertificateFile() {}

  /** Returns at least one certificate, in the order of the file. */
  public static List<X509Certificate> parse(
      byte[] content, String name, PassphraseSource passphrase) throws IOException {
    if (content.length > MAX_BYTES) {
      throw SmallFiles.tooLarge(name, MAX_BYTES, Reason.CHAIN_TOO_LARGE);
    }
    Decryption decryption = new Decryption(name, passphrase, Reason.CERT_UNREADABLE);
    List<X509Certificate> certificates = new ArrayList<>();
    List<PemOrDerItem> seen = new ArrayList<>();
    try {
      for (PemOrDerItem block : PemOrDerItems.of(content)) {
        List<PemOrDerItem> blocks =
            block.kind == ContentKind.PKCS12
                ? Pkcs12.open(block.der(), false, decryption)
                : List.of(block);
        seen.addAll(blocks);
        for (byte[] der : encodings(blocks)) {
          certificates.add(decode(der));
        }
      }
    } catch (CertificateException | RuntimeException e) {
      throw new SxgException(
          Reason.CERT_UNREADABLE,
          "certificate "
              + (certificates.size() + 1)
              + " in "
              + name
              + " is damaged: it is cut short, or some of it was changed",
          "copy the whole file again from its source");
    }
    if (certificates.isEmpty() && PemOrDerItems.has(seen, ContentKind.CERTIFICATE)) {
      throw new SxgException(
          Reason.CERT_UNREADABLE,
          name + " holds no certificate that its own settings trust for servers",
          "give another file, or drop the settings with: openssl x509 -in OLD -out cert.pem");
    }
    if (certificates.isEmpty()) {
      throw new SxgException(
          Reason.CERT_UNREADABLE,
          name + " " + PemOrDerItems.describe(content, seen) + "; a certificate is needed",
          PemOrDerItems.has(seen, ContentKind.JAVA_STORE)
              ? CONVERT_JAVA_STORE
              : "give the file with the CERTIFICATE blocks that the certificate authority issued");
    }
    return List.copyOf(certificates);
  }

  /** Decodes exactly one certificate, even one whose key is a compressed point. */
  public static X509Certificate decode(byte[] der) throws CertificateException {
    try {
      // A bundle may be BER, but what is signed may not.
      Der certificate = StrictDer.sequence(der);
      if (ContentKind.ofShape(certificate) != ContentKind.CERTIFICATE) {
        throw new CertificateException("not a certificate");
      }
      CertificateFactory factory =
          needsBouncyCastle(keyInfo(certificate))
              ? CertificateFactory.getInstance("X.509", BouncyCastle.provider())
              : CertificateFactory.getInstance("X.509");
      var decoded = (X509Certificate) factory.generateCertificate(new ByteArrayInputStream(der));
      if (decoded.getPublicKey() == null) {
        throw new CertificateException("the certificate's key cannot be read");
      }
      return decoded;
    } catch (IOException | RuntimeException e) {
      throw new CertificateException("not a certificate", e);
    }
  }

  /** Returns a certificate's SubjectPublicKeyInfo. */
  static Der keyInfo(Der certificate) {
    Der signed = certificate.child(0);
    return signed.child(signed.startsWith(Der.CONTEXT_0) ? 6 : 5);
  }

  /** The JDK reads neither compressed points nor curves that are spelled out. */
  private static boolean needsBouncyCastle(Der key) {
    return key.child(0).child(0).oid().equals("1.2.840.10045.2.1")
        && (key.child(0).child(1).tag() != Der.OID || key.child(1).bits()[0] != 4);
  }

  /** Returns the DER of each certificate in these blocks. */
  static List<byte[]> encodings(List<PemOrDerItem> blocks) {
    List<byte[]> encodings = new ArrayList<>();
    for (PemOrDerItem block : blocks) {
      if (block.kind != ContentKind.CERTIFICATE && block.kind != ContentKind.PKCS7) {
        continue;
      }
      // Some authorities label a bundle as a certificate.
      Der first = Der.at(block.content(), 0);
      if (ContentKind.ofShape(first) == ContentKind.PKCS7) {
        addBundle(first, encodings);
      } else if (!isDistrusted(block.content(), first.end())) {
        encodings.add(first.encoded());
      }
    }
    return encodings;
  }

  private static void addBundle(Der contentInfo, List<byte[]> encodings) {
    Der signedData = contentInfo.child(1).child(0);
    if (signedData.startsWith(Der.INTEGER, Der.SET, Der.SEQUENCE, Der.CONTEXT_0)) {
      for (Der certificate : signedData.child(3).children()) {
        encodings.add(certificate.encoded());
      }
    }
  }

  /**
   * OpenSSL's TRUSTED CERTIFICATE may be followed by the only purposes that it is trusted for, and
   * by those that it is rejected for.
   */
  private static boolean isDistrusted(byte[] content, int settingsAt) {
    if (settingsAt == content.length) {
      return false;
    }
    for (Der setting : Der.at(content, settingsAt).children()) {
      if ((setting.tag() == Der.SEQUENCE && !namesServers(setting))
          || (setting.tag() == Der.CONTEXT_0 && namesServers(setting))) {
        return true;
      }
    }
    return false;
  }

  private static boolean namesServers(Der purposes) {
    return purposes.children().stream().map(Der::oid).anyMatch(SERVER_PURPOSES::contains);
  }
}
