package dev.sxg.okhttp;

import dev.sxg.core.internal.url.WebUrl;
import okhttp3.Headers;

/** A server that answers for a site's origin, as it does behind a TLS proxy. */
record BackendRoute(String siteOrigin, String origin) {
  static BackendRoute of(String siteUrl, String backendUrl) {
    WebUrl site =
        WebUrl.parse(siteUrl)
            .orElseThrow(() -> new IllegalArgumentException("'" + siteUrl + "' is not a URL"));
    WebUrl backend =
        WebUrl.parse(backendUrl)
            .filter(
                url -> url.scheme().matches("https?") && url.toString().equals(url.origin() + "/"))
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "the backend must be a URL with no path or password, such as http://127.0.0.1:8000"));
    return new BackendRoute(site.origin(), backend.origin());
  }

  /** Returns where to ask for a URL, and adds the headers that tell the backend what was meant. */
  String route(String url, Headers.Builder headers) {
    WebUrl asked = WebUrl.parse(url).orElse(null);
    if (asked == null || !(asked.origin().equals(siteOrigin) || asked.origin().equals(origin))) {
      return url;
    }
    int mark = siteOrigin.indexOf("://");
    headers.set("Host", siteOrigin.substring(mark + "://".length()));
    headers.set("X-Forwarded-Proto", siteOrigin.substring(0, mark));
    return origin + asked.path() + asked.query().map("?"::concat).orElse("");
  }
}
