package dev.sxg.cert;

import dev.sxg.cert.internal.path.LeafRules;
import java.time.Duration;
import java.time.Instant;
import java.util.function.UnaryOperator;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.jspecify.annotations.Nullable;

/** What the development CA puts in a leaf. It is fit until a field is changed. */
final class LeafTerms {
  private static final Duration BACKDATING = Duration.ofDays(2);

  final Instant loggedAt;
  Instant notBefore;
  Duration lifetime = LeafRules.LONGEST_LIFETIME;
  boolean startsWithFraction;
  int keyUsage = KeyUsage.digitalSignature;
  @Nullable ASN1Encodable canSignExchanges = DERNull.INSTANCE;
  UnaryOperator<X500Name> issuerSpelling = UnaryOperator.identity();
  int embeddedScts = DevAuthority.LOGS;
  UnaryOperator<byte[]> sctList = UnaryOperator.identity();

  LeafTerms(Instant now) {
    loggedAt = now.minus(BACKDATING);
    notBefore = loggedAt;
  }

  /** RFC 5280 counts the last second too. */
  Instant notAfter() {
    return notBefore.plus(lifetime).minusSeconds(1);
  }
}
