package dev.sxg.site.internal.fetch;

import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.site.internal.html.PageAssets;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** Finds what a response loads. Thread-safe. */
final class AssetUrls {

  /**
   * A page counts only if it was listed, so that an error page in an asset's place leads nowhere.
   */
  List<WebUrl> of(InputStream body, String type, WebUrl url, boolean listed) throws IOException {
    if (PageAssets.isPage(type) ? !listed : !PageAssets.canImport(type)) {
      return List.of();
    }
    PageAssets.Text text = new PageAssets.Text(body.readNBytes(PageAssets.SEARCHED), type);
    return PageAssets.loadedBy(text, url).stream()
        .flatMap(each -> WebUrl.parse(each).stream())
        .toList();
  }
}
