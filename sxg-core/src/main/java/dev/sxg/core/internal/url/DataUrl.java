package dev.sxg.core.internal.url;

import dev.sxg.core.internal.http.MediaType;
import dev.sxg.core.internal.http.Tokens;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;

/** A data: URL, as the Fetch Standard's data: URL processor reads it. Immutable. */
public final class DataUrl {
  private static final MediaType DEFAULT_TYPE =
      MediaType.parse("text/plain;charset=US-ASCII").orElseThrow();

  private final MediaType mediaType;
  private final byte[] body;
  private final boolean hasFragment;

  private DataUrl(MediaType mediaType, byte[] body, boolean hasFragment) {
    this.mediaType = mediaType;
    this.body = body;
    this.hasFragment = hasFragment;
  }

  /** Returns whether the URL parser would find the scheme "data", whatever follows it. */
  public static boolean isData(String url) {
    // The usual spellings spare a pass over what may be a whole chain.
    return url.startsWith("data:")
        || (!url.startsWith("https:") && UrlParser.scheme(UrlParser.clean(url)).equals("data"));
  }

  /** Returns whether a data: URL is a URL at all, which one with a bad host or port is not. */
  public static boolean isUrl(String url) {
    // Only slashes start a host, so the usual spelling spares a pass over a whole chain.
    return url.startsWith("data:application/") || UrlParser.serialiseData(url) != null;
  }

  /** Returns nothing for another scheme, a missing comma or bad base64. */
  public static Optional<DataUrl> parse(String url) {
    String href = UrlParser.serialiseData(url);
    if (href == null || href.indexOf(',') < 0) {
      return Optional.empty();
    }
    int comma = href.indexOf(',');
    String label = href.substring("data:".length(), comma).trim();
    byte[] bytes = PercentEncoding.decode(href.substring(comma + 1));
    int semicolon = label.lastIndexOf(';');
    boolean base64 =
        semicolon >= 0 && Tokens.lowerCase(label.substring(semicolon + 1).trim()).equals("base64");
    String type = base64 ? label.substring(0, semicolon) : label;
    MediaType mediaType =
        MediaType.parse(type.startsWith(";") ? "text/plain" + type : type).orElse(DEFAULT_TYPE);
    Optional<byte[]> body = base64 ? forgivingBase64(bytes) : Optional.of(bytes);
    return body.map(decoded -> new DataUrl(mediaType, decoded, url.indexOf('#') >= 0));
  }

  /** Without the white space, Java's decoder has the same rules: padding is whole or absent. */
  private static Optional<byte[]> forgivingBase64(byte[] text) {
    int length = 0;
    for (byte b : text) {
      if (!Tokens.isAsciiWhitespace(b)) {
        text[length++] = b;
      }
    }
    try {
      return Optional.of(Base64.getDecoder().decode(Arrays.copyOf(text, length)));
    } catch (IllegalArgumentException notBase64) {
      return Optional.empty();
    }
  }

  /** Returns the media type, which is US-ASCII plain text if none is given or it does not parse. */
  public MediaType mediaType() {
    return mediaType;
  }

  /** Returns a copy of the decoded content. */
  public byte[] body() {
    return body.clone();
  }

  /** Returns whether there is a fragment, even an empty one. It is no part of the body. */
  public boolean hasFragment() {
    return hasFragment;
  }
}
