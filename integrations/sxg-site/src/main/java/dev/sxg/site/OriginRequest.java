package dev.sxg.site;

import dev.sxg.site.internal.run.Shortfall;
import java.util.Comparator;
import java.util.List;

/**
 * A URL that pages load but cannot take from an exchange, so that it is missing while the origin is
 * down. What scripts fetch as they run is not known. It is immutable.
 *
 * <pre>{@code
 * for (OriginRequest request : signer.sign(source, output).originRequests()) {
 *   System.out.println(request.url() + ": " + request.cause().description());
 * }
 * }</pre>
 */
public final class OriginRequest {
  /** Why no exchange is used. Later releases may add causes. */
  public enum Cause {
    NO_EXCHANGE("the site has no exchange for the URL"),
    CACHE_RULES("images, fonts and imports are not preloaded by default"),
    INTEGRITY("the tag has integrity, which caches refuse in a preload"),
    TOO_MANY("the page has too many preloads: caches take 20, and Chromium about 100"),
    MEDIA("a style sheet is preloaded only while its media query matches"),
    EMPTY("the file is empty, which would spoil the page's other preloads"),
    TOO_LARGE("the file is too large for caches"),
    OWN_LINK("the file is a page, or has a Link header of its own"),
    NOT_LISTED("the page's Link header has no preload that matches the request"),
    CREDENTIALS("it is fetched with credentials"),
    NOT_PRELOADABLE("frames, media, icons and the like take nothing from a preload"),
    UNMAPPED_MODULE("no import map gives the module a URL"),
    NOT_SEARCHED("only the first 4 MiB of the file were searched for what it loads"),
    OTHER_ORIGIN("it is on another origin");

    private final String description;

    Cause(String description) {
      this.description = description;
    }

    /** Returns the cause in a few words for people. */
    public String description() {
      return description;
    }
  }

  private final Cause cause;
  private final String url;
  private final List<String> pages;

  private OriginRequest(Shortfall.Gap gap, List<String> pages) {
    this.cause = Cause.valueOf(gap.cause().name());
    this.url = gap.url();
    this.pages = pages.stream().sorted().toList();
  }

  /** Lists by cause, and then with the URL of most pages first. */
  static List<OriginRequest> of(Shortfall shortfall) {
    return shortfall.pages().entrySet().stream()
        .map(entry -> new OriginRequest(entry.getKey(), entry.getValue()))
        .sorted(
            Comparator.comparing(OriginRequest::cause)
                .thenComparing(request -> -request.pages.size())
                .thenComparing(OriginRequest::url))
        .toList();
  }

  /** Returns why no exchange is used. */
  public Cause cause() {
    return cause;
  }

  /** Returns the absolute URL, or the specifier of an unmapped module. */
  public String url() {
    return url;
  }

  /** Returns the URLs of the pages that load it, in order. */
  public List<String> pages() {
    return pages;
  }

  @Override
  public String toString() {
    return cause + " " + url;
  }
}
