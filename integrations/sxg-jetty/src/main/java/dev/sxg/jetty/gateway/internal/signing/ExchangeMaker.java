package dev.sxg.jetty.gateway.internal.signing;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.CertificateKeeper.Current;
import dev.sxg.core.Exchange;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Serving;
import dev.sxg.core.Signer;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.gateway.internal.backend.BackendHead;
import dev.sxg.jetty.gateway.internal.backend.BackendResponse;
import dev.sxg.jetty.gateway.internal.config.GatewaySettings;
import dev.sxg.report.SxgException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns a backend's response into an exchange, under whichever certificate is in use. */
final class ExchangeMaker {
  private final GatewaySettings settings;
  private volatile @Nullable Prepared prepared;

  private record Prepared(CertChain chain, Signer signer) {}

  ExchangeMaker(GatewaySettings settings) {
    this.settings = settings;
  }

  /** Blocks for as long as the key takes. */
  SigningResult.Signed sign(
      Current current,
      WebUrl url,
      BackendResponse answer,
      byte[] content,
      Optional<AssetSigning.Links> link)
      throws IOException {
    BackendHead origin = answer.headToSign();

    Instant now = settings.clock().instant();
    Instant freshUntil = origin.freshUntil(answer.asked);
    Exchange exchange = origin.live().toExchange(content);
    byte[] bytes =
        signer(current)
            .withLifetime(settings.lifetimes().of(url, now, freshUntil))
            .sign(link.map(links -> exchange.withHeader("link", links.signed())).orElse(exchange));
    ExchangeHead head = ExchangeHead.read(new ByteArrayInputStream(bytes));
    return new SigningResult.Signed(
        url,
        bytes,
        head.encodedLength(),
        current.chain().name(),
        head.version(),
        head.headerIntegrity(),
        link.map(AssetSigning.Links::outer).orElse(null),
        origin.isPage(),
        now,
        freshUntil,
        head.expires());
  }

  Signer signer(Current current) throws SxgException {
    Prepared known = prepared;
    CertChain chain = current.chain();
    if (known == null || !known.chain().equals(chain)) {
      Signer signer =
          Signer.builder(current.key(), chain)
              .certUrl(settings.origin().origin() + "/" + Serving.chainPath(chain))
              .lifetime(settings.lifetimes().usual())
              .clock(settings.clock())
              .build()
              .withNotAfter(chain.leaf().getNotAfter().toInstant());
      known = new Prepared(chain, signer);
      prepared = known;
    }
    return known.signer();
  }
}
