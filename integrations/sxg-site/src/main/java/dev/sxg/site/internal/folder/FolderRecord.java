package dev.sxg.site.internal.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.support.Text;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.core.internal.url.PercentEncoding;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * The record of what was made in a folder. It says what may be deleted, and never what is fresh or
 * whose an exchange is: the exchanges show that themselves. So losing it breaks nothing.
 */
public final class FolderRecord {
  /** The end of a chain that is still in use. */
  static final long IN_USE = 0;

  /** The version of an exchange that a run is about to write. */
  public static final String PLANNED = "-";

  private static final String MAGIC = "sxg-state ";
  private static final int VERSION = 1;

  /** An exchange, with the lifetime in seconds that was asked for. */
  public record Made(String url, String version, long lifetime) {}

  /** A version that was replaced or removed, and the second until which it is answered for. */
  public record Earlier(String name, String url, long until) {}

  /** The site's URL, or the empty string. */
  public String url = "";

  /** A hash of the source folder's path, or the empty string. */
  public String source = "";

  public boolean validityData;

  /** Whether there was no record to read. */
  boolean lost = true;

  /** By the source's path. */
  public final Map<String, Made> exchanges = new TreeMap<>();

  /** By version. */
  public final Map<String, Earlier> earlier = new TreeMap<>();

  /** The second until which each chain is kept, by its name. */
  final Map<String, Long> chains = new TreeMap<>();

  /** The URL and digest of each withdrawn payload, with a space between them. */
  final Set<String> withdrawn = new TreeSet<>();

  /** Returns an empty record in place of a missing or damaged one. */
  static FolderRecord read(Path file, Consumer<String> warn) throws IOException {
    List<String> lines;
    try {
      lines = Text.decode(Files.readAllBytes(file)).lines().toList();
    } catch (NoSuchFileException e) {
      return new FolderRecord();
    }
    try {
      if (lines.isEmpty() || !lines.get(0).startsWith(MAGIC)) {
        throw new IllegalArgumentException("no first line");
      }
      if (Long.parseLong(lines.get(0).substring(MAGIC.length()).strip()) > VERSION) {
        throw new FileSystemException(
            file.toString(), null, "was written by a newer sxg; upgrade, or use another folder");
      }
      FolderRecord state = new FolderRecord();
      state.lost = false;
      for (String line : lines.subList(1, lines.size())) {
        state.take(line.strip().split(" ", -1));
      }
      return state;
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      warn.accept(Layout.STATE + " is damaged, so it is started afresh and nothing is pruned");
      return new FolderRecord();
    }
  }

  byte[] encoded() {
    StringBuilder out = new StringBuilder(MAGIC).append(VERSION).append('\n');
    if (!url.isEmpty()) {
      line(out, "site", url, source);
    }
    line(out, "validity-data", validityData);
    chains.forEach((name, until) -> line(out, "chain", name, until));
    exchanges.forEach(
        (name, made) -> line(out, "exchange", escape(name), made.url, made.version, made.lifetime));
    earlier.forEach(
        (version, old) -> line(out, "earlier", escape(old.name), old.url, version, old.until));
    withdrawn.forEach(payload -> line(out, "withdrawn", payload));
    return out.toString().getBytes(UTF_8);
  }

  /** Returns whether the text is a name in base64url, and so cannot lead out of a folder. */
  static boolean isHashName(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (!Tokens.isLetter(c) && !Tokens.isDigit(c) && c != '-' && c != '_') {
        return false;
      }
    }
    return !text.isEmpty();
  }

  private void take(String[] fields) {
    switch (fields[0]) {
      case "" -> {}
      case "site" -> {
        url = fields[1];
        source = fields[2];
      }
      case "validity-data" -> validityData = Boolean.parseBoolean(fields[1]);
      case "chain" -> chains.put(hashName(fields[1]), Long.parseLong(fields[2]));
      case "exchange" ->
          exchanges.put(
              unescape(fields[1]),
              new Made(fields[2], hashName(fields[3]), Long.parseLong(fields[4])));
      case "earlier" ->
          earlier.put(
              hashName(fields[3]),
              new Earlier(unescape(fields[1]), fields[2], Long.parseLong(fields[4])));
      case "withdrawn" -> withdrawn.add(fields[1] + " " + fields[2]);
      default -> throw new IllegalArgumentException("unknown line");
    }
  }

  private static String hashName(String text) {
    if (!isHashName(text)) {
      throw new IllegalArgumentException("not a hash");
    }
    return text;
  }

  private static void line(StringBuilder out, String kind, Object... fields) {
    out.append(kind);
    for (Object field : fields) {
      out.append(' ').append(field);
    }
    out.append('\n');
  }

  private static String escape(String name) {
    return PercentEncoding.encodeSegment(name).replace("%2F", "/");
  }

  private static String unescape(String field) {
    return new String(PercentEncoding.decode(field), UTF_8);
  }
}
