package dev.sxg.site.internal.publisher;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.OcspTransport;
import dev.sxg.cert.SigningKey;
import dev.sxg.core.Signer;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.config.SiteSettings;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Who signs, and by what clock.
 *
 * @param chain as it was given; null for an Ed25519 key
 */
public record Publisher(
    SigningKey key,
    @Nullable CertChain chain,
    OcspTransport responder,
    InstantSource clock,
    Duration backdate) {

  /** Stands in for a cert-url while the key and the certificate are judged. */
  private static final String ANY_URL = "https://chain.invalid/";

  /**
   * Starts a signer. Without a cert-url its exchanges carry the chain, with a fresh OCSP answer.
   */
  public Signer.Builder builder(@Nullable String certUrl, Consumer<String> warn)
      throws IOException {
    if (chain == null) {
      if (certUrl != null) {
        throw new IllegalArgumentException("a key with no certificate has no use for a cert-url");
      }
      return timed(Signer.ed25519(key));
    } else if (certUrl == null) {
      return carrying(new ChainStapler(this, warn).freshest(chain, null));
    }
    if (chain.ocsp().isPresent()) {
      ChainStapler.refuseIfRevoked(chain.checkOcsp(clock.instant()));
    }
    return timed(Signer.builder(key, chain)).certUrl(certUrl);
  }

  /** Starts a signer whose exchanges carry this chain as it is. */
  public Signer.Builder carrying(CertChain stapled) {
    return timed(Signer.builder(key, stapled));
  }

  /** Starts a signer for one exchange, with the URLs that the settings give. */
  public Signer.Builder builder(SiteSettings settings, Consumer<String> warn) throws IOException {
    Signer.Builder builder = builder(settings.certUrl, warn);
    return settings.validityUrl == null ? builder : builder.validityUrl(settings.validityUrl);
  }

  /** Names all that keeps the key and certificate from signing, before any responder is asked. */
  public void checkFit(@Nullable String host) throws SxgException {
    List<Check> checks = new ArrayList<>();
    if (chain == null) {
      Signer.ed25519(key).build();
      return;
    }
    try {
      timed(Signer.builder(key, chain)).certUrl(ANY_URL).build();
    } catch (SxgException unfit) {
      checks.addAll(unfit.report().failures());
    }
    for (Check check : chain.checkForSigning(host, clock.instant())) {
      if (check.reason().equals(Reason.CERT_HOST)) {
        checks.add(check);
      }
    }
    SxgException.throwIfFailed(checks);
  }

  public Publisher withChain(CertChain stapled) {
    return new Publisher(key, stapled, responder, clock, backdate);
  }

  /** Warns when the certificate will cut signatures short. */
  public void warnOfEnd(Consumer<String> warn) {
    if (chain != null) {
      Instant end = chain.leaf().getNotAfter().toInstant();
      if (end.isBefore(clock.instant().plus(Signer.MAX_LIFETIME))) {
        warn.accept("the certificate expires at " + end + ", and its exchanges with it; renew it");
      }
    }
  }

  private Signer.Builder timed(Signer.Builder builder) {
    return builder.clock(clock).backdate(backdate);
  }
}
