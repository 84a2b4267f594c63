package dev.sxg.site;

import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.site.internal.fetch.Crawl;
import dev.sxg.site.internal.fetch.ListedPages;
import dev.sxg.site.internal.fetch.Origin;
import dev.sxg.site.internal.fetch.UrlList;
import dev.sxg.site.internal.source.SiteUrl;
import dev.sxg.site.internal.source.SourceTree;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * A site that is no folder: its listed pages and their assets are fetched, and signed into an
 * ordinary signed folder. It is immutable, and reads its list afresh in each run.
 *
 * <pre>{@code
 * LiveSite site = LiveSite.ofSitemap("https://example.org/sitemap.xml", client);
 * SiteChanges changes = site.sign(signer, Path.of("out"));
 * }</pre>
 *
 * <p>Only URLs below the signer's are fetched. A response that is private, varies by cookie or sets
 * one is refused, and loses its exchange. One that can't be fetched is refused, and keeps it. A
 * list that can't be read is thrown as an {@code SxgException}, and changes nothing.
 */
public final class LiveSite {
  /** The size of the largest sitemap or list, zipped or not. */
  public static final int MAX_LIST_BYTES = UrlList.MAX_BYTES;

  private interface PageSource {
    Set<WebUrl> read(ListedPages pages) throws IOException;
  }

  private final PageSource list;
  private final Origin origin;

  private LiveSite(PageSource list, PageFetcher fetcher) {
    this.list = list;
    this.origin = url -> fetcher.get(url).reply;
  }

  /**
   * Takes the pages from the sitemap or sitemap index at a URL.
   *
   * @throws IllegalArgumentException if that is no URL
   */
  public static LiveSite ofSitemap(String url, PageFetcher fetcher) {
    WebUrl sitemap =
        WebUrl.parse(url)
            .orElseThrow(() -> new IllegalArgumentException("'" + url + "' is not a URL"));
    return new LiveSite(pages -> pages.ofUrl(sitemap.withoutFragment()), fetcher);
  }

  /** Takes the pages from a sitemap, an index, or text with a URL on each line; gzipped or not. */
  public static LiveSite ofFile(Path file, PageFetcher fetcher) {
    return new LiveSite(
        pages -> {
          try (InputStream in = Files.newInputStream(file)) {
            return pages.ofFile(in, file.toString());
          }
        },
        fetcher);
  }

  /** Takes the pages from the content of such a file, which errors call by this name. */
  public static LiveSite ofFile(byte[] content, String name, PageFetcher fetcher) {
    byte[] copy = content.clone();
    return new LiveSite(pages -> pages.ofFile(new ByteArrayInputStream(copy), name), fetcher);
  }

  /** Takes these pages, each a URL or a path that starts with a slash. */
  public static LiveSite ofUrls(List<String> urls, PageFetcher fetcher) {
    List<String> copy = List.copyOf(urls);
    return new LiveSite(pages -> pages.ofLines(copy), fetcher);
  }

  /** Fetches the site, and brings the output into line with it as {@link SiteSigner#sign} does. */
  public SiteChanges sign(SiteSigner signer, Path output) throws IOException {
    return run(signer, output, false);
  }

  /** Fetches the site, and returns what {@link #sign} would do. It leaves the output alone. */
  public SiteChanges plan(SiteSigner signer, Path output) throws IOException {
    return run(signer, output, true);
  }

  private SiteChanges run(SiteSigner signer, Path output, boolean dryRun) throws IOException {
    WebUrl site = WebUrl.parse(SiteUrl.parse(signer.settings.requireUrl()).base()).orElseThrow();
    Set<WebUrl> pages = list.read(new ListedPages(site, origin));
    try (Crawl crawl = new Crawl(origin, output, signer.settings)) {
      SourceTree tree = crawl.fetch(pages, signer.listener);
      return signer.sign(tree, crawl.settings(), output, dryRun);
    }
  }
}
