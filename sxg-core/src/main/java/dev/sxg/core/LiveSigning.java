package dev.sxg.core;

import dev.sxg.core.internal.format.Wire;
import dev.sxg.core.internal.http.CacheControl;
import dev.sxg.core.internal.http.HeaderFields;
import dev.sxg.core.internal.http.MediaType;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.core.internal.rules.ResponseRules;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Section 6.1: decides whether a response that a server has just made may be signed. Anyone can
 * replay an exchange, so only a response that is the same for everyone may be. Immutable.
 *
 * <pre>{@code
 * LiveResponse response = LiveSigning.create().check(url, requestHeaders, status, headers);
 * if (response.isSignable()) {
 *   byte[] signed = signer.sign(response.toExchange(body));
 * }
 * }</pre>
 */
public final class LiveSigning {
  /** The request names no user. */
  public static final Reason CREDENTIALS =
      Reason.of("live.credentials", "6.1", "The request has no cookie or credentials");

  /** The response says that it is for everyone. */
  public static final Reason NOT_PUBLIC =
      Reason.of("live.not-public", "6.1", "The response is Cache-Control: public");

  /** The response does not depend on who asks. */
  public static final Reason VARIES =
      Reason.of("live.varies", "6.1", "The response does not depend on who asks");

  /** The headers can be signed as they are. */
  public static final Reason HEADERS =
      Reason.of("live.headers", "6.1", "The response is no exchange, and its headers are UTF-8");

  /** The body is not an endless stream. */
  public static final Reason STREAM =
      Reason.of("live.stream", "6.1", "The body is not an endless stream");

  /** The body is not compressed. */
  public static final Reason ENCODING =
      Reason.of("live.encoding", "6.1", "The body is in no encoding that can't be undone");

  /** The body is whole. */
  public static final Reason LENGTH =
      Reason.of("live.length", "6.1", "The body has the length that the response states");

  private static final Set<String> ENDLESS =
      Set.of("text/event-stream", "multipart/x-mixed-replace");

  /** RFC 9213, and its older kin. They can forbid signing, and never allow it. */
  private static final List<String> FOR_CDNS = List.of("cdn-cache-control", "surrogate-control");

  /** What a decoder leaves in place of bytes that are not UTF-8. */
  private static final char REPLACEMENT = 0xFFFD;

  /** These describe the transfer, are replaced, or differ between two fetches of one version. */
  private static final Set<String> LEFT_OUT =
      Set.of(
          ("accept-ranges age alt-svc cache-status cf-cache-status cf-ray content-digest"
                  + " content-encoding content-length content-md5 date digest etag"
                  + " expires last-modified link proxy-status repr-digest server server-timing"
                  + " signature signed-headers strict-transport-security surrogate-control"
                  + " surrogate-key vary via warning x-amz-cf-id x-amz-cf-pop x-amz-id-2"
                  + " x-envoy-upstream-service-time x-response-time x-runtime x-served-by x-timer"
                  + " x-varnish x-vercel-cache x-vercel-id x-azure-ref x-amzn-remapped-date")
              .split(" ", -1));

  private static final List<String> VOLATILE_WORDS =
      List.of("request-id", "requestid", "correlation", "trace", "x-cache", "ratelimit");

  private final Set<String> allowedVary;
  private final Set<String> dropped;
  private final boolean decodesGzip;
  private final boolean assumesPublic;

  private LiveSigning(
      Set<String> allowedVary, Set<String> dropped, boolean decodesGzip, boolean assumesPublic) {
    this.assumesPublic = assumesPublic;
    this.allowedVary = allowedVary;
    this.dropped = dropped;
    this.decodesGzip = decodesGzip;
  }

  /** Returns the rule under which Vary may name only Accept, Accept-Encoding and Host. */
  public static LiveSigning create() {
    return new LiveSigning(Set.of("accept", "accept-encoding", "host"), LEFT_OUT, false, false);
  }

  /** Returns a copy that lets Vary name this request header too, as it tells of no user. */
  public LiveSigning withAllowedVary(String name) {
    return new LiveSigning(plus(allowedVary, name), dropped, decodesGzip, assumesPublic);
  }

  /**
   * Returns a copy that leaves a response header out: one that differs each time, or Set-Cookie.
   *
   * @throws IllegalArgumentException for Cache-Control and Content-Type
   */
  public LiveSigning withDroppedHeader(String name) {
    String lower = Tokens.lowerCase(name);
    if (lower.equals("cache-control") || lower.equals("content-type")) {
      throw new IllegalArgumentException("an exchange needs its " + lower + " header");
    }
    return new LiveSigning(allowedVary, plus(dropped, name), decodesGzip, assumesPublic);
  }

  /**
   * Returns a copy that admits gzip, for a caller who decodes a body that {@link
   * LiveResponse#isEncoded}.
   */
  public LiveSigning withGzipDecodedByCaller() {
    return new LiveSigning(allowedVary, dropped, true, assumesPublic);
  }

  /**
   * Returns a copy under which a response need not say {@code public}, for URLs that the publisher
   * named. One that says {@code private} or {@code no-store} is still refused.
   */
  public LiveSigning withPublicAssumed() {
    return new LiveSigning(allowedVary, dropped, decodesGzip, true);
  }

