package dev.sxg.core.internal.verify;

import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.rules.RuleSet;
import dev.sxg.core.internal.rules.SignatureRules;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Goes through the signatures of one exchange, at one instant. */
final class SignatureSelection<P> {
  /** Each signature can cost two fetches, so a stranger's list is cut here. */
  static final int MAX_TRIED = 8;

  private final VerifierSettings<P> settings;
  private final ReceivedHead head;
  private final WebUrl url;

  /** A signature, who it says made it, and whether it passed every check. */
  record Selected<P>(SignatureEntry signature, @Nullable P signer, boolean accepted) {}

  SignatureSelection(VerifierSettings<P> settings, ReceivedHead head, WebUrl url) {
    this.settings = settings;
    this.head = head;
    this.url = url;
  }

  /** Reports on each signature that is tried. Returns the first good one, or else the first. */
  Selected<P> select(List<Check> checks) {
    List<SignatureEntry> signatures = head.signatures();
    boolean browser = settings.rules() == RuleSet.BROWSER;
    int tried = Math.min(signatures.size(), browser ? 1 : MAX_TRIED);
    Selected<P> selected = null;
    for (int i = 0; i < tried; i++) {
      List<Check> own = new ArrayList<>(48);
      P signer = settings.trust().check(signatures.get(i), head, url, own);
      settings.rules().narrow(own);
      boolean accepted = signer != null && !FailedChecks.any(own);
      if (selected == null || (accepted && !selected.accepted())) {
        selected = new Selected<>(signatures.get(i), signer, accepted);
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
    if (browser) {
      SignatureRules.checkLaterMembers(signatures, checks);
    }
    for (WebUrl party : settings.thirdParties()) {
      checks.add(checkThirdParty(party, signatures));
    }
    ValidityOffer.Source withdrawals = settings.withdrawals();
    if (Objects.requireNonNull(selected).accepted() && withdrawals != null) {
      checkWithdrawal(withdrawals, selected.signature().validityUrl().toString(), checks);
    }
    return selected;
  }

  /** Returns whether a signature passes every check as the word of this origin. */
  boolean accepts(SignatureEntry signature, WebUrl origin, List<Check> checks) {
    P signer = settings.trust().check(signature, head, origin, checks);
    settings.rules().narrow(checks);
    return signer != null && !FailedChecks.any(checks);
  }

  /** Section 3.1.1: a third party signs under its own certificate and its own validity URL. */
  private Check checkThirdParty(WebUrl party, List<SignatureEntry> signatures) {
    List<Check> failures = new ArrayList<>();
    for (SignatureEntry signature : signatures.subList(0, Math.min(signatures.size(), MAX_TRIED))) {
      if (signature.validityUrl().host().equals(party.host())) {
        List<Check> own = new ArrayList<>();
        if (accepts(signature, signature.validityUrl(), own)) {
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
      ValidityOffer.Source source, String validityUrl, List<Check> checks) {
    try {
      checks.add(
          source.load(validityUrl).withdrawn()
              ? withdrawn(validityUrl)
              : Check.passed(Reason.VALIDITY_WITHDRAWN));
    } catch (IOException e) {
      checks.addAll(
          FailedChecks.of(e, Reason.VALIDITY_UNAVAILABLE, "the validity data", validityUrl));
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
