package dev.sxg.jetty.gateway;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.CertificateKeeper.Current;
import dev.sxg.core.Exchange;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Payload;
import dev.sxg.core.Serving;
import dev.sxg.core.Signer;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.SxgException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns a backend's response into an exchange, under whichever certificate is in use. */
final class ExchangeMaker {
  private final Settings settings;
  private volatile @Nullable Prepared prepared;

  private record Prepared(CertChain chain, Signer signer) {}

  ExchangeMaker(Settings settings) {
    this.settings = settings;
  }

  /** Blocks for as long as the key takes. */
  Outcome.Signed sign(
      Current current, WebUrl url, Answer answer, byte[] content, Optional<PagePreloads.Links> link)
      throws IOException {
    OriginHeaders origin = answer.origin;
    Map<String, String> headers = origin.toSign();
    link.ifPresent(value -> headers.put("link", value.signed()));
    Instant now = settings.clock().instant();
    Exchange exchange = Exchange.of(url.toString(), origin.contentType(), Payload.of(content));
    byte[] bytes = signer(current).sign(exchange.withHeaders(headers));
    ExchangeHead head = ExchangeHead.read(new ByteArrayInputStream(bytes));
    return new Outcome.Signed(
        url,
        bytes,
        head.encodedLength(),
        current.chain().name(),
        head.version(),
        head.headerIntegrity(),
        link.map(PagePreloads.Links::outer).orElse(null),
        origin.isPage(),
        now,
        origin.freshUntil(answer.asked),
        head.expires());
  }

  Signer signer(Current current) throws SxgException {
    Prepared known = prepared;
    CertChain chain = current.chain();
    if (known == null || !known.chain().equals(chain)) {
      Signer signer =
          Signer.builder(current.key(), chain)
              .certUrl(settings.origin().origin() + "/" + Serving.chainPath(chain))
              .lifetime(settings.lifetime())
              .clock(settings.clock())
              .build()
              .withNotAfter(chain.leaf().getNotAfter().toInstant());
      known = new Prepared(chain, signer);
      prepared = known;
    }
    return known.signer();
  }
}