  /**
   * Judges the head of a response to a client's own GET request. Names may have any letter case.
   */
  public LiveResponse check(
      String url,
      Map<String, List<String>> requestHeaders,
      int status,
      Map<String, List<String>> responseHeaders) {
    Map<String, String> request = HeaderFields.join(requestHeaders);
    Map<String, String> fields = HeaderFields.join(responseHeaders);
    Map<String, String> signed = toSign(fields);
    List<Check> refusals = new ArrayList<>();
    if (request.containsKey("cookie") || request.containsKey("authorization")) {
      refusals.add(
          Check.failed(
              CREDENTIALS,
              "the request has a cookie or credentials",
              "ask the backend again without them"));
    }
    if (status != 200) {
      refusals.add(unsigned(Reason.STATUS_NOT_200, "the status is " + status));
    }
    checkShared(fields, refusals);
    checkContent(fields, signed, refusals);
    List<String> stateful = HeaderFields.present(ResponseRules.STATEFUL, signed);
    if (!stateful.isEmpty()) {
      refusals.add(
          unsigned(Reason.HEADERS_STATEFUL, "the response has " + String.join(", ", stateful)));
    }
    if (signed.getOrDefault("content-type", "").isBlank()) {
      refusals.add(unsigned(Reason.HEADERS_NO_CONTENT_TYPE, "the response has no content-type"));
    }
    return new LiveResponse(url, signed, isEncoded(fields), fields.get("content-length"), refusals);
  }

  /** Judges the head of a response to a GET request that held nothing of any client's. */
  public LiveResponse checkAnonymous(
      String url, int status, Map<String, List<String>> responseHeaders) {
    return check(url, Map.of(), status, responseHeaders);
  }

  /** Only its maker knows that a response is for everyone, and must say so. */
  private void checkShared(Map<String, String> fields, List<Check> refusals) {
    // By the words alone, as a slip such as "max-age=60; private" still shows what was meant.
    String words = lowerCase(fields, "cache-control");
    if (words.contains("private")
        || words.contains("no-store")
        || !(assumesPublic || CacheControl.parse(words).has("public"))) {
      refusals.add(
          Check.failed(
              NOT_PUBLIC,
              assumesPublic
                  ? "the response is private or no-store"
                  : "the response is not Cache-Control: public",
              "mark it " + (assumesPublic ? "public" : "so") + " if it is the same for everyone"));
    }
    for (String name : FOR_CDNS) {
      String directives = lowerCase(fields, name);
      // "content" asks a CDN to fill in a template, as with edge-side includes.
      if (Stream.of("private", "no-store", "content=").anyMatch(directives::contains)) {
        refusals.add(
            Check.failed(
                NOT_PUBLIC,
                "the response's " + name + " forbids sharing it as it is",
                "take that out if it is whole and the same for everyone"));
      }
    }
    for (String name : Tokens.split(fields.getOrDefault("vary", ""))) {
      if (!allowedVary.contains(name)) {
        refusals.add(
            Check.failed(
                VARIES,
                "the response varies on " + name + ", and so may depend on who asks",
                "take it out of Vary if it does not"));
        return;
      }
    }
  }

  private void checkContent(
      Map<String, String> fields, Map<String, String> signed, List<Check> refusals) {
    String type =
        MediaType.parse(fields.getOrDefault("content-type", "")).map(MediaType::essence).orElse("");
    if (type.equals(Wire.MEDIA_ESSENCE)) {
      refusals.add(unsigned(HEADERS, "the response is an exchange already"));
    } else if (signed.values().stream().anyMatch(value -> value.indexOf(REPLACEMENT) >= 0)) {
      refusals.add(unsigned(HEADERS, "a header's value is not UTF-8"));
    }
    if (ENDLESS.contains(type)) {
      refusals.add(unsigned(STREAM, "a body of type " + type + " may never end"));
    }
    // Servers undo chunks, and no other transfer coding.
    if (!List.of("", "chunked", "identity").contains(lowerCase(fields, "transfer-encoding"))
        || (isEncoded(fields) && !mayDecode(fields))) {
      refusals.add(
          Check.failed(
              ENCODING, "the body is compressed", "ask for it with Accept-Encoding: identity"));
    }
  }

  private boolean mayDecode(Map<String, String> fields) {
    return decodesGzip
        && List.of("gzip", "x-gzip").contains(lowerCase(fields, "content-encoding"))
        && !CacheControl.parse(lowerCase(fields, "cache-control")).has("no-transform");
  }

  /** Stateful headers stay, to be refused, even if Connection names them. */
  private Map<String, String> toSign(Map<String, String> fields) {
    Map<String, String> kept = new LinkedHashMap<>(fields);
    kept.keySet().removeIf(name -> dropped.contains(name) || isVolatile(name));
    for (String name : HeaderFields.hopByHop(fields)) {
      if (!name.startsWith("set-cookie") && !name.equals("content-type")) {
        kept.remove(name);
      }
    }
    return kept;
  }

  private static boolean isVolatile(String name) {
    for (String word : VOLATILE_WORDS) {
      if (name.contains(word)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isEncoded(Map<String, String> fields) {
    return !List.of("", "identity").contains(lowerCase(fields, "content-encoding"));
  }

  private static String lowerCase(Map<String, String> fields, String name) {
    return Tokens.lowerCase(fields.getOrDefault(name, ""));
  }

  private static Check unsigned(Reason reason, String why) {
    return Check.failed(reason, why, "serve the response unsigned");
  }

  private static Set<String> plus(Set<String> names, String name) {
    Set<String> more = new HashSet<>(names);
    more.add(Tokens.lowerCase(name));
    return more;
  }
}
