package dev.sxg.jetty.internal;

import dev.sxg.core.internal.http.CacheControl;
import dev.sxg.core.internal.http.MediaType;
import dev.sxg.core.internal.http.Tokens;
import java.util.Set;

/** What a response that was just made for a request must be like for us to sign it. */
public final class LiveResponses {
  private static final Set<String> ENDLESS =
      Set.of("text/event-stream", "multipart/x-mixed-replace");

  private LiveResponses() {}

  /** Section 6.1: only its maker knows that a response is for everyone, and must say so. */
  public static boolean isPublic(String cacheControl) {
    // By the words alone, as a slip such as "max-age=60; private" still shows what was meant.
    String words = Tokens.lowerCase(cacheControl);
    return !words.contains("private")
        && !words.contains("no-store")
        && CacheControl.parse(cacheControl).has("public");
  }

  /** Returns whether a client wants a body of this type piece by piece, and it may never end. */
  public static boolean isStream(String essence) {
    return ENDLESS.contains(essence);
  }

  /** Returns a content type without its parameters, or the empty string if it is malformed. */
  public static String essence(String contentType) {
    return MediaType.parse(contentType).map(MediaType::essence).orElse("");
  }
}
