package dev.sxg.report;

import org.jspecify.annotations.Nullable;

/**
 * A rule that can be broken, named by a stable code such as {@code ocsp.expired}. The code names
 * the fault, and {@link #rule()} says what holds when the check passes. Later releases add reasons.
 */
public final class Reason {
  /** The file starts with the b3 file signature. */
  public static final Reason EXCHANGE_MAGIC =
      of("exchange.magic", "5.3", "The file starts with the b3 file signature");

  /** The file holds all that its lengths declare. */
  public static final Reason EXCHANGE_TRUNCATED =
      of("exchange.truncated", "5.3", "The file holds all that its lengths declare");

  /** The Signature header is at most 16,384 bytes. */
  public static final Reason EXCHANGE_SIGNATURE_TOO_LONG =
      of("exchange.signature-too-long", "5.3", "The Signature header is at most 16,384 bytes");

  /** The signed headers are at most 524,288 bytes. */
  public static final Reason EXCHANGE_HEADERS_TOO_LONG =
      of("exchange.headers-too-long", "5.3", "The signed headers are at most 524,288 bytes");

  /** An exchange to renew was signed by the publisher's key. */
  public static final Reason EXCHANGE_NOT_OWN =
      of("exchange.not-own", "3.6", "An exchange to renew was signed by the publisher's key");

  /** The exchange is served as application/signed-exchange;v=b3. */
  public static final Reason OUTER_CONTENT_TYPE =
      of("outer.content-type", "5.3", "The exchange is served as application/signed-exchange;v=b3");

  /** The exchange is served with X-Content-Type-Options: nosniff. */
  public static final Reason OUTER_NOSNIFF =
      of("outer.nosniff", "6.8", "The exchange is served with X-Content-Type-Options: nosniff");

  /** Chromium reads the outer Content-Type as b3. */
  public static final Reason OUTER_TYPE_FOR_BROWSER =
      browserOnly("outer.type-for-browser", "Chromium reads the outer Content-Type as b3");

  /** The exchange is not served as a download. */
  public static final Reason OUTER_ATTACHMENT =
      browserOnly("outer.attachment", "The exchange is not served as a download");

  /** The outer Content-Disposition and Location have one value each. */
  public static final Reason OUTER_CONFLICT =
      browserOnly(
          "outer.conflict", "The outer Content-Disposition and Location have one value each");

  /** The exchange is fetched over TLS. */
  public static final Reason OUTER_INSECURE =
      of("outer.insecure", "7.1", "The exchange is fetched over TLS");

  /** The resource could be fetched. */
  public static final Reason FETCH_FAILED =
      inconclusive("fetch.failed", "5.3", "The resource could be fetched");

  /** The host is one that the caller allows to be fetched. */
  public static final Reason FETCH_REFUSED =
      inconclusive("fetch.refused", "3.3", "The host is one that the caller allows to be fetched");

  /** The URL is an absolute https URL in UTF-8, with no fragment. */
  public static final Reason URL_INVALID =
      of("url.invalid", "5.3", "The URL is an absolute https URL in UTF-8, with no fragment");

  /** The URL has no user name or password. */
  public static final Reason URL_CREDENTIALS =
      browserOnly("url.credentials", "The URL has no user name or password");

  /** The URL holds no Unicode noncharacter. */
  public static final Reason URL_NONCHARACTER =
      browserOnly("url.noncharacter", "The URL holds no Unicode noncharacter");

  /** The exchange is for the URL that was expected. */
  public static final Reason URL_UNEXPECTED =
      of("url.unexpected", "6.6", "The exchange is for the URL that was expected");

  /** CBOR is well formed, with nothing after it. */
  public static final Reason CBOR_MALFORMED =
      of("cbor.malformed", "3.4", "CBOR is well formed, with nothing after it");

  /** CBOR is in its canonical form. */
  public static final Reason CBOR_NOT_CANONICAL =
      of("cbor.not-canonical", "3.4", "CBOR is in its canonical form");

