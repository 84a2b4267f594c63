package dev.sxg.jetty.gateway.internal.config;

import dev.sxg.core.internal.url.PathGlob;
import dev.sxg.core.internal.url.SignedPaths;
import dev.sxg.core.internal.url.WebUrl;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** How long the gateway's signatures hold. */
public record Lifetimes(Duration usual, List<ForPaths> byPath, boolean followOrigin) {
  /** Anything shorter may lapse on its way to the client. */
  public static final Duration SHORTEST = Duration.ofSeconds(10);

  /** The lifetime of the paths that a glob matches. */
  public record ForPaths(PathGlob glob, Duration lifetime) {}

  /** Returns the life of a signature made now, for a response that is fresh until then. */
  public Duration of(WebUrl url, Instant now, Instant freshUntil) {
    Duration longest = forPath(url);
    if (!followOrigin) {
      return longest;
    }
    long fresh = freshUntil.getEpochSecond() - now.getEpochSecond();
    return Duration.ofSeconds(Math.min(longest.toSeconds(), Math.max(fresh, SHORTEST.toSeconds())));
  }

  private Duration forPath(WebUrl url) {
    if (byPath.isEmpty()) {
      return usual;
    }
    String path = SignedPaths.plainestReading(url.path());
    for (ForPaths rule : byPath) {
      if (rule.glob().matches(path)) {
        return rule.lifetime();
      }
    }
    return usual;
  }
}
