package dev.sxg.jetty.gateway;

import dev.sxg.core.internal.http.CacheControl;
import dev.sxg.core.internal.http.HeaderFields;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.jetty.internal.HeaderBytes;
import dev.sxg.jetty.internal.JettyHeaders;
import dev.sxg.jetty.internal.LiveResponses;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.eclipse.jetty.http.HttpDateTime;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/** The status and headers of a backend's response, and what they allow (section 6.1). */
final class OriginHeaders {
  /** The gateway sends the same value of these for every client. */
  private static final Set<String> FIXED = Set.of("accept", "accept-encoding", "host");

  /** These describe the transfer, are replaced, or differ between two fetches of one version. */
  private static final Set<String> LEFT_OUT =
      Set.of(
          ("accept-ranges age alt-svc cache-status cf-cache-status cf-ray content-digest"
                  + " content-encoding content-length content-md5 content-type date digest etag"
                  + " expires last-modified link proxy-status repr-digest server server-timing"
                  + " signature signed-headers strict-transport-security surrogate-control"
                  + " surrogate-key vary via warning x-amz-cf-id x-amz-cf-pop x-amz-id-2"
                  + " x-envoy-upstream-service-time x-response-time x-runtime x-served-by x-timer"
                  + " x-varnish")
              .split(" ", -1));

  private static final List<String> VOLATILE_WORDS =
      List.of("request-id", "requestid", "correlation", "trace", "x-cache", "ratelimit");

  private final int status;
  private final Map<String, String> fields;
  private final CacheControl cache;
  private final String essence;
  private final Settings settings;

  OriginHeaders(int status, HttpFields headers, Settings settings) {
    this.status = status;
    // A header that Connection names is not signed, but still says what the body is.
    this.fields = JettyHeaders.joined(headers);
    this.cache = CacheControl.parse(get("cache-control"));
    this.essence = LiveResponses.essence(contentType());
    this.settings = settings;
  }

  /** Returns what rules out signing, of what can be seen before the body and the signer. */
  @Nullable Unsigned objection() {
    if (status != HttpStatus.OK_200) {
      return Unsigned.STATUS;
    } else if (!LiveResponses.isPublic(get("cache-control"))) {
      return Unsigned.NOT_PUBLIC;
    } else if (!varies().stream().allMatch(this::isFixed)) {
      return Unsigned.VARIES;
    } else if (essence.equals("application/signed-exchange") || !isSignableText()) {
      return Unsigned.HEADERS;
    } else if (LiveResponses.isStream(essence)) {
      return Unsigned.STREAM;
    } else if (hasTransferCoding() || (isEncoded() && (!isGzip() || cache.has("no-transform")))) {
      return Unsigned.ENCODING;
    }
    return null;
  }

  /** Returns the lower-case names that Vary lists. */
  List<String> varies() {
    return Tokens.split(get("vary"));
  }

  boolean isEncoded() {
    return !List.of("", "identity").contains(Tokens.lowerCase(get("content-encoding")));
  }

  boolean isPage() {
    return essence.equals("text/html") || essence.equals("application/xhtml+xml");
  }

  String contentType() {
    return HeaderBytes.fromJetty(get("content-type"));
  }

  String link() {
    return get("link");
  }

  /**
   * Returns the headers to sign, other than the content type. Stateful ones stay, to be refused.
   */
  Map<String, String> toSign() {
    Map<String, String> kept = new LinkedHashMap<>();
    fields.forEach(
        (name, value) -> {
          if (!isLeftOut(name)) {
            kept.put(name, HeaderBytes.fromJetty(value));
          }
        });
    HeaderFields.hopByHop(fields).stream()
        .filter(name -> !name.startsWith("set-cookie"))
        .forEach(kept::remove);
    return kept;
  }

  /** RFC 9111, section 4.2, for a shared cache that makes no guesses. */
  Instant freshUntil(Instant asked) {
    if (cache.has("no-cache") && cache.fieldNames("no-cache").isEmpty()) {
      return asked;
    }
    String directive = cache.has("s-maxage") ? "s-maxage" : "max-age";
    long lifetime = cache.has(directive) ? cache.seconds(directive).orElse(0) : byExpires(asked);
    OptionalLong age = CacheControl.parse("age=" + get("age")).seconds("age");
    return asked.plusSeconds(Math.max(0, lifetime - age.orElse(0)));
  }

  private long byExpires(Instant asked) {
    long date = millis("date");
    return (millis("expires") - (date < 0 ? asked.toEpochMilli() : date)) / 1000;
  }

  private long millis(String name) {
    return fields.containsKey(name) ? HttpDateTime.parseToEpoch(get(name)) : -1;
  }

  /** Signed values are UTF-8, so any other bytes would be changed. */
  private boolean isSignableText() {
    for (Map.Entry<String, String> field : fields.entrySet()) {
      String name = field.getKey();
      if (!HeaderBytes.isUtf8(field.getValue())
          && (name.equals("content-type") || !isLeftOut(name))) {
        return false;
      }
    }
    return true;
  }

  /** Jetty undoes chunks, and no other transfer coding. */
  private boolean hasTransferCoding() {
    return !List.of("", "chunked", "identity").contains(Tokens.lowerCase(get("transfer-encoding")));
  }

  private boolean isGzip() {
    return List.of("gzip", "x-gzip").contains(Tokens.lowerCase(get("content-encoding")));
  }

  private boolean isFixed(String name) {
    return FIXED.contains(name) || settings.backendHeaders().containsKey(name);
  }

  private boolean isLeftOut(String name) {
    if (LEFT_OUT.contains(name) || settings.droppedHeaders().contains(name)) {
      return true;
    }
    for (String word : VOLATILE_WORDS) {
      if (name.contains(word)) {
        return true;
      }
    }
    return false;
  }

  private String get(String name) {
    return fields.getOrDefault(name, "");
  }
}
