package dev.sxg.cert;

import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import dev.sxg.cert.internal.ocsp.CertIds;
import dev.sxg.cert.internal.path.ChainOrder;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.cert.internal.support.FileFailures;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.ocsp.OCSPRequest;
import org.bouncycastle.asn1.ocsp.Request;
import org.bouncycastle.asn1.ocsp.TBSRequest;
import org.bouncycastle.asn1.x509.AccessDescription;
import org.bouncycastle.asn1.x509.AuthorityInformationAccess;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.asn1.x509.GeneralName;
import org.jspecify.annotations.Nullable;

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
    CertChain stapled = withNewAnswer(chain, transport);
    requireAcceptable(stapled, chain, clock.instant());
    return stapled;
  }

  /**
   * Returns the chain with the best answer that can be had, by the rule that a {@link
   * CertificateKeeper} follows. It takes the newer good answer of two copies, and asks the
   * responder only once that answer is half spent. If the responder fails, it keeps an answer that
   * still holds.
   *
   * @param held an earlier copy, such as the published one; it is ignored if its leaf is another
   * @param warn told when a half-spent answer is kept
   * @throws SxgException if no answer holds, or the CA says in any that the certificate is revoked
   */
  public static CertChain freshest(
      CertChain given,
      @Nullable CertChain held,
      OcspTransport responder,
      InstantSource clock,
      Consumer<String> warn)
      throws IOException {
    Instant now = clock.instant();
    KeptChain best = KeptChain.judge(given, now);
    if (held != null && held.leaf().equals(given.leaf())) {
      best = best.withBetterAnswer(KeptChain.judge(held, now), now);
    }
    if (!now.isBefore(best.due(now))) {
      try {
        best = askAgain(best, responder, clock);
      } catch (SxgException e) {
        if (best.chain().checkOcsp(now).stream().anyMatch(Check::isFailed)) {
          throw given.ocsp().isEmpty() ? e : withFaults(given.checkOcsp(now), e);
        }
        warn.accept(
            "keeping the OCSP answer that holds until "
                + best.chain().ocsp().orElseThrow().nextUpdate()
                + ": "
                + FileFailures.cause(e));
      }
    }
    if (best.revoked()) {
      throw new SxgException(best.fault(now));
    }
    return best.chain();
  }

  /** Returns a good answer or the CA's revocation. Any other reply is junk, and is refused. */
  static KeptChain askAgain(KeptChain held, OcspTransport responder, InstantSource clock)
      throws IOException {
    CertChain stapled = withNewAnswer(held.chain(), responder);
    Instant now = clock.instant();
    KeptChain offered = KeptChain.judge(stapled, now);
    if (!offered.revoked()) {
      requireAcceptable(stapled, held.chain(), now);
    }
    return offered;
  }

  /** Names what is wrong with the answer in hand, as well as why there is no other. */
  private static SxgException withFaults(List<Check> held, SxgException asking) {
    List<Check> all = new ArrayList<>(held);
    Report inHand = Report.of(null, held);
    // The responder's own habits are at fault then, so reaching it would cure nothing.
    boolean isHabit =
        inHand.failed(Reason.OCSP_LIFETIME) || inHand.failed(Reason.OCSP_FORM_FOR_BROWSER);
    if (!isHabit || !asking.reason().equals(Reason.OCSP_UNAVAILABLE)) {
      all.addAll(asking.report().failures());
    }
    return new SxgException(Report.of(null, all));
  }

  private static CertChain withNewAnswer(CertChain chain, OcspTransport transport)
      throws IOException {
    X509Certificate leaf = chain.leaf();
    X509Certificate issuer =
        X509.issuerOfLeaf(chain.certificates())
            .orElseThrow(() -> new SxgException(ChainOrder.missingIssuer(leaf)));
    return chain.withOcsp(ask(transport, leaf, request(leaf, issuer)));
  }

  private static void requireAcceptable(CertChain stapled, CertChain chain, Instant now)
      throws SxgException {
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
  }

  /** A broken answer must not block its own repair, nor an old answer undo a revocation. */
  private static boolean isWorthKeeping(List<Check> checks) {
    List<Reason> faults = checks.stream().filter(Check::isFailed).map(Check::reason).toList();
    return faults.isEmpty()
        || (faults.contains(Reason.OCSP_REVOKED)
            && faults.stream()
                .allMatch(fault -> fault.isBrowserOnly() || fault.equals(Reason.OCSP_REVOKED)));
  }

  private static byte[] request(X509Certificate leaf, X509Certificate issuer) throws SxgException {
    return UntrustedAsn1.parse(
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

        problem = "the OCSP responder " + url + " could not be asked: " + FileFailures.cause(e);
      }
    }
    throw new SxgException(
        Reason.OCSP_UNAVAILABLE, problem, "get an answer from the CA, and put it in the chain");
  }

  private static List<String> responders(X509Certificate leaf) {
    return UntrustedAsn1.orElse(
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
