package dev.sxg.core;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.core.internal.verify.Origins;
import dev.sxg.core.internal.verify.VerifierSettings;
import java.io.IOException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether an exchange comes from the origin of its URL: the signature, the payload, and the
 * certificate's path, host, OCSP answer and SCTs. Build one, and share it, as it caches chains.
 */
public final class Verifier extends ExchangeVerifier<VerifiedExchange> {
  private final VerifierSettings<CertChain> settings;

  private Verifier(VerifierSettings<CertChain> settings) {
    this.settings = settings;
  }

  /** Starts a verifier that trusts these roots and CT logs. */
  public static Builder builder(TrustPolicy trust) {
    return new Builder(trust);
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
    private Profile profile = Profile.BROWSER;
    private InstantSource clock = InstantSource.system();
    private @Nullable ValiditySource withdrawals;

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

    /** Sets whose rules count. The default is {@link Profile#BROWSER}. */
    public Builder profile(Profile profile) {
      this.profile = profile;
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
      this.withdrawals = source;
      return this;
    }

    /** Builds the verifier. */
    public Verifier build() {
      Origins origins = new Origins(trust, chains, profile);
      return new Verifier(
          new VerifierSettings<>(origins, profile, clock, List.copyOf(thirdParties), withdrawals));
    }
  }
}
