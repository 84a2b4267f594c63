package dev.sxg.core.internal.url;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An https or http URL, as the WHATWG URL Standard reads and writes it. Immutable. */
public final class WebUrl {
  private final String href;
  private final int hostStart;
  private final int hostEnd;
  private final int port;
  private final int pathStart;
  private final int pathEnd;
  private final int queryEnd;

  /** The offsets are into {@code href}. An absent query or fragment takes up no room. */
  WebUrl(
      String href, int hostStart, int hostEnd, int port, int pathStart, int pathEnd, int queryEnd) {
    this.href = href;
    this.hostStart = hostStart;
    this.hostEnd = hostEnd;
    this.port = port;
    this.pathStart = pathStart;
    this.pathEnd = pathEnd;
    this.queryEnd = queryEnd;
  }

  /** Parses an absolute URL. Returns nothing if it is not one, or is neither https nor http. */
  public static Optional<WebUrl> parse(String input) {
    return Optional.ofNullable(UrlParser.parse(input, null));
  }

  /** Resolves a reference against this URL. Returns nothing on failure or for another scheme. */
  public Optional<WebUrl> resolve(String reference) {
    return Optional.ofNullable(UrlParser.parse(reference, this));
  }

  /** Returns "https" or "http". */
  public String scheme() {
    return href.charAt(4) == 's' ? "https" : "http";
  }

  /** Returns the host: lower-case ASCII, dotted IPv4, or IPv6 in brackets. */
  public String host() {
    return href.substring(hostStart, hostEnd);
  }

  /** Returns the port, which is the scheme's default if none is written. */
  public int port() {
    return port;
  }

  /** Returns the scheme, the host, and the port unless it is the default. */
  public String origin() {
    return hasCredentials()
        ? scheme() + "://" + href.substring(hostStart, pathStart)
        : href.substring(0, pathStart);
  }

  /** Returns the path, still percent-encoded. It starts with a slash. */
  public String path() {
    return href.substring(pathStart, pathEnd);
  }

  /** Returns what follows the question mark, if there is one. */
  public Optional<String> query() {
    return pathEnd == queryEnd
        ? Optional.empty()
        : Optional.of(href.substring(pathEnd + 1, queryEnd));
  }

  /** Returns whether there is a fragment, even an empty one. */
  public boolean hasFragment() {
    return queryEnd < href.length();
  }

  /** Returns whether there is a user name or a password. */
  public boolean hasCredentials() {
    return href.charAt(hostStart - 1) == '@';
  }

  /** Returns this URL with no fragment. */
  public WebUrl withoutFragment() {
    return hasFragment()
        ? new WebUrl(
            href.substring(0, queryEnd), hostStart, hostEnd, port, pathStart, pathEnd, queryEnd)
        : this;
  }

  /** Returns the credentials, host and port as they are written. */
  String authority() {
    return href.substring(scheme().length() + "://".length(), pathStart);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof WebUrl url && href.equals(url.href);
  }

  @Override
  public int hashCode() {
    return href.hashCode();
  }

  /** Returns the serialised URL. */
  @Override
  public String toString() {
    return href;
  }
}
