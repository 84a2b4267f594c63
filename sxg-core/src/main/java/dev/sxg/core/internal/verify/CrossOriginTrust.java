package dev.sxg.core.internal.verify;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.InlineChains;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.rules.RuleSet;
import dev.sxg.core.internal.rules.SignatureRules;
import dev.sxg.core.internal.rules.UrlRules;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.core.internal.verify.SignatureValidity.SignerKey;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Section 4, cross-origin trust: whether a signature is the word of the URL's origin. */
public final class CrossOriginTrust extends SignatureTrust<CertChain> {
  private final TrustPolicy trust;
  private final ChainLoading chains;
  private final RuleSet rules;

  public CrossOriginTrust(TrustPolicy trust, ChainLoading chains, RuleSet rules) {
    this.trust = trust;
    this.chains = chains;
    this.rules = rules;
  }

  /** Runs the draft's steps. The signature is valid, which is step 8, if no check failed. */
  @Override
  @Nullable CertChain check(
      SignatureEntry signature, ReceivedHead head, WebUrl url, List<Check> checks) {
    // Step 1: validity-url is on the exchange's origin.
    if (signature.certUrl() != null) {
      checks.add(SignatureRules.checkValidityOrigin(signature, url));
    }
    // Step 2: section 3.5 finds the signature potentially valid, and gives a chain.
    SignerKey key =
        SignatureValidity.check(signature, head, (one, own) -> loadKey(one, head, own), checks);
    // Step 3: the response parses.
    head.report(head.response().form());
    // Step 4: a shared cache may store it.
    head.report(head.response().storable());
    // Step 5: it has no uncached header.
    head.report(head.response().uncachedHeaders());
    CertChain chain = key == null ? null : key.chain();
    if (key == null || chain == null) {
      return null;
    }
    // Steps 6 and 7: the chain is trusted for the host, or else one that is fetched afresh is.
    List<Check> validation = validate(chain, url, head.timeFor(signature, chain));
    if (FailedChecks.any(validation) && !FailedChecks.any(checks) && key.algorithm() != null) {
      CertChain fresh = fetchAfresh(signature, head, chain, checks);
      if (!fresh.equals(chain)) {
        chain = fresh;
        validation = validate(fresh, url, head.timeFor(signature, fresh));
      }
    }
    checks.addAll(validation);
    return chain;
  }

  @Override
  boolean mayWithdraw(SignatureEntry signature, Frame frame, WebUrl url) {
    return signature.validityUrl().origin().equals(url.origin());
  }

  private @Nullable SignerKey loadKey(
      SignatureEntry signature, ReceivedHead head, List<Check> checks) {
    String certUrl = signature.certUrl();
    if (certUrl == null) {
      checks.add(SignatureRules.noCertificate());
      return null;
    }
    checks.add(UrlRules.checkCertUrl(certUrl));
    try {
      CertChain chain = chains.load(signature, head.signatures(), false);
      checks.add(Check.passed(Reason.CHAIN_UNAVAILABLE));
      return SignerKey.of(chain);
    } catch (IOException e) {
      checks.addAll(FailedChecks.of(e, Reason.CHAIN_UNAVAILABLE, "the chain", certUrl));
      checks.add(
          Check.skipped(
              Reason.SIGNATURE_MISMATCH,
              "without a chain, the signature and the certificate cannot be checked"));
      return null;
    }
  }

  /** Steps 7.1 to 7.4: the path and host, the extension, the OCSP answer and the SCTs. */
  private List<Check> validate(CertChain chain, WebUrl url, Instant now) {
    List<Check> checks = new ArrayList<>(trust.check(chain, url.host(), now));
    rules.narrow(checks);
    return checks;
  }

  /**
   * A cached chain may have a stale OCSP answer. Of section 3.5, only the check of the
   * certificate's hash can turn out otherwise with another chain, so that alone is run again.
   */
  private CertChain fetchAfresh(
      SignatureEntry signature, ReceivedHead head, CertChain cached, List<Check> checks) {
    try {
      CertChain fresh = chains.load(signature, head.signatures(), true);
      Check hash = InlineChains.checkHash(fresh, signature.certSha256());
      checks.replaceAll(check -> check.reason().equals(hash.reason()) ? hash : check);
      return fresh;
    } catch (IOException e) {
      checks.add(
          Check.skipped(
              Reason.CHAIN_UNAVAILABLE, "no fresher chain could be had: " + e.getMessage()));
      return cached;
    }
  }
}
