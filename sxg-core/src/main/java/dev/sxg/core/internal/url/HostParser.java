package dev.sxg.core.internal.url;

import dev.sxg.core.internal.http.Tokens;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** The URL Standard's host parser. Each method returns the serialised host, or null on failure. */
final class HostParser {
  private static final String FORBIDDEN = "\0\t\n\r #/:<>?@[\\]^|";

  private HostParser() {}

  static @Nullable String parse(String written) {
    if (written.startsWith("[")) {
      return Ipv6.parse(written);
    }
    String domain =
        Tokens.lowerCase(
            written.indexOf('%') < 0
                ? written
                : new String(PercentEncoding.decode(written), StandardCharsets.UTF_8));
    String ascii = needsIdna(domain) ? Idna.toAscii(domain) : domain;
    if (ascii == null || ascii.isEmpty()) {
      return null;
    }
    for (int i = 0; i < ascii.length(); i++) {
      char c = ascii.charAt(i);
      if (EncodeSet.C0_CONTROL.contains(c) || c == '%' || FORBIDDEN.indexOf(c) >= 0) {
        return null;
      }
    }
    return Ipv4.endsInNumber(ascii) ? Ipv4.parse(ascii) : ascii;
  }

  /** Parses the host of a scheme that gives hosts no meaning. */
  static @Nullable String parseOpaque(String written) {
    if (written.startsWith("[")) {
      return Ipv6.parse(written);
    }
    boolean allowed = UrlParser.find(written, FORBIDDEN, 0, written.length()) == written.length();
    return allowed ? EncodeSet.C0_CONTROL.encode(written) : null;
  }

  private static boolean needsIdna(String domain) {
    for (int i = 0; i < domain.length(); i++) {
      if (domain.charAt(i) > 0x7F) {
        return true;
      }
    }
    return domain.startsWith("xn--") || domain.contains(".xn--");
  }
}
