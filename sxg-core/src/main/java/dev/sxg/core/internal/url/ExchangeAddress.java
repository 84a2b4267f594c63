package dev.sxg.core.internal.url;

import org.jspecify.annotations.Nullable;

/**
 * The URL that gives an exchange whatever the request's Accept says, as a browser's prefetch needs.
 * It keeps the path, so that the routes and access rules of a server in front still apply.
 */
public final class ExchangeAddress {
  private static final String MARK = "sxg=b3";

  private ExchangeAddress() {}

  public static String of(String url) {
    return url + (url.indexOf('?') < 0 ? '?' : '&') + MARK;
  }

  /** Returns the URL whose exchange is at this address, if it is such an address. */
  public static @Nullable WebUrl signedUrl(WebUrl address) {
    String text = address.toString();
    if (!text.endsWith(MARK)) {
      return null;
    }
    String url = text.substring(0, text.length() - MARK.length() - 1);
    return of(url).equals(text) ? WebUrl.parse(url).orElse(null) : null;
  }
}