  /** CBOR is within the limits of depth and item count. */
  public static final Reason CBOR_TOO_COMPLEX =
      of("cbor.too-complex", "3.4", "CBOR is within the limits of depth and item count");

  /** The signed headers are a map of byte strings. */
  public static final Reason HEADERS_MALFORMED =
      of("headers.malformed", "3.2", "The signed headers are a map of byte strings");

  /** Header names are lower-case tokens. */
  public static final Reason HEADERS_NAME =
      of("headers.name", "3.2", "Header names are lower-case tokens");

  /** Header values hold no line break or zero byte. */
  public static final Reason HEADERS_VALUE =
      of("headers.value", "3.2", "Header values hold no line break or zero byte");

  /** Content-Type is signed. */
  public static final Reason HEADERS_NO_CONTENT_TYPE =
      of("headers.no-content-type", "3.5", "Content-Type is signed");

  /** No stateful header is signed. */
  public static final Reason HEADERS_STATEFUL =
      of("headers.stateful", "4.1.1", "No stateful header is signed");

  /** No hop-by-hop header is signed. */
  public static final Reason HEADERS_HOP_BY_HOP =
      of("headers.hop-by-hop", "4.1", "No hop-by-hop header is signed");

  /** No header that no-cache names is signed. */
  public static final Reason HEADERS_UNCACHED =
      of("headers.uncached", "4.1", "No header that no-cache names is signed");

  /** Signed-Headers is well formed and names headers that are there. */
  public static final Reason HEADERS_SIGNED_LIST =
      of(
          "headers.signed-list",
          "5.1.1",
          "Signed-Headers is well formed and names headers that are there");

  /** The response is not itself an exchange. */
  public static final Reason HEADERS_NESTED =
      browserOnly("headers.nested", "The response is not itself an exchange");

  /** Cache-Control is well formed. */
  public static final Reason CACHE_MALFORMED =
      browserOnly("cache.malformed", "Cache-Control is well formed");

  /** The status is three digits. */
  public static final Reason STATUS_MALFORMED =
      of("status.malformed", "3.2", "The status is three digits");

  /** The status is 200. */
  public static final Reason STATUS_NOT_200 = browserOnly("status.not-200", "The status is 200");

  /** A shared cache may store the response. */
  public static final Reason CACHE_NOT_STORABLE =
      of("cache.not-storable", "4", "A shared cache may store the response");

  /** Variants and Variant-Key are well formed and agree. */
  public static final Reason VARIANTS_MALFORMED =
      of("variants.malformed", "5.1", "Variants and Variant-Key are well formed and agree");

  /** Variant-Key-04 names a coding that browsers ask for. */
  public static final Reason VARIANTS_ENCODING =
      browserOnly("variants.encoding", "Variant-Key-04 names a coding that browsers ask for");

  /** The response suits the request. */
  public static final Reason VARIANTS_MISMATCH =
      of("variants.mismatch", "5.1", "The response suits the request");

  /** The Signature header is a parameterised list. */
  public static final Reason SIGNATURE_MALFORMED =
      of("signature.malformed", "3.1", "The Signature header is a parameterised list");

  /** Each signature has the parameters it needs, of the right types. */
  public static final Reason SIGNATURE_PARAMETER =
      of(
          "signature.parameter",
          "3.1",
          "Each signature has the parameters it needs, of the right types");

  /** cert-url is an absolute https or data URL, with no fragment. */
  public static final Reason SIGNATURE_CERT_URL =
      of(
          "signature.cert-url",
          "3.1",
          "cert-url is an absolute https or data URL, with no fragment");

  /** cert-url is on no port that browsers block. */
  public static final Reason SIGNATURE_CERT_URL_BLOCKED =
      browserOnly("signature.cert-url-blocked", "cert-url is on no port that browsers block");

  /** No later signature has an empty sig or integrity. */
  public static final Reason SIGNATURE_EMPTY_PARAMETER =
      browserOnly("signature.empty-parameter", "No later signature has an empty sig or integrity");

