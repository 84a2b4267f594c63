package dev.sxg.jetty.cache.internal.admit;

import dev.sxg.cert.OcspTransport;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.core.ChainSource;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.okhttp.Fetcher;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import java.util.Set;

/**
 * What a cache was built with.
 *
 * @param publicUrl with no slash at its end
 * @param publishers the origins that are served
 * @param fetcher reaches those origins, and nothing else
 * @param chains may also reach other hosts, under its guards
 */
public record CacheSettings(
    String publicUrl,
    Set<String> publishers,
    TrustPolicy trust,
    Fetcher fetcher,
    ChainSource chains,
    OcspTransport responder,
    boolean strict,
    long diskSize,
    InstantSource clock) {
  /**
   * A publisher is asked for news of what is in use this often, so a withdrawal waits no longer.
   */
  public static final Duration RECHECK = Duration.ofMinutes(10);

  /** Returns the URL if it is one of a listed publisher's. */
  public Optional<WebUrl> listed(String url) {
    return WebUrl.parse(url)
        .filter(parsed -> !parsed.hasCredentials() && publishers.contains(parsed.origin()))
        .map(WebUrl::withoutFragment);
  }

  /** Returns where a route of the cache has a publisher's URL. */
  public String address(String route, WebUrl url) {
    return publicUrl + route + url.toString().substring("https://".length());
  }

  /** Letting an exchange in takes room for three copies. */
  long largestExchange() {
    return diskSize / 5;
  }

  long chainBytes() {
    return Math.min(diskSize / 16, 16 << 20);
  }
}
