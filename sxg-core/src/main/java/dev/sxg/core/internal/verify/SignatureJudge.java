package dev.sxg.core.internal.verify;

import dev.sxg.core.Profile;
import dev.sxg.core.ValidityData;
import dev.sxg.core.ValiditySource;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.rules.SignatureRules;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Section 4: goes through the signatures of one exchange, at one instant. */
final class SignatureJudge<P> {
  /** Each signature can cost two fetches, so a stranger's list is cut here. */
  static final int MAX_TRIED = 8;

  private final VerifierSettings<P> settings;
  private final Frame frame;
  private final WebUrl url;
  private final Instant now;

  /** A signature that passed every check, and who made it. */
  record Accepted<P>(SignatureEntry signature, P signer) {}

  SignatureJudge(VerifierSettings<P> settings, Frame frame, WebUrl url, Instant now) {
    this.settings = settings;
    this.frame = frame;
    this.url = url;
    this.now = now;
  }

  /** Reports on each signature that the profile tries, and returns the first good one. */
  @Nullable Accepted<P> judge(List<SignatureEntry> signatures, List<Check> checks) {
    boolean browser = settings.profile() == Profile.BROWSER;
    int tried = Math.min(signatures.size(), browser ? 1 : MAX_TRIED);
    Accepted<P> accepted = null;
    for (int i = 0; i < tried; i++) {
      List<Check> own = new ArrayList<>(48);
      P signer = check(signatures.get(i), url, own);
      if (accepted == null && signer != null) {
        accepted = new Accepted<>(signatures.get(i), signer);
      }
      for (Check check : own) {
        checks.add(signatures.size() == 1 ? check : check.forSignature(i + 1));
      }
    }
    if (tried < signatures.size()) {
      checks.add(
          Check.skipped(
              Reason.SIGNATURE_NOT_TRIED,
              (browser
                      ? "browsers try only the first"
                      : "only the first " + MAX_TRIED + " are tried")
                  + " of "
                  + signatures.size()
                  + " signatures"));
    }
    // Chromium parses every member, and wants a cert-url in each.
    if (browser && signatures.stream().skip(1).anyMatch(signature -> signature.certUrl() == null)) {
      checks.add(Origins.noCertificate());
    }
    for (WebUrl party : settings.thirdParties()) {
      checks.add(checkThirdParty(party, signatures));
    }
    ValiditySource withdrawals = settings.withdrawals();
    if (accepted != null && withdrawals != null) {
      checkWithdrawal(withdrawals, accepted.signature().validityUrl().toString(), checks);
    }
    return accepted;
  }

  /** Returns who made a signature, if it passes every check as the word of this origin. */
  @Nullable P check(SignatureEntry signature, WebUrl origin, List<Check> checks) {
    SignatureRules.checkTerms(signature, now, checks);
    P signer = settings.authority().check(signature, frame, origin, now, checks);
    return Failures.any(checks) ? null : signer;
  }

  /** Section 3.1.1: a third party signs under its own certificate and its own validity URL. */
  private Check checkThirdParty(WebUrl party, List<SignatureEntry> signatures) {
    List<Check> failures = new ArrayList<>();
    for (SignatureEntry signature : signatures.subList(0, Math.min(signatures.size(), MAX_TRIED))) {
      if (signature.validityUrl().host().equals(party.host())) {
        List<Check> own = new ArrayList<>();
        if (check(signature, signature.validityUrl(), own) != null) {
          return Check.passed(Reason.SIGNATURE_THIRD_PARTY).with("host", party.host());
        }
        own.stream().filter(Check::isFailed).forEach(failures::add);
      }
    }
    if (!failures.isEmpty()
        && failures.stream().noneMatch(check -> check.reason().isConclusive())) {
      return failures.get(0).with("host", party.host());
    }
    String found =
        failures.isEmpty()
            ? "is missing"
            : "fails: " + failures.stream().map(Check::reason).distinct().toList();
    return Check.failed(
            Reason.SIGNATURE_THIRD_PARTY,
            "a signature by " + party.host() + " is required, and " + found,
            "ask that party to sign this version")
        .with("host", party.host());
  }

  private static void checkWithdrawal(
      ValiditySource source, String validityUrl, List<Check> checks) {
    try {
      ValidityData data = source.load(validityUrl);
      checks.add(
          data.isWithdrawn() ? withdrawn(validityUrl) : Check.passed(Reason.VALIDITY_WITHDRAWN));
    } catch (IOException e) {
      checks.addAll(Failures.of(e, Reason.VALIDITY_UNAVAILABLE, "the validity data", validityUrl));
    }
  }

  static Check withdrawn(String validityUrl) {
    return Check.failed(
            Reason.VALIDITY_WITHDRAWN,
            "this version has been withdrawn",
            "stop using it, and fetch the new one from the origin")
        .with("validity-url", validityUrl);
  }
}
