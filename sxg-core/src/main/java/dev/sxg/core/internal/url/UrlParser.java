package dev.sxg.core.internal.url;

import dev.sxg.core.internal.http.Tokens;
import org.jspecify.annotations.Nullable;

/** The URL Standard's basic URL parser, for https, http and data. It works part by part. */
final class UrlParser {
  static final int HTTPS_PORT = 443;
  private static final int HTTP_PORT = 80;
  private static final int NO_PORT = -1;
  private static final int LARGEST_PORT = 65535;

  private final String text;
  private final boolean special;
  private final int defaultPort;
  private final int pathEnd;
  private final int queryEnd;
  private final StringBuilder out;
  private int hostStart;
  private int hostEnd;
  private int port;

  private UrlParser(String text, String scheme) {
    this.text = text;
    this.special = !scheme.equals("data");
    this.defaultPort = !special ? NO_PORT : scheme.equals("https") ? HTTPS_PORT : HTTP_PORT;
    this.queryEnd = find(text, "#", 0, text.length());
    this.pathEnd = find(text, "?", 0, queryEnd);
    this.out = new StringBuilder(text.length() + 16).append(scheme).append(':');
  }

  /** Returns null on failure, and for a scheme other than https and http. */
  static @Nullable WebUrl parse(String input, @Nullable WebUrl base) {
    WebUrl plain = PlainUrls.recognise(input);
    if (plain != null) {
      return plain;
    }
    String text = clean(input);
    String scheme = scheme(text);
    String rest = scheme.isEmpty() ? text : text.substring(scheme.length() + 1);
    if (base != null && (scheme.isEmpty() || scheme.equals(base.scheme()))) {
      return new UrlParser(rest, base.scheme()).relative(base);
    }
    boolean web = scheme.equals("https") || scheme.equals("http");
    return web ? new UrlParser(rest, scheme).absolute() : null;
  }

  /** Returns a data: URL serialised without its fragment, or null if the input is not one. */
  static @Nullable String serialiseData(String input) {
    String text = clean(input);
    return scheme(text).equals("data")
        ? new UrlParser(text.substring("data:".length()), "data").data()
        : null;
  }

  /** Drops controls and spaces at the ends, and tabs and line breaks anywhere. */
  static String clean(String input) {
    return input.trim().replace("\t", "").replace("\n", "").replace("\r", "");
  }

