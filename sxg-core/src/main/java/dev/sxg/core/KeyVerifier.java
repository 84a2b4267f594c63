package dev.sxg.core;

import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.core.internal.verify.PinnedKeyTrust;
import dev.sxg.core.internal.verify.ValidityOffer;
import dev.sxg.core.internal.verify.VerifierSettings;
import java.io.IOException;
import java.security.PublicKey;
import java.time.InstantSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a pinned Ed25519 key signed an exchange, under {@link Profile#DRAFT}. That proves
 * the key and not an origin, so the result is of another type than a {@link Verifier}'s.
 */
public final class KeyVerifier extends ExchangeVerifier<KeySignedExchange> {
  private final VerifierSettings<PublicKey> settings;

  private KeyVerifier(VerifierSettings<PublicKey> settings) {
    this.settings = settings;
  }

  /**
   * Starts a verifier that trusts any one of these keys.
   *
   * @throws IllegalArgumentException if there is none, or one is not Ed25519
   */
  public static Builder builder(PublicKey... keys) {
    List<PublicKey> pinned = List.of(keys);
    if (pinned.isEmpty() || !pinned.stream().allMatch(Signatures::isEd25519)) {
      throw new IllegalArgumentException("pin at least one key, and only Ed25519 keys");
    }
    return new Builder(pinned);
  }

  @Override
  VerifierSettings<?> settings() {
    return settings;
  }

  @Override
  public KeySignedExchange open(Delivery delivery, Expect expect) throws IOException {
    return open(settings, delivery, expect, KeySignedExchange::new);
  }

  /** Sets up a {@link KeyVerifier}. Not thread-safe. */
  public static final class Builder {
    private final List<PublicKey> keys;
    private boolean asOfSigning;
    private Profile profile = Profile.DRAFT;
    private InstantSource clock = InstantSource.system();
    private ValidityOffer.@Nullable Source withdrawals;

    private Builder(List<PublicKey> keys) {
      this.keys = keys;
    }

    /** Sets whose rules count: the draft's by default. Under a browser's, nothing is valid. */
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

    /** Asks the accepted signature's validity URL whether its version was withdrawn. */
    public Builder checkWithdrawal(ValiditySource source) {
      this.withdrawals = offers(source);
      return this;
    }

    /** Builds the verifier. */
    public KeyVerifier build() {
      return new KeyVerifier(
          new VerifierSettings<>(
              new PinnedKeyTrust(keys, profile.rules),
              profile.rules,
              clock,
              asOfSigning,
              List.of(),
              withdrawals));
    }
  }
}
