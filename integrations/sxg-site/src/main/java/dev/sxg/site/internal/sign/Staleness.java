package dev.sxg.site.internal.sign;

import dev.sxg.cert.CertChain;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.SignatureInfo;
import dev.sxg.core.Signer;
import dev.sxg.site.internal.folder.ExchangeFile;
import dev.sxg.site.internal.publisher.InlineChain;
import dev.sxg.site.internal.publisher.Publisher;
import dev.sxg.site.internal.source.FileResponse;
import java.io.IOException;
import java.security.PublicKey;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether an exchange is what a run would write. It goes by the bytes of the exchange and
 * of its source, so no time stamp or record can mislead it.
 *
 * @param validityUrl the URL for all exchanges, or null if each has the prefix and its version
 */
record Staleness(
    Publisher publisher,
    List<PublicKey> key,
    @Nullable String certUrl,
    @Nullable InlineChain inline,
    @Nullable String validityUrl,
    String validityPrefix,
    int recordSize,
    Instant now) {

  /**
   * Returns why the response must be signed again, or nothing if it need not.
   *
   * @throws dev.sxg.report.SxgException if the exchange is damaged
   */
  Optional<String> whyStale(ExchangeFile stored, FileResponse wanted) throws IOException {
    ExchangeHead head = stored.head();
    if (!head.url().equals(wanted.url())) {
      return Optional.of("its URL changed");
    } else if (!stored.hasRecordSize(recordSize)) {
      return Optional.of("the record size changed");
    } else if (!wanted.content().isSameAs(stored.body())) {
      return Optional.of("its content changed");
    } else if (!head.payloadHeaders().equals(withoutLength(wanted.headers()))) {
      return Optional.of("its headers or preloads changed");
    }
    Optional<SignatureInfo> own = stored.head().signatureBy(key);
    return own.isEmpty()
        ? Optional.of("it has no signature by this key")
        : Optional.ofNullable(whyStale(own.get(), head, wanted));
  }

  /** A signed length can only be the payload's, which is compared whole. */
  private static Map<String, String> withoutLength(Map<String, String> headers) {
    Map<String, String> rest = new HashMap<>(headers);
    rest.remove("content-length");
    return rest;
  }

  private @Nullable String whyStale(SignatureInfo own, ExchangeHead head, FileResponse wanted) {
    CertChain chain = publisher.chain();
    String validity = validityUrl != null ? validityUrl : validityPrefix.concat(head.version());
    if (!ExchangeFile.hasUsualIntegrity(own)) {
      // The signature does not cover this parameter.
      return "its exchange is damaged";
    } else if (!Arrays.equals(
        own.certSha256().orElse(null), chain == null ? null : chain.leafSha256())) {
      return "the certificate changed";
    } else if (!(inline == null
            ? Objects.equals(own.certUrl().orElse(null), certUrl)
            : own.carriesChain())
        || !own.validityUrl().equals(validity)) {
      return "its cert-url or validity-url changed";
    }
    long date = own.date().getEpochSecond();
    long expires = own.expires().getEpochSecond();
    long backdate = publisher.backdate().toSeconds();
    long span = Math.min(wanted.lifetime().toSeconds() + backdate, Signer.MAX_LIFETIME.toSeconds());
    long last = wanted.notAfter().getEpochSecond();
    long second = now.getEpochSecond();
    if (expires != Math.min(date + span, last)) {
      return "its lifetime changed";
    } else if (second < date) {
      return "it is not valid yet";
    }
    boolean halfSpent = second >= (date + backdate + expires) / 2;
    // A new signature could not outlast the file's own Expires either.
    if (halfSpent && expires != last) {
      return "it is past half its life";
    }
    return inline == null ? null : inline.whyStale(own);
  }
}
