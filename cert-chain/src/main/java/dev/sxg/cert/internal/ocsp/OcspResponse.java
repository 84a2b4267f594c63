package dev.sxg.cert.internal.ocsp;

import dev.sxg.cert.internal.asn1.StrictDer;
import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.cert.internal.path.Algorithms;
import dev.sxg.cert.internal.path.DistinguishedNames;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1GeneralizedTime;
import org.bouncycastle.asn1.ocsp.BasicOCSPResponse;
import org.bouncycastle.asn1.ocsp.CertStatus;
import org.bouncycastle.asn1.ocsp.OCSPObjectIdentifiers;
import org.bouncycastle.asn1.ocsp.OCSPResponse;
import org.bouncycastle.asn1.ocsp.ResponderID;
import org.bouncycastle.asn1.ocsp.ResponseBytes;
import org.bouncycastle.asn1.ocsp.ResponseData;
import org.bouncycastle.asn1.ocsp.RevokedInfo;
import org.bouncycastle.asn1.ocsp.SingleResponse;
import org.bouncycastle.asn1.x509.Certificate;
import org.bouncycastle.asn1.x509.Extensions;
import org.jspecify.annotations.Nullable;

/** A successful basic OCSP response, parsed but not yet believed. */
public final class OcspResponse {

  static final String FETCH_AGAIN = "fetch a new answer";

  private static final int GOOD_TAG = 0;
  private static final int REVOKED_TAG = 1;
  private static final int CERTIFICATES_FIELD = 3;

  private static final List<String> STATUS_NAMES =
      List.of(
          "successful",
          "malformedRequest",
          "internalError",
          "tryLater",
          "status 4",
          "sigRequired",
          "unauthorized");

  private final ResponseData data;
  private final Instant producedAt;
  private final byte[] signed;
  private final byte[] signature;
  private final Der identifier;
  private final String algorithm;
  private final byte @Nullable [] parameters;
  private final List<LeafStatus> statements = new ArrayList<>();
  private final List<byte[]> carried = new ArrayList<>();

  private OcspResponse(Der basicDer) throws IOException {
    BasicOCSPResponse basic = BasicOCSPResponse.getInstance(basicDer.encoded());
    data = basic.getTbsResponseData();
    if (!data.getVersion().hasValue(0)) {
      throw new IOException("it is not version 1");
    }
    producedAt = instant(data.getProducedAt());
    signed = basicDer.child(0).encoded();
    signature = basic.getSignature().getOctets();
    algorithm = basic.getSignatureAlgorithm().getAlgorithm().getId();
    identifier = basicDer.child(1);
    parameters = Algorithms.parameters(identifier);
    for (ASN1Encodable single : data.getResponses()) {
      statements.add(statement(SingleResponse.getInstance(single)));
    }
    if (basicDer.children().size() > CERTIFICATES_FIELD + 1) {
      throw new IOException("it has a field too many");
    }
    if (basic.getCerts() != null) {

      for (Der certificate : basicDer.child(CERTIFICATES_FIELD).child(0).children()) {
        // One that is of no use to us, such as a version 1 root, may still ride along.
        Certificate.getInstance(certificate.encoded());
        carried.add(certificate.encoded());
      }
    }
  }

  /** Parses an OCSPResponse, and refuses one that holds an error instead of an answer. */
  public static OcspResponse parse(byte[] der) throws SxgException {
    return UntrustedAsn1.parse(
        Reason.OCSP_MALFORMED,
        "the OCSP answer is not a basic response in DER",
        "give the responder's bytes as they came, or " + FETCH_AGAIN,
        () -> {
          if (StrictDer.sequence(der).children().size() > 2) {
            throw new IOException("it has a field too many");
          }
          OCSPResponse response = OCSPResponse.getInstance(der);
          int status = response.getResponseStatus().getIntValue();
          if (status != 0) {
            String name = STATUS_NAMES.get(status);
            throw new SxgException(
                Check.failed(
                        Reason.OCSP_UNSUCCESSFUL,
                        "the OCSP responder said " + name + " instead of answering",
                        "check that the chain has the right issuer, and ask again later")
                    .with("status", name));
          }
          ResponseBytes body = response.getResponseBytes();
          if (body == null
              || !body.getResponseType().equals(OCSPObjectIdentifiers.id_pkix_ocsp_basic)) {
            throw new IOException("it has no body of that type");
          }
          return new OcspResponse(StrictDer.sequence(body.getResponse().getOctets()));
        });
  }