  /** A charset in a data cert-url is a token. */
  public static final Reason SIGNATURE_CERT_URL_CHARSET =
      browserOnly("signature.cert-url-charset", "A charset in a data cert-url is a token");

  /** validity-url is an absolute https URL, with no fragment. */
  public static final Reason SIGNATURE_VALIDITY_URL =
      of(
          "signature.validity-url",
          "3.1",
          "validity-url is an absolute https URL, with no fragment");

  /** validity-url has the origin of the exchange. */
  public static final Reason SIGNATURE_VALIDITY_ORIGIN =
      of("signature.validity-origin", "4", "validity-url has the origin of the exchange");

  /** integrity names digest/mi-sha256-03. */
  public static final Reason SIGNATURE_INTEGRITY =
      of("signature.integrity", "3.5", "integrity names digest/mi-sha256-03");

  /** The signature lasts at most 7 days. */
  public static final Reason SIGNATURE_LIFETIME =
      of("signature.lifetime", "3.5", "The signature lasts at most 7 days");

  /** The signature's date has come. */
  public static final Reason SIGNATURE_NOT_YET_VALID =
      of("signature.not-yet-valid", "3.5", "The signature's date has come");

  /** The signature has not expired. */
  public static final Reason SIGNATURE_EXPIRED =
      of("signature.expired", "3.5", "The signature has not expired");

  /** cert-sha256 is the hash of the certificate. */
  public static final Reason SIGNATURE_CERT_SHA256 =
      of("signature.cert-sha256", "3.5", "cert-sha256 is the hash of the certificate");

  /** The signature matches the URL and headers. */
  public static final Reason SIGNATURE_MISMATCH =
      of("signature.mismatch", "3.5", "The signature matches the URL and headers");

  /** The signature has a certificate, which alone can prove an origin. */
  public static final Reason SIGNATURE_NO_CERTIFICATE =
      of(
          "signature.no-certificate",
          "4",
          "The signature has a certificate, which alone can prove an origin");

  /** The signature is by a pinned Ed25519 key. */
  public static final Reason SIGNATURE_KEY_NOT_PINNED =
      of("signature.key-not-pinned", "3.5", "The signature is by a pinned Ed25519 key");

  /** The signature is among those that are tried. */
  public static final Reason SIGNATURE_NOT_TRIED =
      of("signature.not-tried", "4", "The signature is among those that are tried");

  /** The exchange is judged as of now. */
  public static final Reason SIGNATURE_NOT_CURRENT =
      of("signature.not-current", "3.5", "The exchange is judged as of now");

  /** The required third party has signed. */
  public static final Reason SIGNATURE_THIRD_PARTY =
      of("signature.third-party", "3.1.1", "The required third party has signed");

  /** Content-Encoding ends with mi-sha256-03. */
  public static final Reason PAYLOAD_ENCODING =
      of("payload.encoding", "3.5", "Content-Encoding ends with mi-sha256-03");

  /** mi-sha256-03 is the only content coding. */
  public static final Reason PAYLOAD_OTHER_ENCODING =
      browserOnly("payload.other-encoding", "mi-sha256-03 is the only content coding");

  /** Digest holds one mi-sha256-03 value. */
  public static final Reason PAYLOAD_DIGEST =
      of("payload.digest", "3.5", "Digest holds one mi-sha256-03 value");

  /** mi-sha256-03 is the only digest. */
  public static final Reason PAYLOAD_OTHER_DIGEST =
      browserOnly("payload.other-digest", "mi-sha256-03 is the only digest");

  /** Records are 1 to 16,384 bytes. */
  public static final Reason PAYLOAD_RECORD_SIZE =
      of("payload.record-size", "3.5", "Records are 1 to 16,384 bytes");

  /** The payload does not end inside a record size or a proof. */
  public static final Reason PAYLOAD_TRUNCATED =
      of("payload.truncated", "3.5", "The payload does not end inside a record size or a proof");

