package dev.sxg.okhttp;

import java.util.Locale;
import java.util.Set;
import okhttp3.Headers;

/** Section 7.2: what a third party may see of a request. Any other header could name the user. */
final class Anonymous {
  private static final Set<String> HARMLESS =
      Set.of(
          "accept",
          "accept-encoding",
          "accept-language",
          "accept-signature",
          "cache-control",
          "content-type",
          "pragma",
          "user-agent");

  private Anonymous() {}

  static Headers only(Headers headers) {
    Headers.Builder kept = headers.newBuilder();
    for (String name : headers.names()) {
      if (!HARMLESS.contains(name.toLowerCase(Locale.ROOT))) {
        kept.removeAll(name);
      }
    }
    return kept.build();
  }
}
