package dev.sxg.cert;

import dev.sxg.cert.internal.asn1.StrictDer;
import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import dev.sxg.cert.internal.ocsp.CertIds;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1GeneralizedTime;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.DERGeneralizedTime;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.ocsp.BasicOCSPResponse;
import org.bouncycastle.asn1.ocsp.CertID;
import org.bouncycastle.asn1.ocsp.CertStatus;
import org.bouncycastle.asn1.ocsp.OCSPObjectIdentifiers;
import org.bouncycastle.asn1.ocsp.OCSPRequest;
import org.bouncycastle.asn1.ocsp.OCSPResponse;
import org.bouncycastle.asn1.ocsp.OCSPResponseStatus;
import org.bouncycastle.asn1.ocsp.Request;
import org.bouncycastle.asn1.ocsp.ResponderID;
import org.bouncycastle.asn1.ocsp.ResponseBytes;
import org.bouncycastle.asn1.ocsp.ResponseData;
import org.bouncycastle.asn1.ocsp.RevokedInfo;
import org.bouncycastle.asn1.ocsp.SingleResponse;
import org.bouncycastle.asn1.x509.Extensions;

/** The OCSP answers of a development CA, as of one instant. */
final class DevResponder {
  private static final DateTimeFormatter GENERALIZED_TIME =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final DevAuthority ca;
  private final Instant now;

  DevResponder(DevAuthority ca, Instant now) {
    this.ca = ca;
    this.now = now;
  }

  CertChain stapleGood(CertChain own) throws IOException {
    return staple(own, new AnswerTerms(ca, now));
  }

  CertChain stapleRevoked(CertChain own) throws IOException {
    AnswerTerms terms = new AnswerTerms(ca, now);
    terms.status = revokedAt(terms.thisUpdate);
    return staple(own, terms);
  }

  static CertStatus revokedAt(Instant time) {
    return new CertStatus(new RevokedInfo(time(time, false), null));
  }

  /** Answers "good" for the first certificate of a request, if it is under this CA. */
  byte[] reply(byte[] request) throws IOException {
    Optional<CertID> id =
        UntrustedAsn1.orElse(Optional.empty(), () -> Optional.of(firstId(request)));
    if (id.isEmpty()) {
      return error(OCSPResponseStatus.MALFORMED_REQUEST);
    }
    return CertIds.isUnder(id.get(), ca.issuer())
        ? answer(id.get(), new AnswerTerms(ca, now))
        : error(OCSPResponseStatus.UNAUTHORIZED);
  }

  private CertChain staple(CertChain own, AnswerTerms terms) throws IOException {
    if (!X509.isIssuedBy(own.leaf(), ca.issuer())) {
      throw new SxgException(
          Reason.CERT_UNTRUSTED,
          X509.name(own.leaf()) + " was not issued by this development CA",
          "use the CA that issued it");
    }
    return own.withOcsp(answer(idOf(own.leaf()), terms));
  }

  CertID idOf(X509Certificate leaf) throws IOException {
    try {
      return CertIds.of(leaf, ca.issuer());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has SHA-1", e);
    }
  }

  static byte[] answer(CertID id, AnswerTerms terms) throws IOException {
    ASN1GeneralizedTime start = time(terms.thisUpdate, false);
    ASN1GeneralizedTime end = time(terms.thisUpdate.plus(terms.lifetime), false);
    ResponseData data =
        new ResponseData(
            new ResponderID(terms.responder),
            time(terms.producedAt, terms.producedWithFraction),
            new DERSequence(new SingleResponse(id, terms.status, start, end, terms.extensions)),
            (Extensions) null);
    DERBitString signature = new DERBitString(terms.key.sign(data.getEncoded(ASN1Encoding.DER)));
    byte[] basic =
        new BasicOCSPResponse(data, DevAuthority.ECDSA_SHA256, signature, null)
            .getEncoded(ASN1Encoding.DER);
    return new OCSPResponse(
            new OCSPResponseStatus(OCSPResponseStatus.SUCCESSFUL),
            new ResponseBytes(OCSPObjectIdentifiers.id_pkix_ocsp_basic, new DEROctetString(basic)))
        .getEncoded(ASN1Encoding.DER);
  }

  private static CertID firstId(byte[] request) throws IOException {
    OCSPRequest parsed = OCSPRequest.getInstance(StrictDer.sequence(request).encoded());
    return Request.getInstance(parsed.getTbsRequest().getRequestList().getObjectAt(0)).getReqCert();
  }

  static byte[] error(int status) throws IOException {
    return new OCSPResponse(new OCSPResponseStatus(status), null).getEncoded(ASN1Encoding.DER);
  }

  static ASN1GeneralizedTime time(Instant instant, boolean withFraction) {
    return new DERGeneralizedTime(GENERALIZED_TIME.format(instant) + (withFraction ? ".5Z" : "Z"));
  }
}
