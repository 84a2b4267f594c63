package dev.sxg.jetty.gateway;

import static dev.sxg.core.internal.url.BuilderArguments.require;

import dev.sxg.cert.internal.support.Durations;
import dev.sxg.jetty.gateway.internal.config.ConfigTable;
import dev.sxg.jetty.gateway.internal.config.SiteKeepers;
import java.util.List;
import java.util.stream.Stream;

/** What the keys of a site's table mean to a builder. */
final class SiteKeys {
  private static final List<String> KEYS =
      Stream.concat(
              Stream.of(
                  "url",
                  "backend",
                  "sign",
                  "lifetime",
                  "lifetime-for",
                  "lifetime-from-origin",
                  "timeout",
                  "max-body",
                  "no-preload",
                  "drop-header",
                  "backend-header",
                  "withdrawn",
                  "webroot"),
              SiteKeepers.KEYS.stream())
          .toList();

  private SiteKeys() {}

  static Gateway.Builder builder(ConfigTable table) {
    table.allowOnly(KEYS, "cache-size goes above the first site");
    Gateway.Builder site = Gateway.builder(table.required("url"), table.required("backend"));
    require(!table.texts("sign").isEmpty(), "sign is missing; name paths, like sign = [\"/**\"]");
    table.each("sign", site::sign);
    table.duration("lifetime", site::lifetime);
    table.pairs("lifetime-for", '=', (glob, time) -> site.lifetimeFor(glob, Durations.parse(time)));
    site.lifetimeFromOrigin(table.flag("lifetime-from-origin"));
    table.duration("timeout", site::timeout);
    table.size("max-body", site::maxBodySize);
    table.each("drop-header", site::dropHeader);
    table.pairs("backend-header", ':', site::backendHeader);
    table.path("withdrawn").ifPresent(site::withdrawals);
    table.path("webroot").ifPresent(site::webroot);
    return site.preloads(!table.flag("no-preload"));
  }
}
