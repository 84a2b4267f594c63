package dev.sxg.site.internal.sign;

import dev.sxg.cert.CertChain;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Payload;
import dev.sxg.core.Serving;
import dev.sxg.core.Signer;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.site.internal.config.PathRule;
import dev.sxg.site.internal.config.SiteSettings;
import dev.sxg.site.internal.publisher.ChainStapler;
import dev.sxg.site.internal.publisher.InlineChain;
import dev.sxg.site.internal.publisher.Publisher;
import dev.sxg.site.internal.run.RunListener;
import dev.sxg.site.internal.source.FileResponse;
import dev.sxg.site.internal.source.SiteUrl;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A signer that has shown it can sign for a site, and the URLs that it writes.
 *
 * @param validityUrl the URL for all exchanges, or null if each version has its own
 * @param inline the chain that each exchange carries, or null if none does
 */
record ProvenSigner(
    Signer signer,
    @Nullable String certUrl,
    @Nullable String validityUrl,
    @Nullable InlineChain inline) {
  /** Signs an empty body under each rule, so that a bad setting is named once and at once. */
  static ProvenSigner of(
      SiteSettings settings, Publisher publisher, Path output, RunListener listener)
      throws IOException {
    String base = SiteUrl.parse(settings.requireUrl()).base();
    publisher.checkFit(WebUrl.parse(base).orElseThrow().host());
    CertChain chain = publisher.chain();
    String certUrl = settings.certUrl;
    if (certUrl == null && chain != null) {
      certUrl = base + Serving.chainPath(chain);
    }
    InlineChain inline =
        settings.inlineChain && chain != null
            ? InlineChain.forFolder(output, chain, new ChainStapler(publisher, listener::warn))
            : null;
    Signer.Builder builder =
        inline == null
            ? publisher.builder(certUrl, listener::warn)
            : publisher.carrying(inline.chain());
    if (settings.validityUrl == null) {
      builder.validityUrlPrefix(base + Serving.VALIDITY_PATH);
    } else if (Boolean.TRUE.equals(settings.validityData)) {
      throw new IllegalArgumentException(
          "validity data needs a URL for each version; drop either the validity URL or the validity data");
    } else {
      builder.validityUrl(settings.validityUrl);
    }
    Signer signer = builder.recordSize(settings.recordSize).build();
    List<ExchangeHead> trials = new ArrayList<>();
    for (PathRule rule : settings.rules()) {
      trials.add(
          signer
              .withLifetime(rule.lifetimeOrLongest())
              .signResponse(FileResponse.exchange(base, rule.headers(), Payload.of("")))
              .head());
    }
    var signature = trials.get(0).signatures().get(0);
    return new ProvenSigner(
        signer,
        signature.certUrl().orElse(null),
        settings.validityUrl == null ? null : signature.validityUrl(),
        inline);
  }
}
