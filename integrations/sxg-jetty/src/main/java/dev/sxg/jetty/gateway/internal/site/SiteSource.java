package dev.sxg.jetty.gateway.internal.site;

import dev.sxg.report.Check;
import java.util.List;
import java.util.Optional;

/** Where a gateway's sites come from. */
public interface SiteSource {
  /** Returns the sites in force, at least one. A site that has not changed keeps its plan. */
  List<SitePlan> plans();

  /** Looks for a change, and returns whether there was one. It may take a while. */
  default boolean refresh() throws InterruptedException {
    return false;
  }

  /** Returns why the latest change is not in force, if it is not. */
  default Optional<Check> failure() {
    return Optional.empty();
  }

  /** Ends its background work, until the next refresh. */
  default void stop() {}
}
