package dev.sxg.acme;

import dev.sxg.cert.OcspTransport;
import dev.sxg.site.CaaLookup;
import java.net.URI;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import javax.crypto.SecretKey;
import org.jspecify.annotations.Nullable;

/** What a {@link CertificateRenewer.Builder} was told, already checked. */
record AcmeSettings(
    URI directory,
    List<String> hosts,
    boolean termsAgreed,
    @Nullable String email,
    @Nullable Binding binding,
    @Nullable AcmeChallenge challenge,
    List<X509Certificate> tlsRoots,
    @Nullable CaaLookup caa,
    OcspTransport responder,
    Duration timeout,
    InstantSource clock) {
  /** External account binding. */
  record Binding(String keyId, SecretKey key) {
    @Override
    public String toString() {
      return keyId;
    }
  }
}