  /** Returns the lower-case scheme of cleaned text, or an empty string. */
  static String scheme(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == ':') {
        return Tokens.lowerCase(text.substring(0, i));
      }
      boolean later = Tokens.isDigit(c) || c == '+' || c == '-' || c == '.';
      if (!Tokens.isLetter(c) && !(i > 0 && later)) {
        break;
      }
    }
    return "";
  }

  /** Returns where the first of some characters stands, or {@code to}. */
  static int find(String text, String characters, int from, int to) {
    int i = from;
    while (i < to && characters.indexOf(text.charAt(i)) < 0) {
      i++;
    }
    return i;
  }

  /** Returns 1 for the segment ".", 2 for "..", however they are escaped, and otherwise 0. */
  static int dots(String text, int from, int to) {
    int count = 0;
    int i = from;
    while (i < to) {
      char c = text.charAt(i);
      boolean dot = c == '.' || (c == '%' && text.regionMatches(true, i, "%2e", 0, 3));
      if (!dot || ++count > 2) {
        return 0;
      }
      i += c == '.' ? 1 : 3;
    }
    return count;
  }

  private @Nullable WebUrl absolute() {
    int start = 0;
    while (isSlash(start)) {
      start++;
    }
    int end = nextSlash(start);
    if (!appendAuthority(text.substring(start, end))) {
      return null;
    }
    int pathStart = out.length();
    appendSegments(Math.min(end + 1, pathEnd), pathStart);
    return finish(pathStart, null);
  }

  private @Nullable WebUrl relative(WebUrl base) {
    if (isSlash(0) && isSlash(1)) {
      return absolute();
    }
    out.append("//").append(base.authority());
    int pathStart = out.length();
    hostStart = out.lastIndexOf(base.hasCredentials() ? "@" : "/") + 1;
    hostEnd = hostStart + base.host().length();
    port = base.port();
    if (pathEnd == 0) {
      out.append(base.path());
      return finish(pathStart, base.query().orElse(null));
    }
    if (!isSlash(0)) {
      out.append(base.path());
      dropSegment(pathStart);
    }
    appendSegments(isSlash(0) ? 1 : 0, pathStart);
    return finish(pathStart, null);
  }

  private @Nullable String data() {
    if (isSlash(0)) {
      int path = 0;
      if (isSlash(1)) {
        path = nextSlash(2);
        if (!appendAuthority(text.substring(2, path))) {
          return null;
        }
      }
      if (path < pathEnd) {
        appendSegments(path + 1, out.length());
      }
    } else {
      boolean lastIsSpace = pathEnd > 0 && text.charAt(pathEnd - 1) == ' ';
      EncodeSet.C0_CONTROL.append(out, text, 0, lastIsSpace ? pathEnd - 1 : pathEnd);
      out.append(lastIsSpace ? "%20" : "");
    }
    EncodeSet.QUERY.append(out, text, pathEnd, queryEnd);
    return out.toString();
  }

  private WebUrl finish(int pathStart, @Nullable String inheritedQuery) {
    int outPathEnd = out.length();
    if (pathEnd < queryEnd) {
      EncodeSet.SPECIAL_QUERY.append(out, text, pathEnd, queryEnd);
    } else if (inheritedQuery != null) {
      out.append('?').append(inheritedQuery);
    }
    int outQueryEnd = out.length();
    EncodeSet.FRAGMENT.append(out, text, queryEnd, text.length());
    return new WebUrl(out.toString(), hostStart, hostEnd, port, pathStart, outPathEnd, outQueryEnd);
  }

  private boolean appendAuthority(String authority) {
    out.append("//");
    int start = authority.lastIndexOf('@') + 1;
    if (start > 0) {
      appendCredentials(authority.substring(0, start - 1));
    }
    int length = authority.length();
    boolean bracketed = authority.startsWith("[", start);
    int end = find(authority, ":", bracketed ? find(authority, "]", start, length) : start, length);
    if (start == end) {
      return !special && authority.isEmpty();
    }
    String written = authority.substring(start, end);
    String host = special ? HostParser.parse(written) : HostParser.parseOpaque(written);
    if (host == null) {
      return false;
    }
    hostStart = out.length();
    hostEnd = out.append(host).length();
    port = end + 1 < length ? 0 : defaultPort;
    for (int i = end + 1; i < length; i++) {
      port = port * 10 + (authority.charAt(i) - '0');
      if (!Tokens.isDigit(authority.charAt(i)) || port > LARGEST_PORT) {
        return false;
      }
    }
    if (port != defaultPort) {
      out.append(':').append(port);
    }
    return true;
  }

  private void appendCredentials(String credentials) {
    int before = out.length();
    int colon = find(credentials, ":", 0, credentials.length());
    EncodeSet.USERINFO.append(out, credentials, 0, colon);
    if (colon + 1 < credentials.length()) {
      EncodeSet.USERINFO.append(out.append(':'), credentials, colon + 1, credentials.length());
    }
    if (out.length() > before) {
      out.append('@');
    }
  }

  private void appendSegments(int from, int pathStart) {
    int start = from;
    while (start <= pathEnd) {
      int end = nextSlash(start);
      int dots = dots(text, start, end);
      if (dots == 2) {
        dropSegment(pathStart);
      }
      if (dots == 0) {
        EncodeSet.PATH.append(out.append('/'), text, start, end);
      } else if (end == pathEnd) {
        out.append('/');
      }
      start = end + 1;
    }
  }

  private void dropSegment(int pathStart) {
    if (out.length() > pathStart) {
      out.setLength(out.lastIndexOf("/"));
    }
  }

  private int nextSlash(int from) {
    return find(text, special ? "/\\" : "/", from, pathEnd);
  }

  private boolean isSlash(int at) {
    return at < pathEnd && (text.charAt(at) == '/' || (special && text.charAt(at) == '\\'));
  }
}
