package dev.sxg.jetty.gateway.internal.site;

import dev.sxg.jetty.gateway.internal.config.GatewaySettings;
import dev.sxg.jetty.gateway.internal.signing.WithdrawnVersions;

/** All that a site is made from, already checked, so that making it can't fail. */
public record SitePlan(GatewaySettings settings, WithdrawnVersions withdrawals) {
  public String host() {
    return SiteDirectory.normalize(settings.origin().host());
  }
}
