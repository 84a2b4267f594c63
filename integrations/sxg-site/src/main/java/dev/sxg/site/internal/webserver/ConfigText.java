package dev.sxg.site.internal.webserver;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.core.Serving;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text that all the configurations share. */
final class ConfigText {
  /** The first line of an index. */
  static final String INDEX_HEADING = "# sxg index, version 1. Signing writes this file again.\n";

  private static final long LONGEST_MAX_AGE = 3600;
  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final Pattern PLACEHOLDER = Pattern.compile("«(\\w+)»");

  /** A parameter of a media range that leaves it at full weight. */
  private static final String HARMLESS =
      "(\\s*;\\s*(q=1([.]0*)?|([^q,;=\\s]|[^,;=\\s][^,;=\\s]+)=[^,;]*))*";

  /** Serving.wantsExchange, for PCRE and RE2 alike. */
  private static final String FULL_WEIGHT =
      "(?i)(^|,)\\s*application/signed-exchange"
          + HARMLESS
          + "\\s*;\\s*v=(?-i:b3|\\x22b3\\x22)"
          + HARMLESS
          + "\\s*(,|$)";

  /** The names of files, or of their exchanges, that would not get smaller. */
  private static final String COMPRESSED =
      "(?i)[.](png|jpe?g|gif|webp|avif|woff2?|mp[34]|webm|ogg|zip|gz|br|xz|zst)([.]~\\w+)?([.]sxg)?$";

  private ConfigText() {}

  /** Returns the parts of a template that are the same for every server. */
  static Map<String, String> commonParts(SiteIndex site, Deployment where) {
    long life = site.earliestExpiry().getEpochSecond() - where.now().getEpochSecond();
    Map<String, String> parts = new HashMap<>();
    parts.put("maxAge", Long.toString(Math.max(0, Math.min(LONGEST_MAX_AGE, life / 4))));
    parts.put("listen", where.listen());
    parts.put("fullWeight", FULL_WEIGHT);
    parts.put("compressed", COMPRESSED);
    parts.put("chains", Serving.CHAINS_PATH);
    parts.put("validity", Serving.VALIDITY_PATH);
    parts.put("simple", "^" + pattern(site.base()) + SiteIndex.SIMPLE_PATH + "$");
    parts.put("signedElsewhere", site.signedElsewhere());
    parts.put("base", pattern(SiteIndex.decoded(site.base())));
    return parts;
  }

  /** Fills a template in one pass, so that no name is itself taken for a placeholder. */
  static String fill(String template, Map<String, String> parts) {
    return PLACEHOLDER
        .matcher(template)
        .replaceAll(
            found -> Matcher.quoteReplacement(Objects.requireNonNull(parts.get(found.group(1)))));
  }

  /** Returns a pattern for a text's bytes, which holds nothing that a configuration would read. */
  static String pattern(String text) {
    return escapeBytes(text, "/-_", "\\x");
  }

  /** Writes each byte as a mark and two hex digits, but for letters, digits and those to keep. */
  static String escapeBytes(String text, String keep, String mark) {
    StringBuilder out = new StringBuilder();
    for (byte b : text.getBytes(UTF_8)) {
      if (b > 0 && (Character.isLetterOrDigit(b) || keep.indexOf(b) >= 0)) {
        out.append((char) b);
      } else {
        out.append(mark).append(HEX.toHexDigits(b));
      }
    }
    return out.toString();
  }

  /** Cuts a text into pieces of at most this many characters. */
  static List<String> pieces(String text, int length) {
    List<String> pieces = new ArrayList<>();
    for (int at = 0; at < text.length(); at += length) {
      pieces.add(text.substring(at, Math.min(text.length(), at + length)));
    }
    return pieces;
  }

  /** Returns a folder's path, unless it holds something that the server has no escape for. */
  static String folder(Path folder, String server, String unwritable) throws IOException {
    String path = folder.toString().replace(folder.getFileSystem().getSeparator(), "/");
    Matcher found = Pattern.compile(unwritable).matcher(path);
    if (found.find()) {
      throw new FileSystemException(
          path,
          null,
          server + " can't take " + found.group() + " in a folder's path; rename the folder");
    }
    return path;
  }
}
