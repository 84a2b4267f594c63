package dev.sxg.site.internal.fetch;

import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Gathers the URLs of a site's pages. Any fault is thrown, as a page left out would be removed. */
public final class ListedPages {
  private static final int MAX_SITEMAPS = 50_000;
  private static final int MAX_REDIRECTS = 5;

  private final WebUrl site;
  private final Origin origin;
  private final Set<String> origins = new HashSet<>();
  private final Set<WebUrl> sitemaps = new HashSet<>();
  private final Deque<WebUrl> waiting = new ArrayDeque<>();
  private final Set<WebUrl> pages = new LinkedHashSet<>();

  public ListedPages(WebUrl site, Origin origin) {
    this.site = site;
    this.origin = origin;
    origins.add(site.origin());
  }

  public Set<WebUrl> ofLines(List<String> lines) throws IOException {
    return gather(UrlList.ofLines(lines.iterator(), "the list", site), "the list");
  }

  public Set<WebUrl> ofFile(InputStream content, String name) throws IOException {
    return gather(UrlList.read(content, name, site), name);
  }

  /** The publisher named this URL, so its origin may be asked for other sitemaps too. */
  public Set<WebUrl> ofUrl(WebUrl sitemap) throws IOException {
    origins.add(sitemap.origin());
    return gather(new UrlList(List.of(sitemap), true), sitemap.toString());
  }

  private Set<WebUrl> gather(UrlList first, String name) throws IOException {
    take(first, name);
    while (!waiting.isEmpty()) {
      take(fetch(waiting.remove()), name);
    }
    if (pages.isEmpty()) {
      throw UrlList.fault(name, "it lists no page", "list at least one");
    }
    return pages;
  }

  private void take(UrlList list, String name) throws SxgException {
    if (list.isIndex()) {
      list.urls().stream().filter(sitemaps::add).forEach(waiting::add);
    } else {
      pages.addAll(list.urls());
    }
    if (sitemaps.size() > MAX_SITEMAPS || pages.size() > Crawl.MAX_URLS) {
      throw UrlList.fault(
          name, "it leads to more than 50,000 sitemaps or 500,000 pages", "sign the site in parts");
    }
  }

  private UrlList fetch(WebUrl sitemap) throws SxgException {
    WebUrl url = sitemap;
    for (int redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      if (url.hasCredentials()) {
        throw UrlList.fault(
            url.origin() + url.path(),
            "the sitemap's URL has a user name or password",
            "leave them out");
      } else if (!origins.contains(url.origin())) {
        throw UrlList.fault(
            url.toString(),
            "the sitemap is not on the site's origin",
            "move it there, or name it directly");
      }
      try (Origin.Reply reply = origin.get(url.toString())) {
        Optional<WebUrl> next = reply.location().flatMap(url::resolve);
        if (reply.status() == 200) {
          return UrlList.read(reply.body(), url.toString(), site);
        } else if (next.isEmpty()) {
          throw new IOException("the status is " + reply.status());
        }
        url = next.get().withoutFragment();
      } catch (SxgException e) {
        throw e;
      } catch (IOException e) {
        throw UrlList.fault(
            url.toString(),
            "the sitemap could not be fetched (" + e.getMessage() + ")",
            "check the URL and the server");
      }
    }
    throw UrlList.fault(
        sitemap.toString(), "it redirects more than 5 times", "name the sitemap itself");
  }
}
