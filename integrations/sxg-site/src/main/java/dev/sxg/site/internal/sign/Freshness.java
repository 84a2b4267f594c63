package dev.sxg.site.internal.sign;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.internal.crypto.SignatureCheck;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.Wire;
import dev.sxg.core.internal.rules.PayloadRules;
import dev.sxg.site.internal.folder.Stored;
import dev.sxg.site.internal.source.Response;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether an exchange is what a run would write. It goes by the bytes of the exchange and
 * of its source, so no time stamp or record can mislead it.
 *
 * @param validityUrl the URL for all exchanges, or null if each has the prefix and its version
 */
record Freshness(
    Publisher publisher,
    List<SignatureCheck> key,
    @Nullable String certUrl,
    @Nullable String validityUrl,
    String validityPrefix,
    int recordSize,
    Instant now) {

  /**
   * Returns why the response must be signed again, or nothing if it need not.
   *
   * @throws dev.sxg.report.SxgException if the exchange is damaged
   */
  Optional<String> whyStale(Stored stored, Response wanted) throws IOException {
    ExchangeHead head = stored.head();
    if (!head.url().equals(wanted.url())) {
      return Optional.of("its URL changed");
    } else if (!stored.hasRecordSize(recordSize)) {
      return Optional.of("the record size changed");
    } else if (!wanted.content().isSameAs(stored.body())) {
      return Optional.of("its content changed");
    } else if (!head.headers().equals(PayloadRules.encoded(wanted.headers(), stored.digest()))) {
      return Optional.of("its headers or preloads changed");
    }
    Optional<SignatureEntry> own = stored.signatureBy(key);
    return own.isEmpty()
        ? Optional.of("it has no signature by this key")
        : Optional.ofNullable(whyStale(own.get(), head, wanted));
  }

  private @Nullable String whyStale(SignatureEntry own, ExchangeHead head, Response wanted) {
    CertChain chain = publisher.chain();
    String validity = validityUrl != null ? validityUrl : validityPrefix.concat(head.version());
    if (!own.integrity().equals(Wire.INTEGRITY)) {
      // The signature does not cover this parameter.
      return "its exchange is damaged";
    } else if (!Arrays.equals(own.certSha256(), chain == null ? null : chain.leafSha256())) {
      return "the certificate changed";
    } else if (!Objects.equals(own.certUrl(), certUrl) || !own.validityText().equals(validity)) {
      return "its cert-url or validity-url changed";
    }
    long backdate = publisher.backdate().toSeconds();
    long span = Math.min(wanted.lifetime().toSeconds() + backdate, Wire.MAX_LIFETIME_SECONDS);
    long last = wanted.notAfter().getEpochSecond();
    long second = now.getEpochSecond();
    if (own.expires() != Math.min(own.date() + span, last)) {
      return "its lifetime changed";
    } else if (second < own.date()) {
      return "it is not valid yet";
    }
    boolean halfSpent = second >= (own.date() + backdate + own.expires()) / 2;
    // A new signature could not outlast the file's own Expires either.
    return halfSpent && own.expires() != last ? "it is past half its life" : null;
  }
}
