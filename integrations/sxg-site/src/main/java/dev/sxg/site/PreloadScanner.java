package dev.sxg.site;

import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.http.Preloads;
import dev.sxg.core.internal.http.SyntaxException;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.site.internal.html.PageAssets;
import dev.sxg.site.internal.html.PreloadAllowance;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Works out the signed {@code link} header that lets a browser take a page's style sheets, scripts
 * and preloads from their own exchanges. It is thread-safe.
 *
 * <pre>{@code
 * PreloadScanner.Assets assets = scanner.scan(html, "text/html", "https://example.org/");
 * Map<String, String> integrity = signEach(assets.urls()); // ExchangeHead.headerIntegrity()
 * Optional<String> link = assets.signedLink(url -> Optional.ofNullable(integrity.get(url)));
 * }</pre>
 */
public final class PreloadScanner {
  private static final Set<String> PARAMETERS = Set.of("rel", "as", "media", "crossorigin");

  private final int limit;

  private PreloadScanner(int limit) {
    this.limit = limit;
  }

  /** Returns a new scanner. */
  public static PreloadScanner create() {
    return new PreloadScanner(Integer.MAX_VALUE);
  }

  /**
   * Returns a scanner that looks at a page's first assets only, so that a scan's result stays small
   * whatever the page holds. Their absolute URLs and parameters may take about 512 characters each
   * on average, and an asset that does not fit is left out.
   *
   * @throws IllegalArgumentException if the number is not positive
   */
  public PreloadScanner withLimit(int assets) {
    if (assets < 1) {
      throw new IllegalArgumentException("the limit must be 1 or more");
    }
    return new PreloadScanner(assets);
  }

  /**
   * Finds the assets that a page's tags load from its own origin.
   *
   * @param page the page, or its first bytes
   * @throws IllegalArgumentException if the URL is not absolute
   */
  public Assets scan(byte[] page, String contentType, String url) {
    return scan(page, contentType, url, "");
  }

  /** Also takes the preloads of the page's own Link header, which come first. */
  public Assets scan(byte[] page, String contentType, String url, String linkHeader) {
    WebUrl parsed =
        WebUrl.parse(url).orElseThrow(() -> new IllegalArgumentException(url + " is not a URL"));
    PreloadAllowance allowance = new PreloadAllowance(limit);
    List<Link> preloads = new ArrayList<>(declared(linkHeader, parsed, allowance));
    preloads.addAll(PageAssets.preloads(page, contentType, parsed, allowance));
    return new Assets(preloads);
  }

  /** Returns the preloads of a Link header, in the form that caches accept. */
  private static List<Link> declared(String header, WebUrl page, PreloadAllowance allowance) {
    List<Link> preloads = new ArrayList<>();
    try {
      for (Link link : Link.parseAll(header)) {
        boolean module = link.relations().contains("modulepreload");
        if ((module || (link.relations().contains("preload") && link.parameter("as").isPresent()))
            && link.parameter("integrity").isEmpty()
            && link.parameter("imagesrcset").isEmpty()
            && List.of("", "anonymous").contains(link.parameter("crossorigin").orElse(""))
            && allowance.take(link, page)) {
          Map<String, String> parameters = new LinkedHashMap<>(link.parameters());
          parameters.keySet().retainAll(PARAMETERS);
          parameters.put("rel", "preload");
          if (module) {
            parameters.put("as", "script");
            parameters.put("crossorigin", "anonymous");
          }
          page.resolve(link.target())
              .map(url -> new Link(url.withoutFragment().toString(), parameters))
              .ifPresent(preloads::add);
        }
      }
    } catch (SyntaxException malformed) {
      return List.of();
    }
    return preloads;
  }

  /** What a page would preload. It is immutable, and equal for pages with the same preloads. */
  public static final class Assets {
    private final List<Link> preloads;

    private Assets(List<Link> preloads) {
      this.preloads = preloads;
    }

    /** Returns the absolute URL of each asset once, in the page's order. */
    public List<String> urls() {
      return preloads.stream().flatMap(each -> Preloads.targets(each).stream()).distinct().toList();
    }

    /**
     * Returns the header for the first 20 preloads whose assets are signed, if there is any.
     *
     * @param headerIntegrity gives the header-integrity of a URL's exchange, if it has one
     */
    public Optional<String> signedLink(Function<String, Optional<String>> headerIntegrity) {
      return Preloads.signedLink(preloads, headerIntegrity);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Assets assets && preloads.equals(assets.preloads);
    }

    @Override
    public int hashCode() {
      return preloads.hashCode();
    }

    @Override
    public String toString() {
      return preloads.toString();
    }
  }
}
