package dev.sxg.site.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.core.internal.http.Tokens;
import dev.sxg.core.internal.url.PercentEncoding;
import dev.sxg.core.internal.url.WebUrl;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The first line of a rule in a _headers file: a path or a URL, in which {@code *} stands for
 * anything and {@code :name} for a segment or a host's label. Scheme and port do not count.
 */
final class UrlPattern {
  /** Each one more multiplies the ways to match. */
  static final int MAX_WILDCARDS = 4;

  private static final Pattern PARTS =
      Pattern.compile("(?i)(?:https?://([^/\\s]+?)(?::\\d+)?)?(/.*)?");
  private static final Pattern WILDCARD = Pattern.compile("\\*+|:([A-Za-z]\\w*)");
  private static final Pattern PLACEHOLDER = Pattern.compile(":([A-Za-z]\\w*)");

  private final List<String> names = new ArrayList<>();
  private final String path;
  private final Pattern regex;
  private int wildcards;

  private UrlPattern(String host, String path) {
    this.path = path;
    this.regex =
        Pattern.compile(
            (host.isEmpty() ? "[^/]*+" : regex(host, "[^./]+")) + regex(path, "[^/]+"),
            Pattern.DOTALL);
  }

  static Optional<UrlPattern> parse(String line) {
    Matcher parts = PARTS.matcher(line);
    if (!parts.matches()) {
      return Optional.empty();
    }
    String host = parts.group(1) == null ? "" : parts.group(1);
    UrlPattern pattern =
        new UrlPattern(host, parts.group(2) == null ? "/" : decode(parts.group(2)));
    return pattern.wildcards > MAX_WILDCARDS ? Optional.empty() : Optional.of(pattern);
  }

  /** Patterns and URLs differ in what they escape. */
  static String decode(String path) {
    return new String(PercentEncoding.decode(path), UTF_8);
  }

  /** Returns the one path that can match, if there is only one. */
  Optional<String> onlyPath() {
    return names.isEmpty() ? Optional.of(path) : Optional.empty();
  }

  /** Returns what each wildcard stands for, if the URL matches. */
  Optional<Map<String, String>> match(WebUrl url, String decodedPath) {
    Matcher match = regex.matcher(url.host() + decodedPath);
    if (!match.matches()) {
      return Optional.empty();
    }
    Map<String, String> values = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      List<String> segments = new ArrayList<>();
      for (String segment : match.group(i + 1).split("/", -1)) {
        segments.add(PercentEncoding.encodeSegment(segment));
      }
      values.putIfAbsent(names.get(i), String.join("/", segments));
    }
    return Optional.of(values);
  }

  /** Puts what was matched in the place of each {@code :name} of a header's value. */
  static String fill(String value, Map<String, String> matched) {
    return PLACEHOLDER
        .matcher(value)
        .replaceAll(
            name -> Matcher.quoteReplacement(matched.getOrDefault(name.group(1), name.group())));
  }

  private String regex(String text, String segment) {
    boolean host = !text.startsWith("/");
    StringBuilder out = new StringBuilder();
    Matcher wildcard = WILDCARD.matcher(text);
    int from = 0;
    while (wildcard.find()) {
      String name = wildcard.group(1);
      out.append(literal(text.substring(from, wildcard.start()), host));
      out.append('(').append(name != null ? segment : host ? "[^/]*" : ".*").append(')');
      names.add(name != null ? name : "splat");
      from = wildcard.end();
      // A placeholder that ends its segment can match in one way only.
      wildcards += name != null && (from == text.length() || text.charAt(from) == '/') ? 0 : 1;
    }
    return out.append(literal(text.substring(from), host)).toString();
  }

  private static String literal(String text, boolean host) {
    return Pattern.quote(host ? Tokens.lowerCase(text) : text);
  }
}
