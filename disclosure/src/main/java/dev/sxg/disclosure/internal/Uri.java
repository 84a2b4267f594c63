package dev.sxg.disclosure.internal;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A URI by RFC 3986, without its fragment. {@link URI} won't do: it follows RFC 2396, and admits
 * letters outside ASCII, stray brackets and a port that is no number.
 *
 * @param user with its {@code @}, or empty
 * @param host null if no {@code //} follows the scheme
 * @param query with its {@code ?}, or empty
 */
public record Uri(
    String scheme, String user, @Nullable String host, String port, String path, String query) {
  private static final String PLAIN = "A-Za-z0-9._~!$&'()*+,;=%\\-";
  private static final Pattern SYNTAX =
      Pattern.compile(
          ("(?<scheme>[A-Za-z][A-Za-z0-9+.-]*+):"
                  + "(?://(?<user>[P:]*+@)?(?<host>\\[[0-9A-Fa-f:.]++]|[P]*+)(?::(?<port>[0-9]*+))?"
                  + "(?=[/?#]|$)|(?!//))"
                  + "(?<path>[P:@/]*+)(?<query>\\?[P:@/?]*+)?(?:#[P:@/?]*+)?")
              .replace("P", PLAIN));
  private static final Pattern BAD_ESCAPE = Pattern.compile("%(?![0-9A-Fa-f]{2})");
  private static final Pattern ESCAPE = Pattern.compile("%([0-9A-Fa-f]{2})");

  /** Returns nothing unless the text is an absolute URI with something after its scheme. */
  public static Optional<Uri> parse(String text) {
    Matcher parts = SYNTAX.matcher(text);
    if (!parts.matches() || BAD_ESCAPE.matcher(text).find()) {
      return Optional.empty();
    }
    String host = part(parts, "host");
    Uri uri =
        new Uri(
            part(parts, "scheme"),
            part(parts, "user"),
            parts.group("host"),
            part(parts, "port"),
            part(parts, "path"),
            part(parts, "query"));
    boolean bare = host.isEmpty() && uri.path.isEmpty() && uri.query.isEmpty();
    return bare || isBadIpLiteral(host) ? Optional.empty() : Optional.of(uri);
  }

  public static boolean isValid(String text) {
    return parse(text).isPresent();
  }

  public static boolean hasScheme(String text, String scheme) {
    return text.regionMatches(true, 0, scheme + ":", 0, scheme.length() + 1);
  }

  /** Whether two URIs name one resource (RFC 3986, 6.2.2 and 6.2.3). Fragments do not count. */
  public static boolean same(String one, String other) {
    return normalized(one).equals(normalized(other));
  }

  /** The host in lower case, or the empty string. */
  public static String hostOf(String text) {
    return lower(parse(text).map(Uri::host).orElse(""));
  }

  /** The path in its normal form, or the empty string if the text is no URI. */
  public static String pathOf(String text) {
    return parse(text).map(uri -> normalizedPath(uri.path)).orElse("");
  }

  private static boolean isBadIpLiteral(String host) {
    try {
      return host.startsWith("[") && new URI("//" + host).getHost() == null;
    } catch (URISyntaxException e) {
      return true;
    }
  }

  private static String normalized(String text) {
    Uri uri = parse(text).orElse(null);
    if (uri == null || uri.host == null) {
      return text;
    }
    String scheme = lower(uri.scheme);
    String port = uri.port.replaceFirst("^0+(?=.)", "");
    boolean defaultPort = port.isEmpty() || (scheme.equals("https") && port.equals("443"));
    return scheme
        + "://"
        + uri.user
        + lower(uri.host)
        + (defaultPort ? "" : ":" + port)
        + normalizedPath(uri.path)
        + normalizedEscapes(uri.query);
  }

  private static String normalizedPath(String path) {
    Deque<String> kept = new ArrayDeque<>();
    String[] segments = normalizedEscapes(path).split("/", -1);
    for (int i = 1; i < segments.length; i++) {
      if (segments[i].equals("..")) {
        kept.pollLast();
      }
      if (!segments[i].equals("..") && !segments[i].equals(".")) {
        kept.add(segments[i]);
      } else if (i == segments.length - 1) {
        kept.add("");
      }
    }
    return "/" + String.join("/", kept);
  }

  private static String normalizedEscapes(String text) {
    return ESCAPE
        .matcher(text)
        .replaceAll(
            escape -> {
              String plain = Character.toString(Integer.parseInt(escape.group(1), 16));
              return plain.matches("[A-Za-z0-9._~-]")
                  ? plain
                  : escape.group().toUpperCase(Locale.ROOT);
            });
  }

  private static String part(Matcher uri, String name) {
    return Objects.requireNonNullElse(uri.group(name), "");
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
