package dev.sxg.core.internal.verify;

import dev.sxg.core.internal.rules.RuleSet;
import dev.sxg.core.internal.url.WebUrl;
import java.time.InstantSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a verifier was built with.
 *
 * @param thirdParties origins that must each have signed too
 * @param withdrawals where to ask whether a version was withdrawn, or null not to ask
 */
public record VerifierSettings<P>(
    SignatureTrust<P> trust,
    RuleSet rules,
    InstantSource clock,
    boolean asOfSigning,
    List<WebUrl> thirdParties,
    ValidityOffer.@Nullable Source withdrawals) {

  public VerifierSettings<P> withTrust(SignatureTrust<P> other) {
    return new VerifierSettings<>(other, rules, clock, asOfSigning, thirdParties, withdrawals);
  }
}
