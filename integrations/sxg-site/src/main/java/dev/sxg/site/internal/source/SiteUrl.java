package dev.sxg.site.internal.source;

import dev.sxg.core.Exchange;
import dev.sxg.core.internal.url.PercentEncoding;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;

/**
 * The URL of a site's folder.
 *
 * @param base ends in a slash
 */
public record SiteUrl(String base) {
  private static final String INDEX = "index.html";
  private static final String PAGE = ".html";

  /** Reads the URL with or without its last slash. */
  public static SiteUrl parse(String text) throws SxgException {
    WebUrl url = WebUrl.parse(Exchange.url(text)).orElseThrow();
    if (url.query().isPresent()) {
      throw new SxgException(
          Reason.URL_INVALID, "a folder's URL has a query", "leave out the ? and what follows it");
    }
    return new SiteUrl(url.path().endsWith("/") ? url.toString() : url + "/");
  }

  /** Returns the URL that a browser asks for to get a path below the folder. */
  public String of(String name, boolean clean) {
    String path = name;
    if (name.equals(INDEX) || name.endsWith("/" + INDEX)) {
      path = name.substring(0, name.length() - INDEX.length());
    } else if (clean && name.endsWith(PAGE)) {
      path = name.substring(0, name.length() - PAGE.length());
    }
    String[] segments = path.split("/", -1);
    for (int i = 0; i < segments.length; i++) {
      segments[i] = PercentEncoding.encodeSegment(segments[i]);
    }
    return base.concat(String.join("/", segments));
  }
}
