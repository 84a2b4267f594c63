package dev.sxg.core;

import dev.sxg.core.internal.http.HeaderFields;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.core.internal.verify.Expectation;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the caller asked for. A valid exchange for some other URL is the easiest thing for a
 * distributor to hand over, so every verification says which URL it wants.
 */
public final class Expect {
  private static final Expect ANY = forUrl(null);

  final Expectation expectation;

  private Expect(Expectation expectation) {
    this.expectation = expectation;
  }

  private static Expect forUrl(@Nullable WebUrl url) {
    return new Expect(new Expectation(url, null, any -> 0, (any, start) -> List.of()));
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
    return forUrl(parsed.withoutFragment());
  }

  /** Takes an exchange for any URL, on purpose. The caller must then look at which one it got. */
  public static Expect anyUrl() {
    return ANY;
  }

  /** Also expects a response with Variants to suit a request with these headers. */
  public Expect withRequestHeaders(Map<String, List<String>> headers) {
    return new Expect(
        new Expectation(
            expectation.url(),
            HeaderFields.join(headers),
            expectation.contentNeeded(),
            expectation.content()));
  }

  /** Also expects the payload to pass a rule, which takes the place of any earlier one. */
  public Expect withContentRule(ContentRule rule) {
    return new Expect(
        new Expectation(expectation.url(), expectation.request(), rule::bytesNeeded, rule::check));
  }
}
