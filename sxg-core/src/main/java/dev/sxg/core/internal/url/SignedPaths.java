package dev.sxg.core.internal.url;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * Decides which URLs are opted in. Backends disagree on what an escaped slash, a parameter or a
 * doubled slash means, so a path is opted in only if it is under every such reading.
 */
public final class SignedPaths {
  private static final int MOST_READINGS = 32;
  private static final Pattern ESCAPED_SLASH = Pattern.compile("%(2[fF])");
  private static final Pattern STRAY_PERCENT = Pattern.compile("%(?!\\p{XDigit}{2})");
  private static final Pattern PARAMETERS = Pattern.compile(";[^/]*");
  private static final Pattern SLASHES = Pattern.compile("[/\\\\]+");
  private static final Pattern DELIMITED_REST = Pattern.compile("[?#].*", Pattern.DOTALL);

  /** A segment of dots and spaces, a control character, or bytes that were not UTF-8. */
  private static final Pattern NEVER = Pattern.compile("/[. ]++(?:/|$)|[\\p{Cntrl}\\x{FFFD}]");

  private static final List<UnaryOperator<String>> MISREADINGS =
      List.of(
          SignedPaths::decode,
          path -> PARAMETERS.matcher(path).replaceAll(""),
          path -> SLASHES.matcher(path).replaceAll("/"),
          path -> DELIMITED_REST.matcher(path).replaceAll(""));

  private final String origin;
  private final List<PathGlob> globs;

  public SignedPaths(WebUrl origin, List<PathGlob> globs) {
    this.origin = origin.origin();
    this.globs = List.copyOf(globs);
  }

  /**
   * Returns the URL that would be signed for a request target, if it is opted in. Dot segments are
   * resolved, and the rest stays as a browser asks for it, or the exchange would not be used.
   */
  public Optional<WebUrl> match(String target) {
    if (!target.startsWith("/")) {
      return Optional.empty();
    }
    return WebUrl.parse(origin.concat(target))
        .filter(url -> !url.hasFragment() && isListed(url.path()));
  }

  /**
   * Like {@link #match}, for a URL that will stand at the start of an exchange, where it could be
   * sniffed as content (6.8). Parsing has escaped markup, which leaves the likes of {@code %PDF}.
   */
  public Optional<WebUrl> matchForExchange(String target) {
    return match(target).filter(url -> !STRAY_PERCENT.matcher(url.toString()).find());
  }

  /** Returns a path with escapes decoded, parameters cut and slashes merged. */
  public static String plainestReading(String path) {
    String reading = path;
    for (UnaryOperator<String> misreading : MISREADINGS) {
      reading = misreading.apply(reading);
    }
    return reading;
  }

  /** Returns the URL if it is opted in and would be signed exactly as it is spelled. */
  public Optional<WebUrl> matchExactly(String url) {
    return url.startsWith(origin)
        ? matchForExchange(url.substring(origin.length()))
            .filter(signed -> signed.toString().equals(url))
        : Optional.empty();
  }

  private boolean isListed(String path) {
    if (isPlain(path)) {
      return matchesGlob(path);
    }
    List<String> readings = new ArrayList<>();
    readings.add(decode(ESCAPED_SLASH.matcher(path).replaceAll("%25$1")));
    for (int i = 0; i < readings.size(); i++) {
      String reading = readings.get(i);
      if (i == MOST_READINGS || NEVER.matcher(reading).find() || !matchesGlob(reading)) {
        return false;
      }
      for (UnaryOperator<String> misreading : MISREADINGS) {
        String other = misreading.apply(reading);
        if (!readings.contains(other)) {
          readings.add(other);
        }
      }
    }
    return true;
  }

  private boolean matchesGlob(String path) {
    for (PathGlob glob : globs) {
      if (glob.matches(path)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a normalised path has only one reading, as nearly all have. */
  private static boolean isPlain(String path) {
    return path.indexOf('%') < 0
        && path.indexOf(';') < 0
        && !path.contains("//")
        && !path.contains("/.");
  }

  private static String decode(String path) {
    return new String(PercentEncoding.decode(path), UTF_8);
  }
}