  /** Every record matches its proof. */
  public static final Reason PAYLOAD_MISMATCH =
      of("payload.mismatch", "3.5", "Every record matches its proof");

  /** The input could be read to the payload's end. */
  public static final Reason PAYLOAD_UNREADABLE =
      inconclusive("payload.unreadable", "3.5", "The input could be read to the payload's end");

  /** The payload stays the same while it is signed. */
  public static final Reason PAYLOAD_CHANGED =
      of("payload.changed", "3.5", "The payload stays the same while it is signed");

  /** Validity data has the form that the draft gives. */
  public static final Reason VALIDITY_MALFORMED =
      of("validity.malformed", "3.6", "Validity data has the form that the draft gives");

  /** Validity data could be fetched. */
  public static final Reason VALIDITY_UNAVAILABLE =
      inconclusive("validity.unavailable", "3.6", "Validity data could be fetched");

  /** The publisher has not withdrawn this version. */
  public static final Reason VALIDITY_WITHDRAWN =
      of("validity.withdrawn", "3.6", "The publisher has not withdrawn this version");

  /** Validity data offers new signatures. */
  public static final Reason VALIDITY_NO_NEWS =
      of("validity.no-news", "3.6", "Validity data offers new signatures");

  /** The file holds one key in a known form. */
  public static final Reason KEY_UNREADABLE =
      of("key.unreadable", "3.5", "The file holds one key in a known form");

  /** The passphrase or PIN opens the key. */
  public static final Reason KEY_PASSPHRASE =
      of("key.passphrase", "3.5", "The passphrase or PIN opens the key");

  /** The key is on P-256, or is Ed25519 where no certificate is used. */
  public static final Reason KEY_TYPE =
      of("key.type", "3.5", "The key is on P-256, or is Ed25519 where no certificate is used");

  /** The key is the certificate's. */
  public static final Reason KEY_MISMATCH =
      of("key.mismatch", "3.5", "The key is the certificate's");

  /** The key could sign. */
  public static final Reason KEY_FAILED = of("key.failed", "3.5", "The key could sign");

  /** The certificate chain could be loaded. */
  public static final Reason CHAIN_UNAVAILABLE =
      inconclusive("chain.unavailable", "3.3", "The certificate chain could be loaded");

  /** The chain is served as application/cert-chain+cbor. */
  public static final Reason CHAIN_CONTENT_TYPE =
      of("chain.content-type", "3.3", "The chain is served as application/cert-chain+cbor");

  /** The chain has the form that the draft gives. */
  public static final Reason CHAIN_MALFORMED =
      of("chain.malformed", "3.3", "The chain has the form that the draft gives");

  /** The chain holds a certificate. */
  public static final Reason CHAIN_EMPTY =
      of("chain.empty", "3.3", "The chain holds a certificate");

  /** Only the first certificate has an OCSP answer. */
  public static final Reason CHAIN_MISPLACED_OCSP =
      of("chain.misplaced-ocsp", "3.3", "Only the first certificate has an OCSP answer");

  /** The chain is within the limits of size and length. */
  public static final Reason CHAIN_TOO_LARGE =
      of("chain.too-large", "3.3", "The chain is within the limits of size and length");

  /** The chain is at most 102,400 bytes. */
  public static final Reason CHAIN_TOO_LARGE_FOR_BROWSER =
      browserOnly("chain.too-large-for-browser", "The chain is at most 102,400 bytes");

  /** The chain has only the kinds of CBOR item that Chromium reads. */
  public static final Reason CHAIN_CBOR_FOR_BROWSER =
      browserOnly(
          "chain.cbor-for-browser",
          "The chain has only the kinds of CBOR item that Chromium reads");

  /** The certificates form one chain, with the leaf's issuer. */
  public static final Reason CHAIN_MISSING_ISSUER =
      of("chain.missing-issuer", "3.3", "The certificates form one chain, with the leaf's issuer");

