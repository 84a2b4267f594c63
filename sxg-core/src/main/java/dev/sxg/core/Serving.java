package dev.sxg.core;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.OcspAnswer;
import dev.sxg.core.internal.format.WellKnown;
import dev.sxg.core.internal.http.Accept;
import dev.sxg.core.internal.http.Preloads;
import dev.sxg.core.internal.rules.OuterRules;
import dev.sxg.report.Check;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The rules for the HTTP response that carries an exchange, a chain or validity data.
 *
 * <pre>{@code
 * if (Serving.wantsExchange(accept)) {
 *   Serving.exchangeHeaders(now, head.expires()).forEach(response::put);
 *   Serving.outerLink(head, url -> Optional.of(url + ".sxg"))
 *       .ifPresent(link -> response.put("Link", link));
 * }
 * }</pre>
 *
 * <p>Add no ETag or Last-Modified, as a 304 would keep an expired exchange alive in a cache. If one
 * URL gives both the page and its exchange, both responses need {@code Vary: Accept}.
 */
public final class Serving {
  /** Where a publisher's chains are, relative to its site's URL or folder. */
  public static final String CHAINS_PATH = WellKnown.CHAINS;

  /** Where validity data is, relative to the site. {@link ExchangeHead#version()} follows. */
  public static final String VALIDITY_PATH = WellKnown.VALIDITY;

  /** Large caches take nothing that is fresh for less. */
  private static final long WORTH_CACHING_SECONDS = 120;

  /** A withdrawal reaches holders this late at most. */
  private static final long VALIDITY_SECONDS = 60;

  private Serving() {}

  /**
   * Returns whether an Accept header asks for a b3 exchange at q=1, as crawlers do. Browsers give a
   * lower weight, and are better served with the page itself. A wildcard never counts.
   */
  public static boolean wantsExchange(@Nullable String accept) {
    return Accept.wantsExchange(accept);
  }

  /** Returns where a chain is, relative to the site. A fresh OCSP answer does not change it. */
  public static String chainPath(CertChain chain) {
    return WellKnown.chainPath(chain);
  }

  /**
   * Returns the outer headers of an exchange. Caches may keep it for a quarter of its remaining
   * life, or for two minutes if that is more and it lasts.
   *
   * @param validUntil when the exchange stops being valid
   */
  public static Map<String, String> exchangeHeaders(Instant now, Instant validUntil) {
    return exchangeHeaders(now, validUntil, Instant.MAX);
  }

  /**
   * Returns the outer headers of an exchange whose publisher wants to be asked again by {@code
   * freshUntil}. Caches keep it no longer than that.
   */
  public static Map<String, String> exchangeHeaders(
      Instant now, Instant validUntil, Instant freshUntil) {
    long life = secondsUntil(validUntil, now);
    long share = Math.max(life / 4, Math.min(life, WORTH_CACHING_SECONDS));
    return headers(ExchangeHead.MEDIA_TYPE, Math.min(share, secondsUntil(freshUntil, now)));
  }

  /** Returns the headers of a chain, which caches may keep until a new OCSP answer is due. */
  public static Map<String, String> chainHeaders(CertChain chain, Instant now) {
    Instant due = chain.ocsp().map(OcspAnswer::midpoint).orElse(now);
    return headers(CertChain.MEDIA_TYPE, secondsUntil(due, now));
  }

  /** Returns the headers of validity data, which caches may keep for a minute. */
  public static Map<String, String> validityHeaders() {
    return headers(ValidityData.MEDIA_TYPE, VALIDITY_SECONDS);
  }

  /**
   * Returns the outer Link that tells a browser where the exchanges of a page's {@link
   * ExchangeHead#preloads() preloads} are, or nothing if none of them is served.
   *
   * @param exchangeUrl gives the place of the exchange for a subresource's URL, if it is served
   */
  public static Optional<String> outerLink(
      ExchangeHead head, Function<String, Optional<String>> exchangeUrl) {
    return Preloads.outerLink(head.headers().getOrDefault("link", ""), exchangeUrl);
  }

  /** Checks the headers that an exchange was served with. Names may have any letter case. */
  public static List<Check> checkOuterHeaders(Map<String, List<String>> headers) {
    return OuterRules.check(headers);
  }

  private static Map<String, String> headers(String type, long maxAge) {
    Map<String, String> headers = new LinkedHashMap<>();
    headers.put("Content-Type", type);
    headers.put("X-Content-Type-Options", "nosniff");
    headers.put("Cache-Control", "public, max-age=" + maxAge);
    return Collections.unmodifiableMap(headers);
  }

  private static long secondsUntil(Instant end, Instant now) {
    long seconds = end.getEpochSecond() - now.getEpochSecond();
    return Math.max(0, end.getNano() < now.getNano() ? seconds - 1 : seconds);
  }
}
