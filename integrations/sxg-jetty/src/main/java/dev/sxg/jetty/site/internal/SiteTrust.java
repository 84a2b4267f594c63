package dev.sxg.jetty.site.internal;

import dev.sxg.core.Delivery;
import dev.sxg.core.Exchange;
import dev.sxg.core.Expect;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.site.SignedFolder;
import dev.sxg.site.SiteVerifier;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a server that shows only verified content asks of each exchange.
 *
 * @param base the URL that every exchange must be below, with its last slash
 */
public record SiteTrust(SiteVerifier verifier, SignedFolder folder, String base) {
  /**
   * Takes the folder's one origin for the site's, unless the site's URL is given.
   *
   * @throws IllegalArgumentException if there is no URL, and the folder has not just one origin
   */
  public static SiteTrust of(SiteVerifier verifier, Catalog catalog, @Nullable String url)
      throws IOException {
    List<String> named =
        url != null
            ? List.of(Exchange.url(url))
            : catalog.all().stream().map(listed -> listed.url().origin()).distinct().toList();
    if (named.size() != 1) {
      throw new IllegalArgumentException(
          "the folder's exchanges are of "
              + named.size()
              + " origins, so it does not tell whose site to show; name the site's URL");
    }
    return new SiteTrust(
        verifier,
        SignedFolder.open(catalog.folder()),
        named.get(0).endsWith("/") ? named.get(0) : named.get(0) + "/");
  }

  /** Verifies all of an open exchange, and returns when it stops being valid. */
  Instant require(StoredExchange exchange, @Nullable WebUrl wanted) throws IOException {
    String url = wanted != null ? wanted.toString() : exchange.head().url();
    // The folder's chains are looked up anew each time, as a renewal replaces them.
    Report report =
        verifier
            .withChainsFrom(folder)
            .verify(Delivery.file(exchange.whole()), Expect.url(url.startsWith(base) ? url : base));
    exchange.rewind();
    return report.validUntil().orElseThrow(() -> new SxgException(report));
  }
}
