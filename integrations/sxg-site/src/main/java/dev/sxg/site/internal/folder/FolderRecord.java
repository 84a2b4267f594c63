package dev.sxg.site.internal.folder;

import dev.sxg.core.internal.http.Tokens;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * The record of what was made in a folder. It says what may be deleted, and never what is fresh or
 * whose an exchange is: the exchanges show that themselves. So losing it breaks nothing.
 */
public final class FolderRecord {
  /** The end of a chain that is still in use. */
  static final long IN_USE = 0;

  /** The version of an exchange that a run is about to write. */
  public static final String PLANNED = "-";

  /** An exchange, with the lifetime in seconds that was asked for. */
  public record Made(String url, String version, long lifetime) {}

  /** A version that was replaced or removed, and the second until which it is answered for. */
  public record Earlier(String name, String url, long until) {}

  /** A version that a run was about to publish, and until when to answer for the one before it. */
  record Announced(Made made, long until) {}

  /** The site's URL, or the empty string. */
  public String url = "";

  /** A hash of the source folder's path, or the empty string. */
  public String source = "";

  public boolean validityData;

  /** Whether no record said if validity data is published. */
  boolean lost = true;

  /** Whether it was read whole, and from a format that misses no version. */
  boolean complete;

  /** By the source's path. */
  public final Map<String, Made> exchanges = new TreeMap<>();

  /** By version. */
  public final Map<String, Earlier> earlier = new ConcurrentSkipListMap<>();

  /** What the journal holds, by the source's path. */
  final Map<String, Announced> announced = new ConcurrentHashMap<>();

  /** The payload's digest of each version whose holders ask this folder for validity data. */
  final Map<String, String> digests = new ConcurrentHashMap<>();

  /** The paths of the plain copies. */
  final Set<String> plain = new TreeSet<>();

  /** The second until which each chain is kept, by its name. */
  final Map<String, Long> chains = new TreeMap<>();

  /** The URL and digest of each withdrawn payload, with a space between them. */
  final Set<String> withdrawn = new TreeSet<>();

  /** Returns whether the journal holds nothing more than the rest of the record. */
  boolean coversJournal() {
    announced
        .entrySet()
        .removeIf(entry -> entry.getValue().made().equals(exchanges.get(entry.getKey())));
    return announced.isEmpty();
  }

  /**
   * Takes in the journal of a run that did not finish, given the version that each file has now.
   */
  void settleJournal(Map<String, String> published) {
    announced.forEach(
        (name, next) -> {
          Made old = exchanges.get(name);
          // The run may have ended between announcing a version and publishing it.
          if (old == null || !old.version().equals(published.get(name))) {
            if (old != null) {
              supersede(name, old, next.until());
            }
            exchanges.put(name, next.made());
            earlier.remove(next.made().version());
          }
        });
    announced.clear();
  }

  void supersede(String name, Made old, long until) {
    if (validityData && !old.version().equals(PLANNED)) {
      earlier.put(old.version(), new Earlier(name, old.url(), until));
    }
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
}
