package dev.sxg.site.internal.config;

import dev.sxg.core.Signer;
import dev.sxg.core.internal.http.HeaderFields;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Headers and a lifetime for some files.
 *
 * @param files null for every file
 * @param headers by lower-case name
 */
public record PathRule(
    @Nullable FilePattern files, Map<String, String> headers, @Nullable Duration lifetime) {

  /**
   * Reads headers written as {@code Name: value}, and joins repeated ones.
   *
   * @throws IllegalArgumentException if one has no colon
   */
  public static Map<String, String> headers(List<String> lines) {
    Map<String, String> headers = new LinkedHashMap<>();
    for (String line : lines) {
      int colon = line.indexOf(':', 1);
      if (colon < 0) {
        throw new IllegalArgumentException(
            "'" + line + "' is not a header; write it like 'Cache-Control: max-age=600'");
      }
      HeaderFields.add(headers, line.substring(0, colon).strip(), line.substring(colon + 1));
    }
    return headers;
  }

  public Duration lifetimeOrLongest() {
    return lifetime != null ? lifetime : Signer.MAX_LIFETIME;
  }

  /** Returns this rule with a later one's lifetime, and its headers in place of their namesakes. */
  PathRule then(PathRule later) {
    Map<String, String> both = new LinkedHashMap<>(headers);
    both.putAll(later.headers);
    return new PathRule(null, both, later.lifetime != null ? later.lifetime : lifetime);
  }
}
