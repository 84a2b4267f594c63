package dev.sxg.cert;

import dev.sxg.cert.internal.ocsp.OcspRules;
import java.time.Duration;
import java.time.Instant;
import org.bouncycastle.asn1.ocsp.CertStatus;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Extensions;
import org.jspecify.annotations.Nullable;

/** What the development CA puts in an OCSP answer. It is good until a field is changed. */
final class AnswerTerms {
  /** Small, so that an answer lasts nearly as long as a signature made with it. */
  private static final Duration BACKDATING = Duration.ofMinutes(5);

  CertStatus status = new CertStatus();
  Instant thisUpdate;
  Duration lifetime = OcspRules.LIFETIME_LIMIT.minusSeconds(1);
  Instant producedAt;
  boolean producedWithFraction;
  X500Name responder;
  SigningKey key;
  @Nullable Extensions extensions;

  AnswerTerms(DevAuthority ca, Instant now) {
    thisUpdate = now.minus(BACKDATING);
    producedAt = thisUpdate;
    responder = ca.issuerName();
    key = ca.issuerKey();
  }
}
