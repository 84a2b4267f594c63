package dev.sxg.differential;

import java.security.KeyPair;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A certificate before it is signed. A null field is filled in rightly from the key or issuer. */
final class CertificateDraft extends SignedDraft {
  static final String KEY_USAGE = "2.5.29.15";
  static final String SUBJECT_ALT_NAME = "2.5.29.17";
  static final String BASIC_CONSTRAINTS = "2.5.29.19";
  static final String EXTENDED_KEY_USAGE = "2.5.29.37";
  static final String CAN_SIGN_HTTP_EXCHANGES = "1.3.6.1.4.1.11129.2.1.22";

  KeyPair key;
  Der version = Der.explicit(0, Der.integer(2));
  Der serial;
  @Nullable Der issuer;
  Der notBefore;
  Der notAfter;
  Der subject;
  @Nullable Der publicKeyInfo;

  /** The SEQUENCE of extensions, which is left out if it is empty. */
  final Der extensions = Der.sequence();

  /** Starts a certificate with no extension, valid from 10 days ago for a number of days. */
  CertificateDraft(String name, KeyPair key, Instant now, int days) {
    this.key = key;
    serial = Der.integer(0x1_0000_0000L + Integer.toUnsignedLong(name.hashCode()));
    subject = Der.name(name);
    notBefore = Der.utcTime(now.minus(Duration.ofDays(10)));
    notAfter = Der.utcTime(now.plus(Duration.ofDays(days - 10L)));
  }

  static CertificateDraft authority(String name, KeyPair key, Instant now) {
    return new CertificateDraft(name, key, now, 1000)
        .put(BASIC_CONSTRAINTS, true, Der.sequence(Der.bool(true)))
        .put(KEY_USAGE, true, Der.bits(1, new byte[] {6}));
  }

  static CertificateDraft leaf(String host, Instant now) {
    return new CertificateDraft(host, Keys.p256("leaf"), now, 60)
        .put(KEY_USAGE, true, Der.bits(7, new byte[] {(byte) 0x80}))
        .put(EXTENDED_KEY_USAGE, false, Der.sequence(Der.oid("1.3.6.1.5.5.7.3.1")))
        .put(SUBJECT_ALT_NAME, false, Der.sequence(Der.text(0x82, host)))
        .put(CAN_SIGN_HTTP_EXCHANGES, false, Der.nul());
  }

  /** Adds an extension, in place of any with that OID. */
  CertificateDraft put(String oid, boolean critical, Der value) {
    remove(oid);
    extensions.add(Der.extension(oid, critical, value));
    return this;
  }

  void remove(String oid) {
    byte[] wanted = Der.oid(oid).content;
    extensions.children.removeIf(
        each -> !each.children.isEmpty() && Arrays.equals(each.at(0).content, wanted));
  }

  Der publicKeyInfo() {
    return publicKeyInfo != null ? publicKeyInfo : Der.parse(key.getPublic().getEncoded());
  }

  /** Returns the bytes of the key that OCSP and key identifiers hash. */
  byte[] keyBits() {
    byte[] bits = publicKeyInfo().at(1).content;
    return Arrays.copyOfRange(bits, 1, bits.length);
  }

  byte[] signedBy(CertificateDraft parent) {
    Der fields =
        Der.sequence(
            version,
            serial,
            algorithmFor(parent.key).identifier(),
            issuer != null ? issuer : parent.subject,
            Der.sequence(notBefore, notAfter),
            subject,
            publicKeyInfo());
    if (!extensions.children.isEmpty()) {
      fields.add(Der.explicit(3, extensions));
    }
    return sign(fields, parent.key).encode();
  }
}