  public Instant producedAt() {
    return producedAt;
  }

  /** Returns what it says of the leaf, never nothing: the worst news first, then the newest. */
  public List<LeafStatus> about(X509Certificate leaf, @Nullable X509Certificate issuer)
      throws SxgException {
    List<LeafStatus> found = new ArrayList<>();
    List<String> serials = new ArrayList<>();
    for (LeafStatus statement : statements) {
      serials.add(statement.id().getSerialNumber().getValue().toString(16));
      if (CertIds.matches(statement.id(), leaf, issuer)) {
        found.add(statement);
      }
    }
    if (found.isEmpty()) {
      String serial = leaf.getSerialNumber().toString(16);
      throw new SxgException(
          Check.failed(
                  Reason.OCSP_OTHER_CERTIFICATE,
                  serials.contains(serial)
                      ? "the OCSP answer is about serial " + serial + " of another issuer"
                      : "the OCSP answer is not about serial " + serial + " but about " + serials,
                  FETCH_AGAIN)
              .with("serial", serial)
              .with("answered", serials));
    }
    // There is mostly one, and comparators are slow to set up.
    if (found.size() > 1) {
      found.sort(
          Comparator.comparingInt(LeafStatus::severity)
              .thenComparing(LeafStatus::thisUpdate)
              .reversed());
    }
    return found;
  }

  /** Returns the certificates in the answer that can be read. */
  List<X509Certificate> certificates() {
    List<X509Certificate> readable = new ArrayList<>();
    for (byte[] der : carried) {
      readable.addAll(UntrustedAsn1.orElse(List.of(), () -> List.of(X509.parse(der, "it"))));
    }
    return readable;
  }

  @Nullable Extensions extensions() {
    return data.getResponseExtensions();
  }

  String algorithm() {
    return algorithm;
  }

  boolean hasAlgorithmForBrowsers() {
    return Algorithms.isForBrowsers(identifier);
  }

  boolean hasStrongAlgorithm() {
    return Algorithms.isStrong(algorithm, parameters);
  }

  boolean namesResponder(X509Certificate candidate) {
    return namesResponder(candidate, DistinguishedNames::match);
  }

  boolean namesResponderInBrowsers(X509Certificate candidate) {
    return namesResponder(candidate, DistinguishedNames::matchInBrowsers);
  }

  private boolean namesResponder(
      X509Certificate candidate, BiPredicate<X500Principal, X500Principal> sameName) {
    ResponderID id = data.getResponderID();
    return UntrustedAsn1.holds(
        () ->
            id.getKeyHash() != null
                ? Arrays.equals(id.getKeyHash(), CertIds.keyHash(candidate))
                : sameName.test(
                    new X500Principal(id.getName().getEncoded()),
                    candidate.getSubjectX500Principal()));
  }

  boolean isSignedBy(X509Certificate candidate) {
    return Algorithms.verifies(candidate.getPublicKey(), algorithm, parameters, signed, signature);
  }

  private static LeafStatus statement(SingleResponse single) throws IOException {
    CertStatus status = single.getCertStatus();
    ASN1GeneralizedTime nextUpdate = single.getNextUpdate();
    return new LeafStatus(
        single.getCertID(),
        status.getTagNo() == GOOD_TAG,
        status.getTagNo() == REVOKED_TAG
            ? instant(RevokedInfo.getInstance(status.getStatus()).getRevocationTime())
            : null,
        instant(single.getThisUpdate()),
        nextUpdate == null ? null : instant(nextUpdate),
        single.getSingleExtensions());
  }

  /** The library's own reading is lenient, and takes a time with no zone as local. */
  private static Instant instant(ASN1GeneralizedTime time) throws IOException {
    String text = time.getTimeString();
    if (!text.matches("[0-9]{14}(\\.[0-9]+)?Z")) {
      throw new IOException("the time " + text + " is not in UTC with seconds");
    }
    int[] pairs = new int[7];
    for (int i = 0; i < pairs.length; i++) {
      pairs[i] = Integer.parseInt(text, 2 * i, 2 * i + 2, 10);
    }

    return LocalDateTime.of(
            pairs[0] * 100 + pairs[1], pairs[2], pairs[3], pairs[4], pairs[5], pairs[6])
        .toInstant(ZoneOffset.UTC);
  }
}
