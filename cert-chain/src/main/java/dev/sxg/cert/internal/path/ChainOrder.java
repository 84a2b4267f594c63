package dev.sxg.cert.internal.path;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;

/** Puts the certificates of one chain in order, from the leaf upwards. */
public final class ChainOrder {
  private ChainOrder() {}

  /** Orders distinct certificates, and refuses a stray or a leaf without its issuer. */
  public static List<X509Certificate> of(List<X509Certificate> certificates) throws SxgException {
    List<X509Certificate> rest = new ArrayList<>(certificates);
    List<X509Certificate> ordered = new ArrayList<>(List.of(leafOf(certificates)));
    rest.removeAll(ordered);
    for (int i = 0; i < ordered.size(); i++) {
      for (X509Certificate other : rest) {
        if (X509.seemsIssuedBy(ordered.get(i), other)) {
          ordered.add(other);
        }
      }
      rest.removeAll(ordered);
    }
    if (X509.issuerOfLeaf(ordered).isEmpty()) {
      throw new SxgException(missingIssuer(ordered.get(0)));
    }
    if (!rest.isEmpty()) {
      throw new SxgException(
          Reason.CHAIN_MISSING_ISSUER,
          "%s issued nothing in the chain of %s, which ends at one issued by %s"
              .formatted(
                  X509.name(rest.get(0)),
                  X509.name(ordered.get(0)),
                  X509.issuerName(ordered.get(ordered.size() - 1))),
          "remove it, or add the certificate that links it to the chain");
    }
    return ordered;
  }

  public static Check missingIssuer(X509Certificate leaf) {
    if (X509.isIssuedBy(leaf, leaf)) {
      return Check.failed(
          Reason.CHAIN_MISSING_ISSUER,
          X509.name(leaf) + " is self-signed, so no CA answers for it and browsers refuse it",
          "use a certificate from a CA");
    }
    return Check.failed(
            Reason.CHAIN_MISSING_ISSUER,
            "the issuer of %s is missing: no certificate here is %s and signed it"
                .formatted(X509.name(leaf), X509.issuerName(leaf)),
            "append the issuer's certificate, or use the CA's full-chain file")
        .with("issuer", X509.issuerName(leaf));
  }

  /** Prefers a certificate that issued no other, and among those one that is no CA. */
  public static X509Certificate leafOf(List<X509Certificate> certificates) {
    List<X509Certificate> ends = new ArrayList<>();
    for (X509Certificate candidate : certificates) {
      if (certificates.stream()
          .noneMatch(other -> !other.equals(candidate) && X509.seemsIssuedBy(other, candidate))) {
        if (candidate.getBasicConstraints() < 0) {
          return candidate;
        }
        ends.add(candidate);
      }
    }
    return (ends.isEmpty() ? certificates : ends).get(0);
  }
}
