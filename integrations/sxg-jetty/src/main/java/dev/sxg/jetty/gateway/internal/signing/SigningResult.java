package dev.sxg.jetty.gateway.internal.signing;

import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.gateway.internal.metrics.UnsignedReason;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What came of trying to sign a URL. Public by nature, so it may be shared between clients. */
public sealed interface SigningResult {
  /** An exchange, and what is needed to serve it without parsing it. */
  @SuppressWarnings("ArrayRecordComponent") // It is never changed, and too large to copy.
  record Signed(
      WebUrl url,
      byte[] bytes,
      int headLength,
      String chainName,
      String version,
      String integrity,
      @Nullable String outerLink,
      boolean isPage,
      Instant signedAt,
      Instant freshUntil,
      Instant expires)
      implements SigningResult {

    /** Returns this exchange, fresh until then at the latest. */
    Signed freshNoLongerThan(Instant end) {
      return end.isBefore(freshUntil)
          ? new Signed(
              url,
              bytes,
              headLength,
              chainName,
              version,
              integrity,
              outerLink,
              isPage,
              signedAt,
              end,
              expires)
          : this;
    }

    /** Returns when the origin must be asked again, or else half the signature's life is spent. */
    Instant staleAt() {
      Instant half =
          signedAt.plusSeconds((expires.getEpochSecond() - signedAt.getEpochSecond()) / 2);
      return half.isBefore(freshUntil) ? half : freshUntil;
    }
  }

  /** No exchange. It carries nothing of the response. */
  record Refused(UnsignedReason reason) implements SigningResult {}

  /** The backend did not answer in time, and asking it again would only double the wait. */
  record TimedOut() implements SigningResult {}
}
