package dev.sxg.cert.internal.ocsp;

import java.time.Instant;
import org.bouncycastle.asn1.ocsp.CertID;
import org.bouncycastle.asn1.x509.Extensions;
import org.jspecify.annotations.Nullable;

/** What an answer says of one certificate: a SingleResponse. */
public record LeafStatus(
    CertID id,
    boolean isGood,
    @Nullable Instant revokedAt,
    Instant thisUpdate,
    @Nullable Instant nextUpdate,
    @Nullable Extensions extensions) {

  /** Ranks bad news above good. */
  int severity() {
    if (revokedAt != null) {
      return 2;
    }
    return isGood ? 0 : 1;
  }
}
