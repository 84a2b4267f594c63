package dev.sxg.core;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.core.internal.rules.RuleSet;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.core.internal.verify.AwaitedChains;
import dev.sxg.core.internal.verify.ChainLoading;
import dev.sxg.core.internal.verify.CrossOriginTrust;
import dev.sxg.core.internal.verify.ValidityOffer;
import dev.sxg.core.internal.verify.VerifierSettings;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether an exchange comes from the origin of its URL: the signature, the payload, and the
 * certificate's path, host, OCSP answer and SCTs. Build one, and share it, as it caches chains.
 *
 * <pre>{@code
 * Verifier verifier = Verifier.builder(trust).chains(fetcher.chains()).build();
 * try (VerifiedExchange page = verifier.open(in, Expect.url("https://example.org/"))) {
 *   page.body().transferTo(out);
 * }
 * }</pre>
 */
public final class Verifier extends ExchangeVerifier<VerifiedExchange> {
  private final VerifierSettings<CertChain> settings;

  private final ChainLoading chains;
  private final Builder options;

  private Verifier(Builder options) {
    this.options = options;
    ChainSource override = options.override;
    this.chains = new ChainLoading(options.chains::load, override == null ? null : override::load);
    RuleSet rules = options.profile.rules;
    this.settings =
        new VerifierSettings<>(
            new CrossOriginTrust(options.trust, chains, rules),
            rules,
            options.clock,
            options.asOfSigning,
            List.copyOf(options.thirdParties),
            options.withdrawals);
  }

  /** Starts a verifier that trusts these roots and CT logs. */
  public static Builder builder(TrustPolicy trust) {
    return new Builder(trust);
  }

  /** Returns a verifier like this one, with a chain source that is made from this one's. */
  public Verifier withChains(UnaryOperator<ChainSource> change) {
    return new Verifier(options.copy().chains(change.apply(options.chains)));
  }

  /**
   * Returns this verifier for code that must not block, with chains from this source in place of
   * its own. Call it at start-up: it loads now what the trust policy would load at first use.
   *
   * @throws SxgException with {@code sct.logs-unavailable} if the list of CT logs cannot be had
   * @throws IllegalStateException if this verifier checks withdrawal or overrides chains, as those
   *     sources block; use {@link #async(Executor)}
   */
  public AsyncVerifier async(AsyncChainSource source) throws SxgException {
    if (options.withdrawals != null || options.override != null) {
      throw new IllegalStateException(
          (options.withdrawals != null ? "checkWithdrawal" : "overrideChains")
              + " has a source that may block; use async(Executor)");
    }
    options.trust.preload(options.clock.instant());
    return new AsyncVerifier(
        () -> {
          AwaitedChains awaited = new AwaitedChains(source::load);
          CrossOriginTrust trust =
              new CrossOriginTrust(options.trust, chains.withSource(awaited), settings.rules());
          return new AsyncVerifier.Setup(settings.withTrust(trust), awaited::run);
        });
  }

  /**
   * Returns this verifier for code that must not block, with its own sources. Each head is checked
   * on the executor, whose threads wait for chains, validity data and CT logs.
   */
  public AsyncVerifier async(Executor blocking) {
    AsyncVerifier.Setup setup =
        new AsyncVerifier.Setup(settings, step -> CompletableFuture.supplyAsync(step, blocking));
    return new AsyncVerifier(() -> setup);
  }

  @Override
  VerifierSettings<?> settings() {
    return settings;
  }

  @Override
  public VerifiedExchange open(Delivery delivery, Expect expect) throws IOException {
    return open(settings, delivery, expect, VerifiedExchange::new);
  }

  /** Sets up a {@link Verifier}. Not thread-safe. */
  public static final class Builder {
    private final TrustPolicy trust;
    private final List<WebUrl> thirdParties = new ArrayList<>();
    private ChainSource chains = ChainSource.offline();
    private @Nullable ChainSource override;
    private boolean asOfSigning;
    private Profile profile = Profile.BROWSER;
    private InstantSource clock = InstantSource.system();
    private ValidityOffer.@Nullable Source withdrawals;

    private Builder(TrustPolicy trust) {
      this.trust = trust;
    }

    /**
     * Sets where chains come from. By default nothing is fetched, and an exchange that does not
     * carry its chain is undetermined.
     */
    public Builder chains(ChainSource chains) {
      this.chains = chains;
      return this;
    }

    /**
     * Takes every chain from this source, in place of {@link #chains} and of a chain that the
     * exchange carries, so that a newer copy's revocation counts. A carried chain must still parse,
     * and a cosigner keeps the one that it carries. The source is also given {@code data:} URLs.
     */
    public Builder overrideChains(ChainSource source) {
      this.override = source;
      return this;
    }

    /** Sets whose rules count. The default is {@link Profile#BROWSER}. */
    public Builder profile(Profile profile) {
      this.profile = profile;
      return this;
    }

    /**
     * Judges each signature as of its own date, for an archive. That does not prove that the
     * content is current or the certificate unrevoked since, and whoever has since got the key can
     * sign under an old date. Reports say so, as a skipped {@code signature.not-current}.
     */
    public Builder asOfSigning() {
      this.asOfSigning = true;
      return this;
    }

    /** Sets the clock, which is the system's by default. */
    public Builder clock(InstantSource clock) {
      this.clock = clock;
      return this;
    }

    /**
     * Also requires a valid signature by a third party: one with a trusted certificate for this
     * host, and a validity URL on it. Call it once for each party.
     */
    public Builder requireSignatureFrom(String host) {
      thirdParties.add(
          WebUrl.parse("https://" + host)
              .filter(url -> url.toString().equals("https://" + url.host() + "/"))
              .orElseThrow(() -> new IllegalArgumentException("not a host name: " + host)));
      return this;
    }

    /**
     * Asks the accepted signature's validity URL whether its version was withdrawn. This is off by
     * default, as it tells the publisher who is reading.
     */
    public Builder checkWithdrawal(ValiditySource source) {
      this.withdrawals = offers(source);
      return this;
    }

    /** Builds the verifier. */
    public Verifier build() {
      return new Verifier(copy());
    }

    private Builder copy() {
      Builder copy = new Builder(trust).chains(chains).profile(profile).clock(clock);
      copy.thirdParties.addAll(thirdParties);
      copy.override = override;
      copy.asOfSigning = asOfSigning;
      copy.withdrawals = withdrawals;
      return copy;
    }
  }
}
