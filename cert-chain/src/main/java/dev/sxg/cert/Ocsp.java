package dev.sxg.cert;

import dev.sxg.cert.internal.asn1.Guard;
import dev.sxg.cert.internal.ocsp.CertIds;
import dev.sxg.cert.internal.path.ChainOrder;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.ocsp.OCSPRequest;
import org.bouncycastle.asn1.ocsp.Request;
import org.bouncycastle.asn1.ocsp.TBSRequest;
import org.bouncycastle.asn1.x509.AccessDescription;
import org.bouncycastle.asn1.x509.AuthorityInformationAccess;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.asn1.x509.GeneralName;

/** Keeps the OCSP answer of a chain fresh. */
public final class Ocsp {
  private static final int MAX_RESPONDERS = 3;

  private Ocsp() {}

  /**
   * Asks the leaf's responder, and returns the chain with an answer that passes every rule. If the
   * leaf lists several responders, the first three are tried until one can be reached.
   *
   * @throws SxgException with {@link Reason#OCSP_UNAVAILABLE} if no responder is listed or reached,
   *     or the answer is older than the good one held; otherwise with the answer's faults
   */
  public static CertChain staple(CertChain chain, OcspTransport transport, InstantSource clock)
      throws IOException {
    X509Certificate leaf = chain.leaf();
    X509Certificate issuer =
        X509.issuerOfLeaf(chain.certificates())
            .orElseThrow(() -> new SxgException(ChainOrder.missingIssuer(leaf)));
    CertChain stapled = chain.withOcsp(ask(transport, leaf, request(leaf, issuer)));
    Instant now = clock.instant();
    SxgException.throwIfFailed(stapled.checkOcsp(now));
    Instant offered = stapled.ocsp().orElseThrow().thisUpdate();
    Instant held = chain.ocsp().map(OcspAnswer::thisUpdate).orElse(Instant.MIN);
    if (offered.isBefore(held) && isWorthKeeping(chain.checkOcsp(now))) {
      throw new SxgException(
          Check.failed(
                  Reason.OCSP_UNAVAILABLE,
                  "the responder's answer of " + offered + " is older than the one of " + held,
                  "keep the answer that you have, and ask again later")
              .with("offered", offered)
              .with("held", held));
    }
    return stapled;
  }

  /** A broken answer must not block its own repair, nor an old answer undo a revocation. */
  private static boolean isWorthKeeping(List<Check> checks) {
    return checks.stream()
        .allMatch(check -> !check.isFailed() || check.reason().equals(Reason.OCSP_REVOKED));
  }

  private static byte[] request(X509Certificate leaf, X509Certificate issuer) throws SxgException {
    return Guard.parse(
        Reason.CERT_UNREADABLE,
        "the issuer's key can't be read",
        "use the CA's own chain",
        () -> {
          DERSequence requests = new DERSequence(new Request(CertIds.of(leaf, issuer), null));
          return new OCSPRequest(new TBSRequest(null, requests, (Extensions) null), null)
              .getEncoded();
        });
  }

  private static byte[] ask(OcspTransport transport, X509Certificate leaf, byte[] request)
      throws IOException {
    String problem = "the certificate names no OCSP responder";
    for (String url : responders(leaf)) {
      try {
        return transport.send(url, request.clone());
      } catch (IOException e) {
        if (Thread.currentThread().isInterrupted()) {
          throw e;
        }
        String cause =
            e instanceof SxgException refusal
                ? refusal.report().failures().get(0).message()
                : Objects.requireNonNullElse(e.getMessage(), e.getClass().getSimpleName());
        problem = "the OCSP responder " + url + " could not be asked: " + cause;
      }
    }
    throw new SxgException(
        Reason.OCSP_UNAVAILABLE, problem, "get an answer from the CA, and give it with --ocsp");
  }

  private static List<String> responders(X509Certificate leaf) {
    return Guard.orElse(
        List.of(),
        () -> {
          byte[] value = X509.extension(leaf, Extension.authorityInfoAccess.getId()).encoded();
          List<String> urls = new ArrayList<>();
          for (var access : AuthorityInformationAccess.getInstance(value).getAccessDescriptions()) {
            String url = access.getAccessLocation().getName().toString();
            if (access.getAccessMethod().equals(AccessDescription.id_ad_ocsp)
                && access.getAccessLocation().getTagNo() == GeneralName.uniformResourceIdentifier
                && url.matches("(?i)https?://.+")
                && urls.size() < MAX_RESPONDERS) {
              urls.add(url);
            }
          }
          return urls;
        });
  }
}
