package dev.sxg.cert.internal.keyfile;

import static dev.sxg.cert.internal.crypto.Der.BIT_STRING;
import static dev.sxg.cert.internal.crypto.Der.CONTEXT_0;
import static dev.sxg.cert.internal.crypto.Der.INTEGER;
import static dev.sxg.cert.internal.crypto.Der.OCTET_STRING;
import static dev.sxg.cert.internal.crypto.Der.OID;
import static dev.sxg.cert.internal.crypto.Der.SEQUENCE;

import dev.sxg.cert.internal.crypto.Der;

/** What one PEM block or DER element holds. */
enum ContentKind {
  PRIVATE_KEY("a private key"),
  PUBLIC_KEY("a public key"),
  CERTIFICATE("a certificate"),
  PKCS7("a bundle of certificates"),
  PKCS12("a PKCS#12 store"),
  REQUEST("a certificate request"),
  PARAMETERS("curve parameters"),
  OPENSSH("a key in the format of OpenSSH"),
  OPENPGP("OpenPGP data"),
  JAVA_STORE("a Java key store"),
  OTHER("data of another kind");

  final String description;

  ContentKind(String description) {
    this.description = description;
  }

  static ContentKind ofLabel(String label) {
    if (label.startsWith("PGP ")) {
      return OPENPGP;
    }
    return switch (label) {
      case "OPENSSH PRIVATE KEY" -> OPENSSH;
      case "CERTIFICATE", "X509 CERTIFICATE", "TRUSTED CERTIFICATE" -> CERTIFICATE;
      case "CERTIFICATE REQUEST", "NEW CERTIFICATE REQUEST" -> REQUEST;
      case "PKCS7", "CMS", "PKCS #7 SIGNED DATA" -> PKCS7;
      case "PKCS12" -> PKCS12;
      case "EC PARAMETERS" -> PARAMETERS;
      case "PUBLIC KEY", "RSA PUBLIC KEY" -> PUBLIC_KEY;
      default -> label.endsWith("PRIVATE KEY") ? PRIVATE_KEY : OTHER;
    };
  }

  static ContentKind ofShape(Der der) {
    if (der.startsWith(INTEGER, SEQUENCE, OCTET_STRING)
        || der.startsWith(INTEGER, OCTET_STRING)
        || der.startsWith(SEQUENCE, OCTET_STRING)
        || der.startsWith(INTEGER, INTEGER, INTEGER, INTEGER)) {
      return PRIVATE_KEY;
    }
    if (der.startsWith(INTEGER, SEQUENCE) && der.child(1).startsWith(OID, CONTEXT_0)) {
      return PKCS12;
    }
    if (der.startsWith(SEQUENCE, BIT_STRING)) {
      return PUBLIC_KEY;
    }
    if (der.startsWith(SEQUENCE, SEQUENCE, BIT_STRING)) {
      return der.child(0).startsWith(INTEGER, SEQUENCE, SEQUENCE, CONTEXT_0)
          ? REQUEST
          : CERTIFICATE;
    }
    return der.startsWith(OID, CONTEXT_0) ? PKCS7 : OTHER;
  }
}
