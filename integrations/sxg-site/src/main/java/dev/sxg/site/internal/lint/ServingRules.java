package dev.sxg.site.internal.lint;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.core.Serving;
import dev.sxg.core.internal.http.Freshness;
import dev.sxg.core.internal.http.HeaderFields;
import dev.sxg.core.internal.url.PercentEncoding;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Cache rules 1 and 2, which need the HTTP response. */
final class ServingRules {
  private ServingRules() {}

  static List<Check> check(
      String signedUrl, String servedUrl, Map<String, List<String>> outer, Instant now) {
    Map<String, String> headers = HeaderFields.join(outer);
    List<Check> checks = new ArrayList<>(Serving.checkOuterHeaders(outer));
    long fresh = Freshness.sharedLifetime(headers, now);
    checks.add(
        LintReasons.require(
            fresh >= Linter.SHORTEST_SECONDS,
            LintReasons.OUTER_FRESHNESS,
            "a shared cache may keep the response for " + fresh + " seconds",
            "serve it with Cache-Control: public, max-age=120 or more"));
    checks.add(
        LintReasons.require(
            parts(signedUrl).equals(parts(servedUrl)),
            LintReasons.SERVED_URL,
            "the exchange is for " + signedUrl + ", and was served at " + servedUrl,
            "serve it at its own URL, by negotiating on Accept"));
    return checks;
  }

  /** Caches overlook needless escapes, the order of a query, and a spare = or ampersand. */
  private static List<?> parts(String text) {
    WebUrl url = WebUrl.parse(text).orElseThrow();
    List<List<String>> query =
        Arrays.stream(url.query().orElse("").split("&"))
            .filter(pair -> !pair.isEmpty())
            .map(pair -> decoded(pair.contains("=") ? pair : pair + "="))
            .sorted(Comparator.comparing(Object::toString))
            .toList();
    return List.of(url.origin(), decoded(url.path()), query);
  }

  /** Splits around delimiters first, as an escaped delimiter is no delimiter. */
  private static List<String> decoded(String text) {
    return Arrays.stream(text.split("(?=[/;&=])|(?<=[/;&=])"))
        .map(piece -> new String(PercentEncoding.decode(piece), ISO_8859_1))
        .toList();
  }
}
