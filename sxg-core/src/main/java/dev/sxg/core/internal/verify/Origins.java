package dev.sxg.core.internal.verify;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.cert.internal.crypto.SignatureCheck;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.cert.internal.support.BoundedCache;
import dev.sxg.core.ChainSource;
import dev.sxg.core.Profile;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.rules.Profiles;
import dev.sxg.core.internal.rules.SignatureRules;
import dev.sxg.core.internal.url.DataUrl;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Section 4: trusts a signature whose certificate may speak for the URL's host. */
public final class Origins implements Authority<CertChain> {
  private final TrustPolicy trust;
  private final ChainSource chains;
  private final Profile profile;
  private final BoundedCache<String, CertChain> inlineChains = new BoundedCache<>();
  private final BoundedCache<String, SignatureCheck> keys = new BoundedCache<>();

  /** One try with one chain. {@code curable} says that only step 7 failed. */
  private record Attempt(CertChain chain, List<Check> checks, boolean curable) {}

  public Origins(TrustPolicy trust, ChainSource chains, Profile profile) {
    this.trust = trust;
    this.chains = chains;
    this.profile = profile;
  }

  /** Says that a signature with a bare key cannot stand for an origin. */
  static Check noCertificate() {
    return Check.failed(
        Reason.SIGNATURE_NO_CERTIFICATE,
        "an Ed25519 signature proves a key, not an origin, and browsers refuse it",
        "verify under the draft profile with that key pinned");
  }

  @Override
  public @Nullable CertChain check(
      SignatureEntry signature, Frame frame, WebUrl url, Instant now, List<Check> checks) {
    String certUrl = signature.certUrl();
    if (certUrl == null) {
      checks.add(noCertificate());
      return null;
    }
    checks.add(SignatureRules.checkValidityOrigin(signature, url));
    Attempt attempt;
    try {
      attempt = attempt(load(certUrl, false), signature, frame, url, now);
    } catch (IOException e) {
      checks.addAll(Failures.of(e, Reason.CHAIN_UNAVAILABLE, "the chain", certUrl));
      checks.add(
          Check.skipped(
              Reason.SIGNATURE_MISMATCH,
              "without a chain, the signature and the certificate cannot be checked"));
      return null;
    }
    // Step 7: a cached chain may have a stale OCSP answer, so fetch it afresh, once.
    if (attempt.curable() && !Failures.any(checks)) {
      try {
        CertChain fresh = load(certUrl, true);
        attempt =
            fresh.equals(attempt.chain()) ? attempt : attempt(fresh, signature, frame, url, now);
      } catch (IOException e) {
        checks.add(
            Check.skipped(
                Reason.CHAIN_UNAVAILABLE, "no fresher chain could be had: " + e.getMessage()));
      }
    }
    checks.addAll(attempt.checks());
    return attempt.chain();
  }

  @Override
  public boolean mayWithdraw(SignatureEntry signature, Frame frame, WebUrl url) {
    return signature.validityUrl().origin().equals(url.origin());
  }

  private CertChain load(String certUrl, boolean forceFetch) throws IOException {
    if (!DataUrl.isData(certUrl)) {
      return chains.load(WebUrl.parse(certUrl).orElseThrow().toString(), forceFetch);
    }
    CertChain known = inlineChains.get(certUrl);
    return known != null ? known : inlineChains.put(certUrl, InlineChains.load(certUrl));
  }

  private Attempt attempt(
      CertChain chain, SignatureEntry signature, Frame frame, WebUrl url, Instant now) {
    List<Check> checks = new ArrayList<>(40);
    checks.add(Check.passed(Reason.CHAIN_UNAVAILABLE));
    checks.add(checkHash(chain, signature.certSha256()));
    SignatureCheck key = key(chain);
    if (key != null) {
      checks.add(Authority.checkSignature(key, signature, frame));
    } else {
      // The trust policy refuses this key type.
      checks.add(Check.skipped(Reason.SIGNATURE_MISMATCH, "the certificate's key is not on P-256"));
    }
    boolean signed = key != null && !Failures.any(checks);
    checks.addAll(trust.check(chain, url.host(), now));
    Profiles.narrow(profile, checks);
    return new Attempt(chain, checks, signed && Failures.any(checks));
  }

  private @Nullable SignatureCheck key(CertChain chain) {
    SignatureCheck known = keys.get(chain.name());
    if (known != null || !Signatures.isP256(chain.leaf().getPublicKey())) {
      return known;
    }
    return keys.put(chain.name(), Signatures.checker(chain.leaf().getPublicKey()));
  }

  /** Section 3.5, step 6. */
  static Check checkHash(CertChain chain, byte @Nullable [] signed) {
    if (Arrays.equals(signed, chain.leafSha256())) {
      return Check.passed(Reason.SIGNATURE_CERT_SHA256);
    }
    return Check.failed(
            Reason.SIGNATURE_CERT_SHA256,
            "the exchange was signed under another certificate than this chain's",
            "use the chain that it was signed with, and give each certificate its own URL")
        .with("signed", signed == null ? "" : HexFormat.of().formatHex(signed))
        .with("chain", HexFormat.of().formatHex(chain.leafSha256()));
  }
}
