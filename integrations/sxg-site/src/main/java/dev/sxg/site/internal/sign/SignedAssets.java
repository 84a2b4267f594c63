package dev.sxg.site.internal.sign;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.http.Preloads;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.site.internal.html.PageAssets;
import dev.sxg.site.internal.source.FileResponse;
import dev.sxg.site.internal.source.MediaTypes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Links pages to the exchanges of their assets, which are all signed first. Thread-safe. */
final class SignedAssets {
  private static final String LINK = "link";

  /** Caches take no exchange over 8 MB. This leaves room for its head and proofs. */
  private static final long LARGEST_ASSET = 7_900_000;

  private record Written(List<Link> wanted, Optional<String> link) {}

  private final PageAssets assets = new PageAssets();
  private final Map<String, String> integrity = new ConcurrentHashMap<>();

  /** Neighbouring pages mostly have the same assets. */
  private volatile Written last = new Written(List.of(), Optional.empty());

  static boolean isPage(String contentType) {
    return contentType.regionMatches(true, 0, MediaTypes.HTML, 0, MediaTypes.HTML.length());
  }

  /** Lets pages preload a signed asset, if a cache would take it as a subresource. */
  void offer(FileResponse asset, ExchangeHead head) {
    long size = asset.content().size();
    if (size > 0 && size <= LARGEST_ASSET && !asset.headers().containsKey(LINK)) {
      integrity.put(head.url(), head.headerIntegrity());
    }
  }

  /** Returns the page with its preloads, unless the publisher wrote its Link header. */
  FileResponse addTo(FileResponse page) {
    if (integrity.isEmpty() || page.headers().containsKey(LINK)) {
      return page;
    }
    WebUrl url = WebUrl.parse(page.url()).orElseThrow();
    List<Link> wanted = assets.find(page.content().start(), page.contentType(), url);
    Written known = last;
    if (!known.wanted().equals(wanted)) {
      known = new Written(wanted, Preloads.signedLink(wanted, this::integrityOf));
      last = known;
    }
    return known.link().map(link -> page.withHeader(LINK, link)).orElse(page);
  }

  private Optional<String> integrityOf(String url) {
    return Optional.ofNullable(integrity.get(url));
  }
}