  /** Each certificate is X.509 version 3 in DER. */
  public static final Reason CERT_UNREADABLE =
      of("cert.unreadable", "3.3", "Each certificate is X.509 version 3 in DER");

  /** The certificate's key is on P-256. */
  public static final Reason CERT_KEY_TYPE =
      of("cert.key-type", "3.5", "The certificate's key is on P-256");

  /** The certificate has a path to a trusted root. */
  public static final Reason CERT_UNTRUSTED =
      of("cert.untrusted", "4", "The certificate has a path to a trusted root");

  /** Chromium can parse each certificate in the path. */
  public static final Reason CERT_SYNTAX_FOR_BROWSER =
      browserOnly("cert.syntax-for-browser", "Chromium can parse each certificate in the path");

  /** The path has only algorithms and constraints that Chromium takes. */
  public static final Reason CERT_PATH_FOR_BROWSER =
      browserOnly(
          "cert.path-for-browser",
          "The path has only algorithms and constraints that Chromium takes");

  /** The certificate's validity has begun. */
  public static final Reason CERT_NOT_YET_VALID =
      of("cert.not-yet-valid", "4", "The certificate's validity has begun");

  /** The certificate has not expired. */
  public static final Reason CERT_EXPIRED =
      of("cert.expired", "4", "The certificate has not expired");

  /** Each issuer in the path is within its validity. */
  public static final Reason CERT_ISSUER_EXPIRED =
      of("cert.issuer-expired", "4", "Each issuer in the path is within its validity");

  /** Each issuer in the path may issue certificates. */
  public static final Reason CERT_ISSUER_NOT_CA =
      of("cert.issuer-not-ca", "4", "Each issuer in the path may issue certificates");

  /** The certificate may be used by a server, for signatures. */
  public static final Reason CERT_USAGE =
      of("cert.usage", "4", "The certificate may be used by a server, for signatures");

  /** The certificate covers the host. */
  public static final Reason CERT_HOST = of("cert.host", "4", "The certificate covers the host");

  /** The certificate has the CanSignHttpExchanges extension. */
  public static final Reason CERT_NO_EXTENSION =
      of("cert.no-extension", "4.2", "The certificate has the CanSignHttpExchanges extension");

  /** CanSignHttpExchanges is a non-critical NULL. */
  public static final Reason CERT_EXTENSION_VALUE =
      of("cert.extension-value", "4.2", "CanSignHttpExchanges is a non-critical NULL");

  /** The certificate lasts at most 90 days. */
  public static final Reason CERT_LIFETIME =
      of("cert.lifetime", "4.2", "The certificate lasts at most 90 days");

  /** The chain has an OCSP answer. */
  public static final Reason OCSP_MISSING = of("ocsp.missing", "4", "The chain has an OCSP answer");

  /** The OCSP responder could be asked. */
  public static final Reason OCSP_UNAVAILABLE =
      inconclusive("ocsp.unavailable", "4", "The OCSP responder could be asked");

  /** The OCSP answer is a basic response in DER. */
  public static final Reason OCSP_MALFORMED =
      of("ocsp.malformed", "3.3", "The OCSP answer is a basic response in DER");

  /** The responder gave an answer and not an error. */
  public static final Reason OCSP_UNSUCCESSFUL =
      of("ocsp.unsuccessful", "4", "The responder gave an answer and not an error");

  /** The OCSP answer is about this certificate. */
  public static final Reason OCSP_OTHER_CERTIFICATE =
      of("ocsp.other-certificate", "4", "The OCSP answer is about this certificate");

  /** The OCSP answer is signed by the responder that it names. */
  public static final Reason OCSP_SIGNATURE =
      of("ocsp.signature", "4", "The OCSP answer is signed by the responder that it names");

  /** The responder is the issuer or its delegate. */
  public static final Reason OCSP_RESPONDER =
      of("ocsp.responder", "4", "The responder is the issuer or its delegate");

  /** The certificate is not revoked. */
  public static final Reason OCSP_REVOKED =
      of("ocsp.revoked", "4", "The certificate is not revoked");

