package dev.sxg.jetty.gateway;

import static dev.sxg.core.internal.url.BuilderArguments.require;

import dev.sxg.cert.CertificateKeeper;
import dev.sxg.jetty.gateway.internal.site.SitePlan;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Sets up one {@link Gateway} for many sites, which share its threads and its memory. A request's
 * Host chooses the site, and any other host gets 421. Not thread-safe.
 *
 * <pre>{@code
 * Gateway gateway =
 *     Gateway.sites()
 *         .add(Gateway.builder("https://example.org", blog).sign("/**"), blogKeeper)
 *         .add(Gateway.builder("https://example.com", shop).sign("/items/**"), shopKeeper)
 *         .build();
 * }</pre>
 */
public final class GatewaySites {
  private final Map<String, SitePlan> plans = new LinkedHashMap<>();
  private long cacheBytes = Gateway.defaultCacheSize();

  GatewaySites() {}

  /**
   * Adds a site. Its builder's cache size is not used, and all sites must have the same clock. The
   * keeper stays yours to close.
   *
   * @throws IllegalArgumentException if the host has a site already
   * @throws SxgException if the certificate is for another host
   * @throws IOException if the file of withdrawn versions can't be read
   */
  public GatewaySites add(Gateway.Builder site, CertificateKeeper keeper) throws IOException {
    SitePlan plan = site.plan(keeper);
    require(plans.putIfAbsent(plan.host(), plan) == null, twice(plan.host()));
    return this;
  }

  /** Bounds the cache that all sites share, as {@link Gateway.Builder#cacheSize} does for one. */
  public GatewaySites cacheSize(long bytes) {
    cacheBytes = Gateway.checkCacheSize(bytes);
    return this;
  }

  /** Builds the gateway, which needs at least one site. */
  public Gateway build() {
    if (plans.isEmpty()) {
      throw new IllegalStateException("add: give at least one site");
    }
    List<SitePlan> fixed = List.copyOf(plans.values());
    return new Gateway(() -> fixed, true, cacheBytes);
  }

  static String twice(String host) {
    return "two sites are for " + host + "; keep one, as the host alone chooses a site";
  }
}
