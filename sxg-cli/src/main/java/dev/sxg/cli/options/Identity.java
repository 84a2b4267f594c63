package dev.sxg.cli.options;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.OcspTransport;
import dev.sxg.cert.SigningKey;
import java.nio.file.Path;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/**
 * Who signs.
 *
 * @param chain as it was given, perhaps with no OCSP answer; null for an Ed25519 key
 * @param chainFile where the chain was read; null for {@code --dev}
 * @param devCa null unless {@code --dev} was given
 */
public record Identity(
    SigningKey key, @Nullable CertChain chain, @Nullable Path chainFile, @Nullable DevCa devCa) {
  /** Returns the way to the chain's OCSP responder. The HTTP client loads at its first use. */
  public OcspTransport responder(InstantSource clock) {
    return devCa != null ? devCa.responder() : new Responder(chainFile, clock);
  }
}
