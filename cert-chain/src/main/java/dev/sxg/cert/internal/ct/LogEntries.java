package dev.sxg.cert.internal.ct;

import dev.sxg.cert.internal.asn1.StrictDer;
import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.cert.internal.support.Sha256;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;

/** The entry type and signed entry that an SCT covers (RFC 6962, 3.2). */
public final class LogEntries {
  public static final String EMBEDDED_SCTS = "1.3.6.1.4.1.11129.2.4.2";

  private static final short X509_ENTRY = 0;
  private static final short PRECERT_ENTRY = 1;
  private static final int EXTENSIONS_TAG = 0xa3;

  private LogEntries() {}

  /** Returns the entry of an SCT that is delivered beside the certificate. */
  public static byte[] ofCertificate(X509Certificate leaf) {
    return entry(X509_ENTRY, new byte[0], X509.encoded(leaf));
  }

  /** Returns the entry of an embedded SCT: the certificate as it was before it held any. */
  public static byte[] ofEmbedded(X509Certificate leaf, X509Certificate issuer) throws IOException {
    byte[] sctOid = new ASN1ObjectIdentifier(EMBEDDED_SCTS).getEncoded();
    ByteArrayOutputStream fields = new ByteArrayOutputStream();
    for (Der field : StrictDer.of(X509.encoded(leaf)).child(0).children()) {
      if (field.tag() != EXTENSIONS_TAG) {
        fields.writeBytes(field.encoded());
        continue;
      }
      ByteArrayOutputStream kept = new ByteArrayOutputStream();
      for (Der extension : field.child(0).children()) {
        if (!Arrays.equals(extension.child(0).encoded(), sctOid)) {
          kept.writeBytes(extension.encoded());
        }
      }
      fields.writeBytes(
          StrictDer.frame(EXTENSIONS_TAG, StrictDer.frame(Der.SEQUENCE, kept.toByteArray())));
    }
    return ofPrecertificate(StrictDer.frame(Der.SEQUENCE, fields.toByteArray()), issuer);
  }

  public static byte[] ofPrecertificate(byte[] toBeSigned, X509Certificate issuer)
      throws IOException {
    return entry(PRECERT_ENTRY, Sha256.of(X509.publicKeyInfo(issuer).encoded()), toBeSigned);
  }

  private static byte[] entry(short type, byte[] issuerKeyHash, byte[] body) {
    return ByteBuffer.allocate(2 + issuerKeyHash.length + 3 + body.length)
        .putShort(type)
        .put(issuerKeyHash)
        .put((byte) (body.length >> 16))
        .putChar((char) body.length)
        .put(body)
        .array();
  }
}
