package dev.sxg.core.internal.rules;

import dev.sxg.core.internal.format.SignedHeaders;
import dev.sxg.core.internal.format.Wire;
import dev.sxg.core.internal.http.CacheControl;
import dev.sxg.core.internal.http.ChromiumHeaders;
import dev.sxg.core.internal.http.HeaderFields;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.core.internal.http.Variants;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Sections 4 and 4.1: what a response must be like for anyone to be allowed to deliver it. */
public final class ResponseRules {
  public static final Set<String> STATEFUL =
      Set.of(
          "authentication-control",
          "authentication-info",
          "clear-site-data",
          "optional-www-authenticate",
          "proxy-authenticate",
          "proxy-authentication-info",
          "public-key-pins",
          "sec-websocket-accept",
          "set-cookie",
          "set-cookie2",
          "setprofile",
          "strict-transport-security",
          "www-authenticate");

  /** RFC 7231, section 6.1, and RFC 7538 and 7725. */
  private static final Set<Integer> CACHEABLE_BY_DEFAULT =
      Set.of(200, 203, 204, 206, 300, 301, 308, 404, 405, 410, 414, 451, 501);

  /** The other final statuses that a cache understands and may store when it is told how long. */
  private static final Set<Integer> CACHEABLE_ON_REQUEST =
      Set.of(
          201, 202, 205, 207, 208, 226, 302, 303, 305, 307, 400, 401, 402, 403, 406, 407, 408, 409,
          411, 412, 413, 415, 416, 417, 421, 422, 423, 424, 425, 426, 500, 502, 503, 504, 505, 506,
          507, 508, 510);

  private ResponseRules() {}

  /**
   * Applies every rule on the status and the headers, browser-only ones included.
   *
   * @param request the request's headers, if there is a request to check Variants against
   */
  public static ResponseChecks check(SignedHeaders headers, @Nullable Map<String, String> request) {
    Map<String, String> fields = headers.fields();
    String directives = fields.getOrDefault("cache-control", "");
    CacheControl cache = CacheControl.parse(directives);
    List<Check> form = new ArrayList<>();
    headers.checkForm(form);
    if (headers.statusCode() >= 0) {
      form.add(checkStatus(headers.statusCode()));
    }
    form.addAll(Variants.check(fields, request));
    form.addAll(Variants.checkForBrowsers(fields));
    List<Check> type = new ArrayList<>(2);
    checkContentType(fields.getOrDefault("content-type", ""), type);
    List<Check> storable =
        List.of(checkStorable(headers, cache), checkWellFormed(cache, directives));
    List<Check> uncached =
        List.of(
            checkAbsent(
                Reason.HEADERS_STATEFUL,
                HeaderFields.present(STATEFUL, fields),
                "changes state in the client"),
            checkAbsent(
                Reason.HEADERS_HOP_BY_HOP,
                HeaderFields.hopByHop(fields),
                "is about one connection"),
            checkAbsent(
                Reason.HEADERS_UNCACHED,
                HeaderFields.present(cache.fieldNames("no-cache"), fields),
                "is named by no-cache"));
    List<Check> payload = new ArrayList<>(4);
    byte[] digest = PayloadRules.check(fields, payload);
    return new ResponseChecks(form, type, storable, uncached, payload, digest);
  }

  private static void checkContentType(String type, List<Check> checks) {
    if (type.isBlank()) {
      checks.add(
          Check.failed(
              Reason.HEADERS_NO_CONTENT_TYPE,
              "the response has no content-type",
              "sign it with one, such as text/html"));
      return;
    }
    checks.add(Check.passed(Reason.HEADERS_NO_CONTENT_TYPE));
    // The search spares nearly every response the parsers.
    boolean nested =
        Tokens.lowerCase(type).contains(Wire.MEDIA_ESSENCE)
            && (OuterRules.versionForChromium(type).isPresent()
                || ChromiumHeaders.handledType(Tokens.splitAsBrowsers(type, ','))
                    .equals(Wire.MEDIA_ESSENCE));
    checks.add(
        nested
            ? Check.failed(
                Reason.HEADERS_NESTED,
                "the payload is itself a signed exchange",
                "sign the original response instead")
            : Check.passed(Reason.HEADERS_NESTED));
  }

  private static Check checkStatus(int status) {
    return status == 200
        ? Check.passed(Reason.STATUS_NOT_200)
        : Check.failed(
                Reason.STATUS_NOT_200,
                "the status is " + status + ", and browsers take only 200",
                "serve this response unsigned, or use the draft profile")
            .with("status", status);
  }

  /** RFC 7234, section 3. */
  private static Check checkStorable(SignedHeaders headers, CacheControl cache) {
    if (cache.has("no-store") || cache.has("private")) {
      return Check.failed(
              Reason.CACHE_NOT_STORABLE,
              "cache-control forbids a shared cache to store the response",
              "serve it unsigned, or drop no-store and private if it is public")
          .with("cache-control", headers.fields().getOrDefault("cache-control", ""));
    }
    int status = headers.statusCode();
    if (status < 0) {
      return Check.skipped(Reason.CACHE_NOT_STORABLE, "the status is not known");
    }
    boolean told =
        cache.has("public")
            || cache.has("max-age")
            || cache.has("s-maxage")
            || headers.fields().containsKey("expires");
    if (CACHEABLE_BY_DEFAULT.contains(status) || (told && CACHEABLE_ON_REQUEST.contains(status))) {
      return Check.passed(Reason.CACHE_NOT_STORABLE);
    }
    return Check.failed(
            Reason.CACHE_NOT_STORABLE,
            "a shared cache may not store this response with status " + status,
            CACHEABLE_ON_REQUEST.contains(status) ? "give it a max-age" : "serve it unsigned")
        .with("status", status);
  }

  private static Check checkWellFormed(CacheControl cache, String directives) {
    return cache.isWellFormed()
        ? Check.passed(Reason.CACHE_MALFORMED)
        : Check.failed(
                Reason.CACHE_MALFORMED,
                "cache-control does not parse",
                "write each directive as name or name=value, and close each quote")
            .with("cache-control", directives);
  }

  private static Check checkAbsent(Reason reason, List<String> found, String why) {
    if (found.isEmpty()) {
      return Check.passed(reason);
    }
    String names = String.join(", ", found.stream().distinct().sorted().toList());
    return Check.failed(
            reason,
            "a header that " + why + " may not be signed: " + names,
            "leave it out, or serve the response unsigned")
        .with("headers", names);
  }
}
