package dev.sxg.disclosure.txt;

import static dev.sxg.disclosure.txt.Notes.quote;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** URIs by RFC 3986. {@link URI} alone won't do: it follows RFC 2396 and admits non-ASCII. */
final class Uris {
  private static final String PLAIN = "A-Za-z0-9._~!$&'()*+,;=%\\-";
  private static final Pattern SYNTAX =
      Pattern.compile(
          ("(?<scheme>[A-Za-z][A-Za-z0-9+.-]*+):"
                  + "(?://(?<user>[P:]*+@)?(?<host>\\[[0-9A-Fa-f:.]++]|[P]*+)(?::(?<port>[0-9]*+))?"
                  + "(?=[/?#]|$)|(?!//))"
                  + "(?<path>[P:@/]*+)(?<query>\\?[P:@/?]*+)?(?:#[P:@/?]*+)?")
              .replace("P", PLAIN));
  private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*+:");
  private static final Pattern BAD_ESCAPE = Pattern.compile("%(?![0-9A-Fa-f]{2})");
  private static final Pattern ESCAPE = Pattern.compile("%([0-9A-Fa-f]{2})");
  private static final Pattern ADDRESS = Pattern.compile("(?U)[^\\s@:/<>,]++@[^\\s@:/<>,]++");
  private static final Pattern PHONE = Pattern.compile("\\+[(]?[0-9][0-9 ().-]*+");

  private Uris() {}

  static void check(Field field, Notes notes) {
    String value = field.value();
    String shown = field.name() + " " + quote(value);
    if (value.startsWith("-----BEGIN")) {
      notes.error(
          Code.URI_INVALID,
          field.line(),
          field.name() + " holds a key, not a URI",
          "publish the key as a file and give its https:// address");
    } else if (!SCHEME.matcher(value).lookingAt()) {
      String repaired = withScheme(value);
      notes.error(
          Code.URI_NO_SCHEME,
          field.line(),
          shown + " is not a URI: it has no scheme",
          repaired.equals(value)
              ? "start it with https://, mailto: or tel:"
              : "write " + quote(repaired));
    } else if (hasScheme(value, "http")) {
      notes.error(
          Code.URI_NOT_HTTPS,
          field.line(),
          shown + " does not use https",
          "start it with https://");
    } else {
      fault(value)
          .ifPresent(
              cure -> notes.error(Code.URI_INVALID, field.line(), shown + " is not valid", cure));
    }
  }

  /** Turns a bare e-mail address or international telephone number into its URI. */
  static String withScheme(String value) {
    if (ADDRESS.matcher(value).matches()) {
      StringBuilder uri = new StringBuilder("mailto:");
      for (byte b : value.getBytes(StandardCharsets.UTF_8)) {
        boolean plain = b > 0 && (Character.isLetterOrDigit(b) || "@.-_~!$'*".indexOf(b) >= 0);
        uri.append(plain ? Character.toString(b) : "%%%02X".formatted(b & 0xff));
      }
      return uri.toString();
    }
    return PHONE.matcher(value).matches() ? "tel:" + value.replaceAll(" +", "-") : value;
  }

  static boolean hasScheme(String uri, String scheme) {
    return uri.regionMatches(true, 0, scheme + ":", 0, scheme.length() + 1);
  }

  /** The cure, if the value is not a good URI. */
  private static Optional<String> fault(String value) {
    Matcher uri = SYNTAX.matcher(value);
    if (!uri.matches() || BAD_ESCAPE.matcher(value).find() || hasBadIpLiteral(uri)) {
      return Optional.of(
          "give one URI and nothing else; percent-encode spaces and characters outside ASCII");
    }
    String path = uri.group("path");
    if (hasScheme(value, "https") && (uri.group("host") == null || uri.group("host").isEmpty())) {
      return Optional.of("start it with https:// and a host name");
    }
    if (hasScheme(value, "mailto") && !namesRecipient(uri)) {
      return Optional.of("write mailto:name@example.com, with a field for each URI");
    }
    if (hasScheme(value, "tel") && !path.matches("\\+?[().-]*+[0-9][0-9A-Fa-f*().-]*+(;.*)?")) {
      return Optional.of("write tel:+1-201-555-0123, with a field for each number");
    }
    return Optional.empty();
  }

  private static boolean namesRecipient(Matcher uri) {
    String path = uri.group("path");
    if (uri.group("host") != null) {
      return false;
    }
    if (path.isEmpty()) {
      return uri.group("query") != null && uri.group("query").matches("(?i).*[?&]to=[^&].*");
    }
    return Pattern.compile(",")
        .splitAsStream(path + " ")
        .allMatch(address -> ADDRESS.matcher(address.strip()).matches());
  }

  private static boolean hasBadIpLiteral(Matcher uri) {
    String host = uri.group("host");
    try {
      return host != null && host.startsWith("[") && new URI("//" + host).getHost() == null;
    } catch (URISyntaxException e) {
      return true;
    }
  }

  /** Whether two URIs name one resource (RFC 3986, 6.2.2 and 6.2.3). Fragments do not count. */
  static boolean same(String one, String other) {
    return normalized(one).equals(normalized(other));
  }

  static String host(String value) {
    Matcher uri = SYNTAX.matcher(value);
    return uri.matches() && uri.group("host") != null ? lower(uri.group("host")) : "";
  }

  static String path(String value) {
    Matcher uri = SYNTAX.matcher(value);
    return uri.matches() ? normalizedPath(uri.group("path")) : "";
  }

  private static String normalized(String value) {
    Matcher uri = SYNTAX.matcher(value);
    if (!uri.matches() || uri.group("host") == null) {
      return value;
    }
    String scheme = lower(uri.group("scheme"));
    String port = part(uri, "port").replaceFirst("^0+(?=.)", "");
    boolean defaultPort = port.isEmpty() || (scheme.equals("https") && port.equals("443"));
    return scheme
        + "://"
        + part(uri, "user")
        + lower(uri.group("host"))
        + (defaultPort ? "" : ":" + port)
        + normalizedPath(uri.group("path"))
        + normalizedEscapes(part(uri, "query"));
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
