package dev.sxg.jetty.cache.internal.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.core.internal.url.WebUrl;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.jetty.util.StringUtil;

/**
 * The page that leads a reader to an exchange. Chromium takes a page's subresources from their
 * exchanges only if the page before it has prefetched them all.
 */
final class GoPage {
  /**
   * Only Chromium has userAgentData, and only Chromium opens exchanges. Others go to the origin.
   */
  private static final String SCRIPT =
      """
      let settled = 0, gone = false;
      function go(id) {
        if (!gone) location.replace(document.getElementById(id).href + location.hash);
        gone = true;
      }
      function check() {
        if (document.readyState == "loading") return;
        if (!navigator.userAgentData) go("origin");
        if (settled >= document.querySelectorAll("link[rel=prefetch]").length) go("exchange");
      }
      for (const type of ["load", "error"]) {
        document.addEventListener(type, event => {
          if (event.target.rel == "prefetch") settled++;
          check();
        }, true);
      }
      document.addEventListener("DOMContentLoaded", check);
      setTimeout(go, 15000, "exchange");
      """;

  /** A policy that also covered prefetches would have to name each publisher. */
  static final String POLICY =
      "script-src 'sha256-"
          + Base64.getEncoder().encodeToString(Sha256.of(SCRIPT.getBytes(UTF_8)))
          + "'; object-src 'none'; base-uri 'none'; form-action 'none'";

  private GoPage() {}

  static String html(WebUrl url, String exchange, List<String> subresources) {
    StringBuilder prefetches = new StringBuilder();
    Stream.concat(Stream.of(exchange), subresources.stream())
        .forEach(
            each -> prefetches.append("<link rel=\"prefetch\" href=\"" + escape(each) + "\">\n"));
    return """
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width">
        <meta name="robots" content="noindex">
        <title>Opening %2$s</title>
        <link rel="icon" href="data:,">
        <script>%1$s</script>
        %4$s<p>Opening <a id="exchange" href="%3$s">%2$s</a>.
        <p>You can also <a id="origin" href="%2$s">get it from its publisher</a>.
        """
        .formatted(SCRIPT, escape(url.toString()), escape(exchange), prefetches);
  }

  private static String escape(String text) {
    return StringUtil.sanitizeXmlString(text);
  }
}
