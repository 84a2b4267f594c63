package dev.sxg.site.internal.html;

import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.site.internal.html.Need.Role;
import dev.sxg.site.internal.run.Hindrance;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Chooses which of a page's needs to preload. */
public final class PreloadChoice {
  /** Caches take no exchange over 8 MB. This leaves room for its head and proofs. */
  private static final long LARGEST_ASSET = 7_900_000;

  /** When not all fit, a page can best do without images. */
  private static final List<String> BY_URGENCY = List.of("style", "script", "font");

  private PreloadChoice() {}

  /** Returns what keeps a signed file from being a subresource, if anything does. */
  public static Optional<Hindrance> unfit(long size, boolean hasLink, boolean all) {
    if (size == 0) {
      return Optional.of(Hindrance.EMPTY);
    } else if (hasLink) {
      return Optional.of(Hindrance.OWN_LINK);
    }
    return size > LARGEST_ASSET && !all ? Optional.of(Hindrance.TOO_LARGE) : Optional.empty();
  }

  /** Returns the preloads that caches allow, in the page's order. */
  public static List<Link> forCaches(List<Need> needs, WebUrl page) {
    List<Link> links = new ArrayList<>();
    for (Need need : needs) {
      if (need.role() == Role.TAG
          && need.parameter(Need.INTEGRITY).isEmpty()
          && isOwn(need, page)) {
        links.add(need.link());
      }
    }
    return links;
  }

  /**
   * Returns every preload that helps a browser, the most urgent first.
   *
   * @param usable whether a URL's exchange can be a subresource
   */
  public static List<Link> forBrowsers(List<Need> needs, WebUrl page, Predicate<String> usable) {
    Map<String, Need> checked = new HashMap<>();
    List<Need> chosen = new ArrayList<>();
    for (Need need : needs) {
      if (need.role() == Role.TAG || need.role() == Role.SHOWN || need.role() == Role.DEFERRED) {
        // A style sheet is fetched whatever its media, but a preload is not.
        Need fetched = need.isFor("image") ? need : need.with(Need.MEDIA, "");
        boolean broken =
            !need.parameter(Need.IMAGE_SET).isEmpty() && !need.urls().stream().allMatch(usable);
        chosen.addAll(broken ? fetched.singly() : List.of(fetched));
        if (!need.parameter(Need.INTEGRITY).isEmpty()) {
          checked.putIfAbsent(need.url(), fetched);
        }
      }
    }
    chosen.removeIf(need -> !isOwn(need, page));
    chosen.sort(Comparator.comparingInt(PreloadChoice::urgency));
    // A preload with integrity serves a request without, but not the other way round.
    return chosen.stream().map(need -> checked.getOrDefault(need.url(), need).link()).toList();
  }

  private static int urgency(Need need) {
    int rank = BY_URGENCY.indexOf(need.parameter("as"));
    return need.role() == Role.DEFERRED
        ? BY_URGENCY.size() + 1
        : rank < 0 ? BY_URGENCY.size() : rank;
  }

  private static boolean isOwn(Need need, WebUrl page) {
    String root = page.origin() + "/";
    for (String url : need.urls()) {
      if (!url.startsWith(root)) {
        return false;
      }
    }
    return true;
  }
}
