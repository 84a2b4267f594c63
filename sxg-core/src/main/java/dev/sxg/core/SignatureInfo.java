package dev.sxg.core;

import dev.sxg.cert.CertChain;
import dev.sxg.core.internal.format.InlineChains;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.SignatureHeader;
import dev.sxg.core.internal.url.DataUrl;
import dev.sxg.report.SxgException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What one signature says of itself. Reading it proves nothing. */
public final class SignatureInfo {
  private final SignatureEntry entry;
  private final String text;

  private SignatureInfo(SignatureEntry entry, String text) {
    this.entry = entry;
    this.text = text;
  }

  static List<SignatureInfo> all(SignatureHeader header) {
    return IntStream.range(0, header.entries().size())
        .mapToObj(i -> new SignatureInfo(header.entries().get(i), header.texts().get(i)))
        .toList();
  }

  /** Returns the signature's name, which has no meaning. */
  public String label() {
    return entry.label();
  }

  /** Returns the first second at which the signature holds. */
  public Instant date() {
    return entry.dateInstant();
  }

  /** Returns the last second at which the signature holds. */
  public Instant expires() {
    return entry.expiresInstant();
  }

  /** Returns where newer signatures are offered. */
  public String validityUrl() {
    return entry.validityUrl().toString();
  }

  /** Returns where the chain is, unless the signature is by an Ed25519 key. */
  public Optional<String> certUrl() {
    return Optional.ofNullable(entry.certUrl());
  }

  /** Returns the name of the header that guards the payload. No signature covers it. */
  public String integrity() {
    return entry.integrity();
  }

  /** Returns whether the chain is written out in a {@code data:} cert-url. */
  public boolean carriesChain() {
    return certUrl().filter(DataUrl::isData).isPresent();
  }

  /**
   * Returns the chain in a {@code data:} cert-url, which no signature covers.
   *
   * @throws SxgException if it is damaged
   */
  public Optional<CertChain> carriedChain() throws SxgException {
    return carriesChain()
        ? Optional.of(InlineChains.load(certUrl().orElseThrow()))
        : Optional.empty();
  }

  /** Returns the hash of the certificate, unless the signature is by an Ed25519 key. */
  public Optional<byte[]> certSha256() {
    return Optional.ofNullable(entry.certSha256()).map(byte[]::clone);
  }

  /** Returns the 32 bytes of the Ed25519 key, if the signature is by one. */
  public Optional<byte[]> ed25519Key() {
    return Optional.ofNullable(entry.ed25519Key()).map(byte[]::clone);
  }

  /** Returns the signature as it stands in the Signature header. */
  @Override
  public String toString() {
    return text;
  }
}
