package dev.sxg.site.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.core.internal.url.PercentEncoding;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.site.internal.folder.Layout;
import dev.sxg.site.internal.source.SiteUrl;
import dev.sxg.site.internal.source.SourceTree;
import java.util.Arrays;
import java.util.Optional;
import java.util.StringJoiner;

/**
 * Where a URL's exchange lies in a signed folder. It follows from the URL alone.
 *
 * @param path the file that the URL's path stands for, which globs match
 * @param name the same, or an alias of it if the URL has a query or another spelling
 */
record Place(WebUrl url, String path, String name) {
  /** Returns the place of a URL below the site's, unless a signed folder has no such name. */
  static Optional<Place> of(WebUrl url, SiteUrl site) {
    String rest = (url.origin() + url.path()).substring(site.base().length());
    StringJoiner joined = new StringJoiner("/");
    for (String segment : (url.path().endsWith("/") ? rest + "index.html" : rest).split("/", -1)) {
      byte[] bytes = PercentEncoding.decode(segment);
      String part = new String(bytes, UTF_8);
      if (part.isEmpty()
          || SourceTree.isHidden(part)
          || !Arrays.equals(part.getBytes(UTF_8), bytes)
          || part.chars().anyMatch(c -> c < ' ' || c == '/' || c == '\\')) {
        return Optional.empty();
      }
      joined.add(part);
    }
    String path = joined.toString();
    String text = url.toString();
    return (path + "/").startsWith(Layout.RESERVED + "/")
        ? Optional.empty()
        : Optional.of(
            new Place(
                url,
                path,
                site.of(path, false).equals(text) ? path : Layout.aliasName(path, text)));
  }
}
