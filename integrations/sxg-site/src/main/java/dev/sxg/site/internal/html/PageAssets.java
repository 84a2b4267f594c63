package dev.sxg.site.internal.html;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.http.MediaType;
import dev.sxg.core.internal.url.WebUrl;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Finds the style sheets, scripts and preloads of pages. Thread-safe. Keep one for a site: its
 * pages mostly share their tags, which are then parsed once.
 */
public final class PageAssets {
  private static final int MAX_EXCERPT = 65_536;
  private static final int MAX_REMEMBERED = 128;

  private final Map<String, AssetTags> parsed = new ConcurrentHashMap<>();

  /**
   * Returns a {@code rel=preload} link for each asset on the page's own origin, in the page's
   * order, with absolute URLs.
   */
  public List<Link> find(byte[] page, String contentType, WebUrl url) {
    String excerpt = excerpt(page, charset(page, contentType));
    if (excerpt.isEmpty()) {
      return List.of();
    }
    if (parsed.size() >= MAX_REMEMBERED) {
      parsed.clear();
    }
    return parsed.computeIfAbsent(excerpt, AssetTags::parse).preloads(url);
  }

  /** Returns the tags that name assets, and those that can put them out of action. */
  private static String excerpt(byte[] page, Charset charset) {
    // Markup is ASCII in UTF-8, so only the excerpt needs decoding.
    boolean late = charset.equals(StandardCharsets.UTF_8);
    Tags tags = new Tags(new String(page, late ? ISO_8859_1 : charset));
    StringBuilder excerpt = new StringBuilder();
    int needed = 0;
    while (excerpt.length() < MAX_EXCERPT && tags.next()) {
      if (tags.is("link") || tags.is("script") || tags.is("base")) {
        needed = excerpt.append(tags.text()).length();
      } else if (tags.is("template") || tags.is("svg")) {
        excerpt.append(tags.text());
      }
    }
    String text = excerpt.substring(0, needed);
    return late ? new String(text.getBytes(ISO_8859_1), charset) : text;
  }

  private static Charset charset(byte[] page, String contentType) {
    String label =
        Encodings.ofBom(page)
            .or(() -> MediaType.parse(contentType).flatMap(type -> type.parameter("charset")))
            .or(() -> Encodings.ofPage(page))
            .orElse("windows-1252");
    try {
      return Charset.forName(label);
    } catch (IllegalArgumentException unknown) {
      return ISO_8859_1;
    }
  }
}
