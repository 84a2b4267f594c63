package dev.sxg.cli.sign;

import dev.sxg.cli.Context;
import dev.sxg.cli.UsageException;
import dev.sxg.okhttp.Download;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.site.LiveSite;
import dev.sxg.site.PageFetcher;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code sxg sign} for a site that is fetched. */
final class FetchOptions {
  @Option(
      names = "--sitemap",
      paramLabel = "FILE|URL",
      description = "Fetch and sign the pages of a sitemap or sitemap index, with their assets.")
  private @Nullable String sitemap;

  @Option(
      names = "--urls",
      paramLabel = "FILE",
      description = "Do the same for a file with one URL or path on each line.")
  private @Nullable Path urls;

  @Option(
      names = "--backend",
      paramLabel = "URL",
      description = "Fetch from this server, with the site's Host, and not from the origin.")
  private @Nullable String backend;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description = "How long to wait for each page. Default: 30s.")
  private Duration timeout = Duration.ofSeconds(30);

  /** Returns whether a site is to be fetched, and refuses flags that do not go together. */
  boolean isChosen() {
    if (sitemap != null && urls != null) {
      throw new UsageException("give either --sitemap or --urls, not both");
    } else if (sitemap == null && urls == null && backend != null) {
      throw new UsageException("--backend needs --sitemap or --urls to say what to fetch");
    }
    return sitemap != null || urls != null;
  }

  boolean readsStdin() {
    return "-".equals(sitemap) || (urls != null && Context.isDash(urls));
  }

  LiveSite site(Context context, String siteUrl) throws IOException {
    String sitemapUrl = sitemap != null && Context.isUrl(sitemap) ? sitemap : null;
    // Only hosts that the user typed are ever asked, so they may be private.
    Fetcher fetcher = Fetcher.builder().timeout(timeout).allowPrivateAddresses(true).build();
    Fetcher.Pages pages = backend == null ? fetcher.pages() : fetcher.pages(siteUrl, backend);
    PageFetcher client =
        url -> {
          Download answer = pages.get(url);
          return PageFetcher.Answer.of(answer.status(), answer.headers(), answer.body());
        };
    if (sitemapUrl != null) {
      return LiveSite.ofSitemap(sitemapUrl, client);
    }
    Path file = urls != null ? urls : context.path(Objects.requireNonNull(sitemap));
    try (InputStream in = context.open(file)) {
      return LiveSite.ofFile(
          in.readNBytes(LiveSite.MAX_LIST_BYTES + 1), context.inputName(file), client);
    }
  }
}
