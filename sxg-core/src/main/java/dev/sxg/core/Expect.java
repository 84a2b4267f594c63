package dev.sxg.core;

import dev.sxg.core.internal.http.HeaderFields;
import dev.sxg.core.internal.url.WebUrl;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the caller asked for. A valid exchange for some other URL is the easiest thing for a
 * distributor to hand over, so every verification says which URL it wants.
 */
public final class Expect {
  private static final Expect ANY = new Expect(null, null);

  final @Nullable WebUrl url;
  final @Nullable Map<String, String> request;

  private Expect(@Nullable WebUrl url, @Nullable Map<String, String> request) {
    this.url = url;
    this.request = request;
  }

  /**
   * Expects this URL, compared as the URL Standard does and without its fragment.
   *
   * @throws IllegalArgumentException if it is not an absolute URL
   */
  public static Expect url(String url) {
    WebUrl parsed =
        WebUrl.parse(url)
            .orElseThrow(() -> new IllegalArgumentException("not an absolute https URL: " + url));
    return new Expect(parsed.withoutFragment(), null);
  }

  /** Takes an exchange for any URL, on purpose. The caller must then look at which one it got. */
  public static Expect anyUrl() {
    return ANY;
  }

  /** Also expects a response with Variants to suit a request with these headers. */
  public Expect withRequestHeaders(Map<String, List<String>> headers) {
    return new Expect(url, HeaderFields.join(headers));
  }
}
