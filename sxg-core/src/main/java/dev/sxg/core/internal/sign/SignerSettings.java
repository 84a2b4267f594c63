package dev.sxg.core.internal.sign;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.SigningKey;
import dev.sxg.core.internal.rules.RuleSet;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/**
 * What a signer was built with. URLs are already checked and in their ASCII form.
 *
 * @param chain null for an Ed25519 key
 * @param certUrl null for an Ed25519 key
 * @param certParameters what every signature says of the certificate
 */
public record SignerSettings(
    SigningKey key,
    @Nullable CertChain chain,
    @Nullable String certUrl,
    String certParameters,
    @Nullable String validityUrl,
    @Nullable String validityPrefix,
    Duration lifetime,
    Duration backdate,
    Instant notAfter,
    int recordSize,
    RuleSet rules,
    InstantSource clock) {

  public SignerSettings withTimes(Duration newLifetime, Instant newNotAfter) {
    return new SignerSettings(
        key,
        chain,
        certUrl,
        certParameters,
        validityUrl,
        validityPrefix,
        newLifetime,
        backdate,
        newNotAfter,
        recordSize,
        rules,
        clock);
  }
}
