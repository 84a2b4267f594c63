package dev.sxg.jetty.site.internal;

import dev.sxg.core.internal.url.PercentEncoding;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** One spelling for each URL path, so that paths and file names compare whatever the locale. */
public final class UrlPaths {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final Pattern UNSERVED = Pattern.compile("/\\.(?!well-known/)|//|%2F|%00");

  private UrlPaths() {}

  /** Escapes all but the unreserved characters, and nothing else. */
  public static String canonical(String path) {
    StringBuilder out = new StringBuilder(path.length());
    for (String segment : path.split("/", -1)) {
      for (byte b : PercentEncoding.decode(segment)) {
        if (b > 0 && (Character.isLetterOrDigit(b) || "-._~".indexOf(b) >= 0)) {
          out.append((char) b);
        } else {
          out.append('%').append(HEX.toHexDigits(b));
        }
      }
      out.append('/');
    }
    return out.substring(0, out.length() - 1);
  }

  /** Returns whether a canonical path is free of dot files, dot segments and hidden separators. */
  public static boolean isServable(String path) {
    return path.startsWith("/") && !UNSERVED.matcher(path).find();
  }

  /** Returns a path up to and including its last slash. */
  static String folderOf(String path) {
    return path.substring(0, path.lastIndexOf('/') + 1);
  }
}
