package dev.sxg.site.internal.fetch;

import dev.sxg.core.internal.http.Preloads;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.site.internal.html.PageAssets;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** Finds what a response loads. Thread-safe. */
final class AssetUrls {
  private final PageAssets pages = new PageAssets();

  /**
   * A page counts only if it was listed, so that an error page in an asset's place leads nowhere.
   */
  List<WebUrl> of(InputStream body, String type, WebUrl url, boolean listed) throws IOException {
    if (!listed || !type.regionMatches(true, 0, "text/html", 0, 9)) {
      return List.of();
    }
    return pages.find(body.readNBytes(1 << 20), type, url).stream()
        .flatMap(link -> Preloads.targets(link).stream())
        .flatMap(each -> WebUrl.parse(each).stream())
        .toList();
  }
}
