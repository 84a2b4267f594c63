package dev.sxg.cert;

import dev.sxg.cert.internal.path.CertificateHosts;
import dev.sxg.cert.internal.path.ChainOrder;
import dev.sxg.cert.internal.path.LeafRules;
import dev.sxg.cert.internal.path.TypedHosts;
import dev.sxg.cert.internal.path.ValidationTime;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.Diagnosis;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Says whether a certificate and key are fit for signing, rule by rule. What does not stop this
 * certificate from signing is a warning. Not thread-safe.
 *
 * <pre>{@code
 * Diagnosis diagnosis =
 *     CertificateDoctor.of(chain).host("example.org").key(key::publicKey).examine(now);
 * }</pre>
 */
public final class CertificateDoctor {
  /** The warning that the certificate has 8 days or fewer left. */
  public static final Reason NEAR_EXPIRY =
      Reason.of("doctor.near-expiry", "upkeep", "The certificate outlasts a week of signatures");

  /** A week of signatures, and a day to act. */
  private static final Duration RENEW_BEFORE = Duration.ofDays(8);

  private static final Set<Reason> OUT_OF_DATE =
      Set.of(Reason.OCSP_EXPIRED, Reason.OCSP_NOT_YET_VALID);

  /** Faults that the responder's next answer will have too. */
  private static final Set<Reason> LASTING =
      Set.of(Reason.OCSP_REVOKED, Reason.OCSP_LIFETIME, Reason.OCSP_FORM_FOR_BROWSER);

  private final X509Certificate leaf;
  private final @Nullable CertChain chain;
  private final List<Check> chainChecks;
  private @Nullable String host;
  private @Nullable KeySource key;
  private @Nullable OcspTransport responder;
  private Function<List<String>, List<Check>> advice = hosts -> List.of();

  /** Opens the key that is to sign. */
  @FunctionalInterface
  public interface KeySource {
    /** Returns its public half. An {@link SxgException} becomes part of the diagnosis. */
    PublicKey publicKey() throws IOException;
  }

  private CertificateDoctor(List<X509Certificate> certificates, @Nullable CertChain packed) {
    CertChain whole = packed;
    List<Check> checks = List.of(Check.passed(Reason.CHAIN_MISSING_ISSUER));
    try {
      CertChain ordered = CertChain.of(certificates);
      whole = packed != null ? packed : ordered;
    } catch (SxgException e) {
      checks = e.report().failures();
    }
    this.leaf = packed != null ? packed.leaf() : ChainOrder.leafOf(certificates);
    this.chain = whole;
    this.chainChecks = checks;
  }

  /** Starts on a chain, with or without an OCSP answer. */
  public static CertificateDoctor of(CertChain chain) {
    return new CertificateDoctor(chain.certificates(), chain);
  }

  /**
   * Starts on the content of a file in any form, whose certificates need not even form a chain.
   *
   * @param name what messages call the content
   */
  public static CertificateDoctor parse(byte[] content, String name, Passphrase passphrase)
      throws IOException {
    return CertChain.isWireForm(content)
        ? of(CertChain.parse(content, name, passphrase))
        : new CertificateDoctor(Certificates.parse(content, name, passphrase), null);
  }

  /**
   * Names a host that the certificate must cover.
   *
   * @throws SxgException with {@link Reason#CERT_HOST} if it is not a host
   */
  public CertificateDoctor host(String host) throws SxgException {
    this.host = TypedHosts.normalize(host);
    return this;
  }

  /** Sets the key that must be the certificate's. By default that check is skipped. */
  public CertificateDoctor key(KeySource key) {
    this.key = key;
    return this;
  }

  /** Sets whom to ask if no OCSP answer is stapled. By default nobody is asked. */
  public CertificateDoctor responder(OcspTransport responder) {
    this.responder = responder;
    return this;
  }

  /** Sets further checks of the certificate's hosts, such as a CAA lookup. They only warn. */
  public CertificateDoctor hostAdvice(Function<List<String>, List<Check>> advice) {
    this.advice = advice;
    return this;
  }

  /** Applies every rule as of a time. */
  public Diagnosis examine(Instant now) throws IOException {
    List<Check> binding =
        new ArrayList<>(
            chain != null
                ? chain.checkForSigning(host, now)
                : LeafRules.check(leaf, host, new ValidationTime(now)));
    binding.addAll(chainChecks);
    binding.addAll(checkKey());
    List<Check> advisory = new ArrayList<>();
    Instant end = X509.notAfter(leaf);
    if (end.isAfter(now.plus(RENEW_BEFORE))) {
      advisory.add(Check.passed(NEAR_EXPIRY));
    } else if (!end.isBefore(now)) {
      advisory.add(
          Check.failed(
              NEAR_EXPIRY,
              "the certificate expires at " + end,
              "get the next one, and move to it"));
    }
    List<Check> ocsp = checkOcsp(now);
    // Signing replaces an answer that is out of date, and a responder's trouble may pass.
    boolean isStale =
        ocsp.stream().anyMatch(check -> check.isFailed() && OUT_OF_DATE.contains(check.reason()));
    boolean isOwn = chain != null && chain.ocspBytes() != null && !isStale;
    for (Check check : ocsp) {
      (isOwn || LASTING.contains(check.reason()) ? binding : advisory).add(check);
    }
    advisory.addAll(advice.apply(CertificateHosts.of(leaf)));
    return Diagnosis.of(null, binding, advisory);
  }

  private List<Check> checkKey() throws IOException {
    try {
      return List.of(
          key == null
              ? Check.skipped(Reason.KEY_MISMATCH, "no key was given")
              : LeafRules.checkKey(key.publicKey(), leaf));
    } catch (SxgException e) {
      return e.report().failures();
    }
  }

  private List<Check> checkOcsp(Instant now) throws IOException {
    if (chain != null && chain.ocspBytes() != null) {
      return chain.checkOcsp(now);
    } else if (chain == null || responder == null) {
      return List.of(
          Check.skipped(
              Reason.OCSP_REVOKED, "no answer is stapled, and the responder was not asked"));
    }
    try {
      return Ocsp.staple(chain, responder, () -> now).checkOcsp(now);
    } catch (SxgException e) {
      return e.report().failures();
    }
  }
}