  /** The responder knows the certificate. */
  public static final Reason OCSP_UNKNOWN =
      of("ocsp.unknown", "4", "The responder knows the certificate");

  /** The OCSP answer's validity has begun. */
  public static final Reason OCSP_NOT_YET_VALID =
      of("ocsp.not-yet-valid", "4", "The OCSP answer's validity has begun");

  /** The OCSP answer has not lapsed. */
  public static final Reason OCSP_EXPIRED =
      of("ocsp.expired", "4", "The OCSP answer has not lapsed");

  /** The OCSP answer lasts less than 7 days. */
  public static final Reason OCSP_LIFETIME =
      of("ocsp.lifetime", "4", "The OCSP answer lasts less than 7 days");

  /** The OCSP answer was produced within the certificate's validity. */
  public static final Reason OCSP_PRODUCED_AT =
      browserOnly(
          "ocsp.produced-at", "The OCSP answer was produced within the certificate's validity");

  /** The OCSP answer is written as Chromium reads it. */
  public static final Reason OCSP_FORM_FOR_BROWSER =
      browserOnly("ocsp.form-for-browser", "The OCSP answer is written as Chromium reads it");

  /** SCT lists are well formed. */
  public static final Reason SCT_MALFORMED =
      of("sct.malformed", "3.3", "SCT lists are well formed");

  /** There are enough valid SCTs, from enough operators. */
  public static final Reason SCT_POLICY =
      of("sct.policy", "4", "There are enough valid SCTs, from enough operators");

  /** There are enough SCTs without those in the OCSP answer. */
  public static final Reason SCT_IN_OCSP =
      browserOnly("sct.in-ocsp", "There are enough SCTs without those in the OCSP answer");

  /** A list of CT logs could be had. */
  public static final Reason SCT_LOGS_UNAVAILABLE =
      inconclusive("sct.logs-unavailable", "4", "A list of CT logs could be had");

  /** The list of CT logs is in Chrome's version 3 format. */
  public static final Reason SCT_LOG_LIST =
      of("sct.log-list", "4", "The list of CT logs is in Chrome's version 3 format");

  /** What a failure means. */
  enum Kind {
    INVALID,
    INVALID_FOR_BROWSERS,
    UNDETERMINED
  }

  private final String code;
  private final String section;
  private final String rule;
  final Kind kind;
  final Check passed;

  Reason(String code, String section, String rule, Kind kind) {
    this.code = code;
    this.section = section;
    this.rule = rule;
    this.kind = kind;
    this.passed = Check.newPassed(this);
  }

  /** Defines a reason whose failure makes the verdict invalid. */
  public static Reason of(String code, String section, String rule) {
    return new Reason(code, section, rule, Kind.INVALID);
  }

  /** Defines a reason that browsers add to the draft's. Its section is {@code browser}. */
  public static Reason browserOnly(String code, String rule) {
    return new Reason(code, "browser", rule, Kind.INVALID_FOR_BROWSERS);
  }

  /** Defines a reason whose failure means that a check could not be made. */
  public static Reason inconclusive(String code, String section, String rule) {
    return new Reason(code, section, rule, Kind.UNDETERMINED);
  }

  /** Returns the stable code. */
  public String code() {
    return code;
  }

  /** Returns the section of the draft, or another source such as {@code browser}. */
  public String section() {
    return section;
  }

  /** Returns the rule, as a statement that is true when the check passes. */
  public String rule() {
    return rule;
  }

  /** Returns whether a failure makes the verdict invalid, and not only undetermined. */
  public boolean isConclusive() {
    return kind != Kind.UNDETERMINED;
  }

  /** Returns whether browsers alone apply the rule, so that the draft profile leaves it out. */
  public boolean isBrowserOnly() {
    return kind == Kind.INVALID_FOR_BROWSERS;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Reason reason && code.equals(reason.code);
  }

  @Override
  public int hashCode() {
    return code.hashCode();
  }

  @Override
  public String toString() {
    return code;
  }
}
