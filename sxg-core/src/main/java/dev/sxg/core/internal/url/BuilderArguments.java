package dev.sxg.core.internal.url;

/** Reads what several builders take. Bad values throw {@link IllegalArgumentException}. */
public final class BuilderArguments {
  /** Large caches take no exchange that is larger. */
  public static final int DEFAULT_MAX_BODY = 8_000_000;

  private static final long LARGEST_BODY = 1L << 30;

  private BuilderArguments() {}

  /** Reads an http or https origin. The text is never quoted, as it may hold a password. */
  public static WebUrl origin(String text, String what, String example) {
    return WebUrl.parse(text)
        .filter(url -> url.toString().equals(url.origin() + "/"))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    what
                        + " must be an origin, with no path, query or user; write it like "
                        + example));
  }

  /** Reads the origin that signatures speak for. */
  public static WebUrl publicOrigin(String text) {
    WebUrl origin = origin(text, "the public URL", "https://example.org");
    require(
        origin.scheme().equals("https"),
        "the public URL must be https, as browsers take exchanges for nothing else");
    return origin;
  }

  public static PathGlob glob(String glob) {
    require(
        !glob.contains("://"), "the glob '" + glob + "' is a URL; give only its path, like /**");
    return PathGlob.of(glob);
  }

  public static int maxBodySize(long bytes) {
    require(bytes >= 1 && bytes <= LARGEST_BODY, "the body limit must be from 1 byte to 1 GiB");
    return (int) bytes;
  }

  public static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
