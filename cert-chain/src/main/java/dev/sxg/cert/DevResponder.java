package dev.sxg.cert;

import dev.sxg.cert.internal.asn1.StrictDer;
import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import dev.sxg.cert.internal.ocsp.CertIds;
import dev.sxg.cert.internal.ocsp.OcspRules;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.time.Duration;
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
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Extensions;

/** The OCSP answers of a development CA, as of one instant. */
final class DevResponder {
  /** Small, so that an answer lasts nearly as long as a signature made with it. */
  private static final Duration BACKDATING = Duration.ofMinutes(5);

  private static final DateTimeFormatter GENERALIZED_TIME =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final DevAuthority ca;
  private final Instant now;

  DevResponder(DevAuthority ca, Instant now) {
    this.ca = ca;
    this.now = now;
  }

  CertChain stapleGood(CertChain own) throws IOException {
    return staple(own, new CertStatus());
  }

  CertChain stapleRevoked(CertChain own) throws IOException {
    return staple(own, new CertStatus(new RevokedInfo(time(now.minus(BACKDATING)), null)));
  }

  /** Answers "good" for the first certificate of a request, if it is under this CA. */
  byte[] reply(byte[] request) throws IOException {
    Optional<CertID> id =
        UntrustedAsn1.orElse(Optional.empty(), () -> Optional.of(firstId(request)));
    if (id.isEmpty()) {
      return error(OCSPResponseStatus.MALFORMED_REQUEST);
    }
    return CertIds.isUnder(id.get(), ca.issuer())
        ? answer(id.get(), new CertStatus())
        : error(OCSPResponseStatus.UNAUTHORIZED);
  }

  private CertChain staple(CertChain own, CertStatus status) throws IOException {
    if (!X509.isIssuedBy(own.leaf(), ca.issuer())) {
      throw new SxgException(
          Reason.CERT_UNTRUSTED,
          X509.name(own.leaf()) + " was not issued by this development CA",
          "use the CA that issued it");
    }
    try {
      return own.withOcsp(answer(CertIds.of(own.leaf(), ca.issuer()), status));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has SHA-1", e);
    }
  }

  private byte[] answer(CertID id, CertStatus status) throws IOException {
    Instant start = now.minus(BACKDATING);
    Instant end = start.plus(OcspRules.LIFETIME_LIMIT).minusSeconds(1);
    ResponseData data =
        new ResponseData(
            new ResponderID(
                X500Name.getInstance(ca.issuer().getSubjectX500Principal().getEncoded())),
            time(start),
            new DERSequence(
                new SingleResponse(id, status, time(start), time(end), (Extensions) null)),
            (Extensions) null);
    DERBitString signature =
        new DERBitString(ca.issuerKey().sign(data.getEncoded(ASN1Encoding.DER)));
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

  private static byte[] error(int status) throws IOException {
    return new OCSPResponse(new OCSPResponseStatus(status), null).getEncoded(ASN1Encoding.DER);
  }

  private static ASN1GeneralizedTime time(Instant instant) {
    return new DERGeneralizedTime(GENERALIZED_TIME.format(instant));
  }
}
