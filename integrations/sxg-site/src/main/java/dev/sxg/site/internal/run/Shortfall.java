package dev.sxg.site.internal.run;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the pages of a site cannot take from exchanges. Thread-safe. */
public final class Shortfall {
  /** One URL that a page asks for. */
  public record Gap(Hindrance cause, String url) {}

  private final Map<Gap, List<String>> pages = new HashMap<>();

  public synchronized void add(String page, Collection<Gap> gaps) {
    for (Gap gap : gaps) {
      pages.computeIfAbsent(gap, any -> new ArrayList<>(1)).add(page);
    }
  }

  /** Returns the URLs of the pages that have each gap, in no order. */
  public synchronized Map<Gap, List<String>> pages() {
    return Map.copyOf(pages);
  }
}
