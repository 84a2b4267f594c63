package dev.sxg.site.internal.sign;

import dev.sxg.core.internal.http.Tokens;
import dev.sxg.core.internal.url.PercentEncoding;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.site.internal.source.SiteUrl;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;

/** Finds the file that a static server gives for a URL, however the URL is spelled. Immutable. */
final class Spellings {
  private final String origin;
  private final Map<String, String> urls;
  private final Map<String, String> byUrl = new HashMap<>();
  private final Map<String, String> byPath = new HashMap<>();

  /** Takes each file's own URL, by the file's name. */
  Spellings(SiteUrl site, Map<String, String> urls, Predicate<String> fetched) {
    this.urls = urls;
    this.origin = WebUrl.parse(site.base()).orElseThrow().origin() + "/";
    String folder = decoded(site.base());
    urls.forEach(
        (name, url) -> {
          byUrl.put(url, name);
          if (!fetched.test(name)) {
            byPath.put(decoded(url), name);
            byPath.putIfAbsent(folder.concat(name), name);
          }
        });
  }

  /** Returns the name of the file at an absolute URL. */
  Optional<String> sourceOf(String url) {
    String own = byUrl.get(url);
    if (own != null || !url.startsWith(origin)) {
      return Optional.ofNullable(own);
    }
    int query = url.indexOf('?');
    String path = query < 0 ? url : url.substring(0, query);
    // Servers disagree on whether an escaped slash parts two folders.
    return path.contains("%2F") || path.contains("%2f")
        ? Optional.empty()
        : Optional.ofNullable(byPath.get(decoded(path)));
  }

  boolean isOwnUrl(String url) {
    return byUrl.containsKey(url);
  }

  String urlOf(String name) {
    return Objects.requireNonNull(urls.get(name));
  }

  /** Spares most links from being resolved: a plain one can only lead to a file's own URL. */
  static boolean mayBeOther(String reference, boolean cleanUrls) {
    for (int i = 0; i < reference.length(); i++) {
      char c = reference.charAt(i);
      if (!Tokens.isLetter(c) && !Tokens.isDigit(c) && "/.-_:".indexOf(c) < 0) {
        return true;
      }
    }
    return reference.endsWith(cleanUrls ? ".html" : "index.html");
  }

  private static String decoded(String url) {
    return url.indexOf('%') < 0
        ? url
        : new String(PercentEncoding.decode(url), StandardCharsets.UTF_8);
  }
}
