package dev.sxg.cli.verify;

import dev.sxg.cert.TrustPolicy;
import dev.sxg.core.ExchangeVerifier;
import dev.sxg.core.Expect;
import dev.sxg.core.KeyVerifier;
import dev.sxg.core.ProvenExchange;
import dev.sxg.core.ValiditySource;
import dev.sxg.core.Verifier;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.security.PublicKey;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Picks the verifier for an exchange, loading no more than its head calls for. Thread-safe. */
public final class Judge {
  final Chains chains;
  final Trust trust;

  private final List<String> signers;
  private final @Nullable ValiditySource withdrawals;
  private @Nullable ExchangeVerifier<?> complete;

  Judge(Trust trust, Chains chains, List<String> signers, @Nullable ValiditySource withdrawals) {
    this.trust = trust;
    this.chains = chains;
    this.signers = signers;
    this.withdrawals = withdrawals;
  }

  /**
   * Verifies a head, and returns the exchange with its payload still to be read.
   *
   * @throws SxgException with the report, unless the verdict so far is valid
   */
  public ProvenExchange open(InputStream in, Expect expect) throws IOException {
    byte[] head = Frame.read(in).toBytes();
    requireSoundOptions();
    return verifier(head).open(rejoin(head, in), expect);
  }

  static InputStream rejoin(byte[] head, InputStream rest) {
    return new SequenceInputStream(new ByteArrayInputStream(head), rest);
  }

  void requireSoundOptions() throws SxgException {
    SxgException.throwIfFailed(trust.faults);
  }

  /** Fetches a CT list only for a head whose chain leads to a trusted root. */
  ExchangeVerifier<?> verifier(byte[] head) {
    if (trust.keys.isEmpty() && trust.policies.lacksLogs()) {
      Verifier partial = builder(trust.policies.withoutLogs()).build();
      if (!wantsLogs(partial.verify(head, Expect.anyUrl()))) {
        return partial;
      }
    }
    return verifier();
  }

  synchronized ExchangeVerifier<?> verifier() {
    if (complete == null) {
      complete = trust.keys.isEmpty() ? forCertificates() : forKeys();
    }
    return complete;
  }

  /** Adds the faults of the options, and drops the want of logs that would have changed nothing. */
  Report amend(Report report) {
    Set<OptionalInt> untrusted = signaturesFailing(report, Reason.CERT_UNTRUSTED);
    List<Check> checks = new ArrayList<>();
    for (Check check : report.checks()) {
      boolean moot =
          check.reason().equals(Reason.SCT_LOGS_UNAVAILABLE)
              && untrusted.contains(check.signature());
      checks.add(moot ? skippedTransparency(check.signature()) : check);
    }
    for (Check fault : trust.faults) {
      if (!report.failed(fault.reason()) || report.isValid()) {
        checks.add(fault);
      }
    }
    return Report.of(report.url().orElse(null), checks);
  }

  private static Check skippedTransparency(OptionalInt signature) {
    Check check = Check.skipped(Reason.SCT_POLICY, "the certificate has no trusted path");
    return signature.isPresent() ? check.forSignature(signature.getAsInt()) : check;
  }

  private static boolean wantsLogs(Report report) {
    return !signaturesFailing(report, Reason.CERT_UNTRUSTED)
        .containsAll(signaturesFailing(report, Reason.SCT_LOGS_UNAVAILABLE));
  }

  private static Set<OptionalInt> signaturesFailing(Report report, Reason reason) {
    return report.failures().stream()
        .filter(check -> check.reason().equals(reason))
        .map(Check::signature)
        .collect(Collectors.toSet());
  }

  private Verifier forCertificates() {
    Verifier.Builder builder = builder(trust.policies.complete());
    return (withdrawals == null ? builder : builder.checkWithdrawal(withdrawals)).build();
  }

  private KeyVerifier forKeys() {
    KeyVerifier.Builder builder =
        KeyVerifier.builder(trust.keys.toArray(new PublicKey[0]))
            .clock(InstantSource.fixed(trust.now));
    return (withdrawals == null ? builder : builder.checkWithdrawal(withdrawals)).build();
  }

  private Verifier.Builder builder(TrustPolicy policy) {
    Verifier.Builder builder =
        Verifier.builder(policy)
            .chains(chains)
            .profile(trust.profile)
            .clock(InstantSource.fixed(trust.now));
    signers.forEach(builder::requireSignatureFrom);
    return builder;
  }
}
