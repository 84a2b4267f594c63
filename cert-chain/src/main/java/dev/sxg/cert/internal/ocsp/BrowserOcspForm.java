package dev.sxg.cert.internal.ocsp;

import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.cert.internal.path.Algorithms;
import dev.sxg.cert.internal.path.BrowserSyntax;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.bouncycastle.asn1.BERTags;
import org.jspecify.annotations.Nullable;

/**
 * What Chromium's parser demands of an OCSP answer beyond what ours needs to understand it. It
 * reads every statement, so a fault in one about another certificate spoils the answer too.
 */
final class BrowserOcspForm {
  private static final int TIME = 0x18;
  private static final int WHOLE_SECONDS_LENGTH = "20260101000000Z".length();
  private static final int REVOKED = 0xa1;
  private static final int BY_KEY = 0xa2;
  private static final int LAST_REVOCATION_REASON = 10;
  private static final int UNUSED_REVOCATION_REASON = 7;
  private static final byte[] TRUE = {1, 1, -1};

  /** A structure of RFC 6960, by the tags of its fields in hexadecimal. */
  private enum Shape {
    RESPONSE("the response", "0aa0"),
    RESPONSE_BYTES("responseBytes", "0604"),
    BASIC("the basic response", "303003(a0)?"),

    DATA("tbsResponseData", "(a0)?a[12]1830(a1)?"),
    SINGLE("a single response", "30(80|a1|82)18(a0)?(a1)?"),
    CERT_ID("a CertID", "30040402"),
    HASH("a CertID's hash algorithm", "06(05)?"),
    REVOCATION("a revocation", "18(a0)?"),
    EXTENSION("an extension", "06(01)?04");

    private final String label;
    private final Pattern tags;

    Shape(String label, String tags) {
      this.label = label;
      this.tags = Pattern.compile(tags);
    }

    List<Der> fieldsOf(Der element) throws IOException {
      List<Der> fields = element.children();
      String found =
          fields.stream()
              .map(field -> HexFormat.of().toHexDigits((byte) field.tag()))
              .collect(Collectors.joining());
      require(tags.matcher(found).matches(), label + " has other fields than RFC 6960 gives it");
      return fields;
    }
  }

  private BrowserOcspForm() {}

  /** Returns why Chromium would not see a certificate as the answer's signer. */
  static Optional<String> faultOfSigner(OcspResponse response, X509Certificate signer) {
    if (!response.namesResponderInBrowsers(signer)) {
      return Optional.of("it spells its responder otherwise than " + X509.name(signer) + " does");
    } else if (!Algorithms.hasKeyForBrowsers(signer)) {
      return Optional.of("its responder's key is neither plain RSA nor on a named NIST curve");
    }
    return BrowserSyntax.fault(signer, false)
        .map(fault -> "its responder's certificate is faulty: " + fault);
  }

  /**
   * Checks an answer that {@link OcspResponse} could parse.
   *
   * @param signer the certificate that rightly signed it, if one did
   */
  static Check check(
      byte[] der,
      OcspResponse response,
      @Nullable X509Certificate signer,
      @Nullable X509Certificate issuer) {
    try {
      return UntrustedAsn1.parse(
          Reason.OCSP_FORM_FOR_BROWSER,
          "Chromium can't read the OCSP answer",
          "have the CA's responder write its answers as RFC 5019 describes",
          () -> {
            checkResponse(Der.of(der));
            if (signer != null) {
              Optional<String> fault = faultOfSigner(response, signer);
              // The rules on the path name what is wrong with the issuer's own certificate.
              boolean isOfPath =
                  signer.equals(issuer)
                      && (response.namesResponderInBrowsers(signer)
                          || BrowserSyntax.fault(signer, false).isPresent());
              require(isOfPath || fault.isEmpty(), fault.orElse(""));
              require(
                  response.hasAlgorithmForBrowsers(),
                  "RSA-PSS needs one hash throughout, and a salt as long as that hash");
            }
            return Check.passed(Reason.OCSP_FORM_FOR_BROWSER);
          });
    } catch (SxgException e) {
      return e.report().failures().get(0);
    }
  }

  private static void checkResponse(Der response) throws IOException {
    Der body = explicit(Shape.RESPONSE.fieldsOf(response).get(1), Der.SEQUENCE);
    List<Der> basic =
        Shape.BASIC.fieldsOf(Der.of(Shape.RESPONSE_BYTES.fieldsOf(body).get(1).octets()));

    if (basic.get(basic.size() - 1).tag() == Der.CONTEXT_0) {
      explicit(basic.get(basic.size() - 1), Der.SEQUENCE);
    }
    List<Der> data = Shape.DATA.fieldsOf(basic.get(0));
    if (data.get(0).tag() == Der.CONTEXT_0) {
      explicit(data.get(0), Der.INTEGER);
      data = data.subList(1, data.size());
    }
    if (data.get(0).tag() == BY_KEY) {
      explicit(data.get(0), Der.OCTET_STRING);
    }
    checkTime(data.get(1));
    for (Der single : data.get(2).children()) {
      checkSingle(single);
    }
    if (data.size() > 3) {
      checkExtensions(data.get(3));
    }
  }

  private static void checkSingle(Der single) throws IOException {
    List<Der> fields = Shape.SINGLE.fieldsOf(single);
    String hash = Shape.HASH.fieldsOf(Shape.CERT_ID.fieldsOf(fields.get(0)).get(0)).get(0).oid();
    require(CertIds.isKnownHash(hash), "a CertID has the hash " + hash);
    Der status = fields.get(1);
    if (status.tag() == REVOKED) {
      checkRevocation(Shape.REVOCATION.fieldsOf(status));
    } else {
      require(status.octets().length == 0, "a status is not empty");
    }
    checkTime(fields.get(2));
    for (Der optional : fields.subList(3, fields.size())) {
      if (optional.tag() == Der.CONTEXT_0) {
        checkTime(explicit(optional, TIME));
      } else {
        checkExtensions(optional);
      }
    }
  }

  private static void checkRevocation(List<Der> fields) throws IOException {
    checkTime(fields.get(0));
    if (fields.size() > 1) {
      byte[] reason = explicit(fields.get(1), BERTags.ENUMERATED).octets();
      require(
          reason.length == 1
              && reason[0] >= 0
              && reason[0] <= LAST_REVOCATION_REASON
              && reason[0] != UNUSED_REVOCATION_REASON,
          "a revocation has an unknown reason");
    }
  }

  private static void checkExtensions(Der tagged) throws IOException {
    List<Der> extensions = explicit(tagged, Der.SEQUENCE).children();
    require(!extensions.isEmpty(), "a list of extensions is empty");
    for (Der extension : extensions) {
      List<Der> fields = Shape.EXTENSION.fieldsOf(extension);
      if (fields.size() > 2) {
        require(
            Arrays.equals(fields.get(1).encoded(), TRUE),
            "an extension's critical flag is not in DER");
        String oid = fields.get(0).oid();
        require(oid.equals(OcspRules.SCT_LIST), "the extension " + oid + " is critical");
      }
    }
  }

  private static void checkTime(Der time) throws IOException {
    require(time.octets().length == WHOLE_SECONDS_LENGTH, "a time has a fraction of a second");
  }

  private static Der explicit(Der tagged, int tag) throws IOException {
    List<Der> inside = tagged.children();
    require(
        inside.size() == 1 && inside.get(0).tag() == tag,
        "a tagged field holds something else than its one value");
    return inside.get(0);
  }

  private static void require(boolean holds, String otherwise) throws IOException {
    if (!holds) {
      throw new IOException(otherwise);
    }
  }
}
