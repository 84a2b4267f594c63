package dev.sxg.jetty.gateway.internal.signing;

import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.gateway.internal.backend.BackendResponse;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.zip.CRC32C;

/**
 * Keeps an asset's header-integrity stable, by noticing the headers that differ between two fetches
 * of one body. The site's exchanges leave those out from then on. Thread-safe.
 */
final class VolatileHeaders {
  private static final int MOST_NAMES = 32;
  private static final int LONGEST_NAME = 64;

  /** A browser, a cache or a crawler acts on a header whose name holds one of these. */
  private static final List<String> MEANINGFUL =
      List.of(
          ("accept- allow auth cache-control clear-site-data content- control cookie critical-ch"
                  + " cross-domain csp default-style dictionary expect-ct isolation link location"
                  + " login no-vary-search options origin-agent origin-trial p3p policy pragma"
                  + " refresh report robots sec- security sourcemap speculation supports-"
                  + " tdm- variant x-ua-compatible x-xss")
              .split(" ", -1));

  private final SiteNotes.Shelf<Sighting> sightings;
  private final SiteNotes.Shelf<Names> learnt;

  private record Names(Set<String> all) {}

  /**
   * An asset as it was last fetched.
   *
   * @param body a checksum, which is enough as only headers of no meaning depend on it
   * @param heldUntil until when the signed headers stay, for the pages that name their hash
   */
  private record Sighting(
      long body, Map<String, String> sent, Map<String, String> signed, Instant heldUntil) {}

  VolatileHeaders(WebUrl origin, SiteNotes notes) {
    sightings = notes.shelf(origin, Sighting.class);
    learnt = notes.shelf(origin, Names.class);
  }

  /**
   * Sets the headers that a response is signed with.
   *
   * @param expires when a page that is signed now will have expired
   */
  void settle(WebUrl url, BackendResponse answer, byte[] content, Instant now, Instant expires) {
    Map<String, String> sent = answer.origin.live().headers();
    if (answer.isPage()) {
      answer.signWith(withoutLearnt(sent));
      return;
    }
    long body = checksum(content);
    Sighting last = sightings.get(url);
    boolean same = last != null && last.body() == body && learn(differing(last.sent(), sent));
    Sighting next =
        last != null && same && now.isBefore(last.heldUntil())
            ? new Sighting(body, sent, last.signed(), last.heldUntil())
            : new Sighting(body, sent, withoutLearnt(sent), expires);
    sightings.put(url, next, Weights.ofAscii(url) + Weights.of(sent) + Weights.of(next.signed()));
    answer.signWith(next.signed());
  }

  private Map<String, String> withoutLearnt(Map<String, String> headers) {
    Names names = learnt.get(this);
    if (names == null) {
      return headers;
    }
    Map<String, String> kept = new HashMap<>(headers);
    kept.keySet().removeAll(names.all());
    return kept;
  }

  /** Returns whether all of these are left out from now on. */
  private synchronized boolean learn(Set<String> differing) {
    if (differing.isEmpty()) {
      return true;
    } else if (!differing.stream().allMatch(VolatileHeaders::mayLeaveOut)) {
      // The publisher has changed the response, so the other differences may be meant too.
      return false;
    }
    Set<String> all = new HashSet<>(differing);
    Names known = learnt.get(this);
    if (known != null) {
      all.addAll(known.all());
    }
    if (all.size() > MOST_NAMES) {
      return false;
    }
    learnt.put(this, new Names(Set.copyOf(all)), all.stream().mapToInt(Weights::ofAscii).sum());
    return true;
  }

  private static boolean mayLeaveOut(String name) {
    return name.length() <= LONGEST_NAME
        && !name.equals("nel")
        && MEANINGFUL.stream().noneMatch(name::contains);
  }

  private static Set<String> differing(Map<String, String> one, Map<String, String> other) {
    Set<String> names = new HashSet<>(one.keySet());
    names.addAll(other.keySet());
    names.removeIf(name -> Objects.equals(one.get(name), other.get(name)));
    return names;
  }

  private static long checksum(byte[] content) {
    CRC32C sum = new CRC32C();
    sum.update(content);
    return ((long) content.length << Integer.SIZE) | sum.getValue();
  }
}
