package dev.sxg.cert;

import static dev.sxg.cert.Party.day;

import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateHolder;
import org.bouncycastle.cert.ocsp.BasicOCSPRespBuilder;
import org.bouncycastle.cert.ocsp.CertificateID;
import org.bouncycastle.cert.ocsp.CertificateStatus;
import org.bouncycastle.cert.ocsp.OCSPRespBuilder;
import org.bouncycastle.cert.ocsp.RespID;
import org.bouncycastle.operator.jcajce.JcaDigestCalculatorProviderBuilder;
import org.jspecify.annotations.Nullable;

/** An OCSP answer that is good until a test sets a field otherwise. */
final class Answer {
  Party issuer;
  BigInteger serial;
  Party named;
  Party signer;
  boolean namedByKey;
  String algorithm = "SHA256";
  AlgorithmIdentifier hash = CertificateID.HASH_SHA1;
  @Nullable CertificateStatus status = CertificateStatus.GOOD;
  Instant producedAt = day(-1);
  Instant thisUpdate = day(-1);
  @Nullable Instant nextUpdate = day(3);
  @Nullable Extension singleExtension;
  @Nullable Extension responseExtension;
  final List<Party> carried = new ArrayList<>();
  final List<Answer> before = new ArrayList<>();

  Answer(Party leaf, Party issuer) {
    this.issuer = issuer;
    this.serial = leaf.certificate().getSerialNumber();
    this.named = issuer;
    this.signer = issuer;
  }

  void delegateTo(Party responder) {
    named = responder;
    signer = responder;
    carried.add(responder);
  }

  byte[] encoded() {
    try {
      var digests = new JcaDigestCalculatorProviderBuilder().build();
      var key = holder(named).getSubjectPublicKeyInfo();
      var builder =
          namedByKey
              ? new BasicOCSPRespBuilder(key, digests.get(RespID.HASH_SHA1))
              : new BasicOCSPRespBuilder(new RespID(named.name()));
      List<Answer> singles = new ArrayList<>(before);
      singles.add(this);
      for (Answer single : singles) {
        builder.addResponse(
            new CertificateID(digests.get(single.hash), holder(single.issuer), single.serial),
            single.status,
            Date.from(single.thisUpdate),
            single.nextUpdate == null ? null : Date.from(single.nextUpdate),
            single.singleExtension == null ? null : new Extensions(single.singleExtension));
      }
      if (responseExtension != null) {
        builder.setResponseExtensions(new Extensions(responseExtension));
      }
      var certificates = new X509CertificateHolder[carried.size()];
      for (int i = 0; i < certificates.length; i++) {
        certificates[i] = holder(carried.get(i));
      }
      var basic =
          builder.build(
              Party.signer(signer.keys(), algorithm), certificates, Date.from(producedAt));
      return new OCSPRespBuilder().build(OCSPRespBuilder.SUCCESSFUL, basic).getEncoded();
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  private static X509CertificateHolder holder(Party party) throws Exception {
    return new JcaX509CertificateHolder(party.certificate());
  }
}
