package dev.sxg.site.internal.html;

import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.http.Preloads;
import dev.sxg.core.internal.http.SyntaxException;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.site.internal.html.Need.Role;
import dev.sxg.site.internal.run.Hindrance;
import dev.sxg.site.internal.run.Shortfall;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Holds a page's signed {@code link} against its needs, for the signer and the linter alike. */
public final class SignedPreloads {
  private final WebUrl page;
  private final List<Link> preloads = new ArrayList<>();
  private final Map<String, List<Link>> byUrl = new HashMap<>();
  private final boolean full;

  /** Reads a header. A malformed one preloads nothing. */
  public SignedPreloads(String header, WebUrl page) {
    this.page = page;
    Set<String> allowed = Preloads.allowed(header).keySet();
    try {
      Link.parseAll(header).stream()
          .filter(link -> link.relations().contains("preload"))
          .forEach(preloads::add);
    } catch (SyntaxException malformed) {
      preloads.clear();
    }
    for (Link link : preloads) {
      for (String url : Preloads.targets(link)) {
        if (allowed.contains(url)) {
          byUrl.computeIfAbsent(url, any -> new ArrayList<>()).add(link);
        }
      }
    }
    full = preloads.size() >= Preloads.MAX || header.length() > Preloads.MAX_LENGTH / 2;
  }

  /** Returns whether the header lists what is only listed for browsers. */
  public boolean isForBrowsers(List<Need> needs) {
    Set<String> usual = new HashSet<>();
    PreloadChoice.forCaches(needs, page).forEach(link -> usual.addAll(Preloads.targets(link)));
    return preloads.size() > Preloads.MAX || !usual.containsAll(byUrl.keySet());
  }

  /**
   * Returns what the page asks of the network.
   *
   * @param all whether the header was meant to list all needs
   * @param unusable gives what is wrong with a URL's exchange
   */
  public Set<Shortfall.Gap> gaps(
      List<Need> needs, boolean all, Function<String, Optional<Hindrance>> unusable) {
    Set<Shortfall.Gap> gaps = new HashSet<>();
    for (Need need : needs) {
      for (String url : need.role() == Role.MENTION ? Set.<String>of() : need.urls()) {
        inherent(need, url)
            .or(() -> unusable.apply(url))
            .or(() -> unlisted(need, url, all))
            .ifPresent(cause -> gaps.add(new Shortfall.Gap(cause, url)));
      }
    }
    return gaps;
  }

  private Optional<Hindrance> inherent(Need need, String url) {
    if (need.role() != Role.BARE && !url.startsWith(page.origin() + "/")) {
      return Optional.of(Hindrance.OTHER_ORIGIN);
    }
    return switch (need.role()) {
      case BARE -> Optional.of(Hindrance.UNMAPPED_MODULE);
      case CREDENTIALED -> Optional.of(Hindrance.CREDENTIALS);
      case UNPRELOADABLE -> Optional.of(Hindrance.NOT_PRELOADABLE);
      case UNSEARCHED -> Optional.of(Hindrance.NOT_SEARCHED);
      case TAG, SHOWN, DEFERRED, MENTION -> Optional.empty();
    };
  }

  private Optional<Hindrance> unlisted(Need need, String url, boolean all) {
    String integrity = need.parameter(Need.INTEGRITY).replaceAll("\\s", " ");
    List<Link> listed = byUrl.getOrDefault(url, List.of());
    boolean conditional = false;
    for (Link link : listed) {
      if (link.parameter(Need.CORS).isEmpty() == need.parameter(Need.CORS).isEmpty()
          && (integrity.isEmpty() || integrity.equals(link.parameters().get(Need.INTEGRITY)))) {
        if (!need.isFor("style")
            || link.parameter(Need.MEDIA).orElse("all").matches("(?i)all|screen")) {
          return Optional.empty();
        }
        conditional = true;
      }
    }
    if (conditional) {
      return Optional.of(Hindrance.MEDIA);
    } else if (!all && !integrity.isEmpty()) {
      return Optional.of(Hindrance.INTEGRITY);
    } else if (!all && need.role() != Role.TAG) {
      return Optional.of(Hindrance.CACHE_RULES);
    }
    return Optional.of(full && listed.isEmpty() ? Hindrance.TOO_MANY : Hindrance.NOT_LISTED);
  }
}
