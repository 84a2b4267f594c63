package dev.sxg.core.internal.http;

import dev.sxg.core.internal.format.Wire;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The Link headers by which a browser takes a page's subresources from their own exchanges. */
public final class Preloads {
  /** The most preloads that caches accept on a page. */
  public static final int MAX = 20;

  /** Chromium 156 used a set of 100 prefetched subresources, and nothing of a set of 130. */
  public static final int MAX_EXCHANGES = 99;

  /**
   * The longest signed link. The outer Link is about as long, and Chromium takes 256 KiB of
   * headers.
   */
  public static final int MAX_LENGTH = 65_536;

  private static final String ALLOWED = "allowed-alt-sxg";

  private Preloads() {}

  /**
   * Returns the page's signed {@code link}: the first {@link #MAX} preloads whose targets are all
   * signed, each with an {@code allowed-alt-sxg} for them. Returns nothing if none is left.
   *
   * @param preloads links with {@code rel=preload} and absolute URLs
   * @param integrity gives the {@code header-integrity} of the exchange for a URL, if there is one
   */
  public static Optional<String> signedLink(
      List<Link> preloads, Function<String, Optional<String>> integrity) {
    return signedLink(preloads, integrity, MAX);
  }

  /** Does the same past the caches' limit, up to what a browser can use. */
  public static Optional<String> signedLinkForBrowsers(
      List<Link> preloads, Function<String, Optional<String>> integrity) {
    return signedLink(preloads, integrity, Integer.MAX_VALUE);
  }

  private static Optional<String> signedLink(
      List<Link> preloads, Function<String, Optional<String>> integrity, int most) {
    StringBuilder header = new StringBuilder();
    Set<List<String>> preloaded = new HashSet<>();
    Set<String> allowed = new HashSet<>();
    for (Link preload : preloads) {
      if (preloaded.size() == most || preloaded.contains(request(preload))) {
        continue;
      }
      Set<String> urls = targets(preload);
      urls.removeAll(allowed);
      if (allowed.size() + urls.size() > MAX_EXCHANGES) {
        continue;
      }
      List<Link> links = new ArrayList<>(List.of(preload));
      for (String url : urls) {
        integrity
            .apply(url)
            .ifPresent(hash -> links.add(link(url, "rel", ALLOWED, "header-integrity", hash)));
      }
      String text = links.size() > urls.size() ? join(links).orElseThrow() : "";
      if (!text.isEmpty() && header.length() + text.length() < MAX_LENGTH) {
        preloaded.add(request(preload));
        allowed.addAll(urls);
        header.append(header.isEmpty() ? "" : ",").append(text);
      }
    }
    return header.isEmpty() ? Optional.empty() : Optional.of(header.toString());
  }

  /** Two preloads of one image can fetch different files, or under different conditions. */
  private static List<String> request(Link preload) {
    Map<String, String> parameters = preload.parameters();
    return "image".equals(parameters.get("as"))
        ? Stream.concat(
                Stream.of(preload.target()),
                Stream.of("imagesrcset", "imagesizes", "media")
                    .map(name -> parameters.getOrDefault(name, "")))
            .toList()
        : List.of(preload.target());
  }

  /**
   * Returns the outer Link that says where the exchanges named by a signed {@code link} are.
   *
   * @param exchangeUrl gives the place of the exchange for a URL, if it is served
   */
  public static Optional<String> outerLink(
      String signedLink, Function<String, Optional<String>> exchangeUrl) {
    List<Link> signed;
    try {
      signed = Link.parseAll(signedLink);
    } catch (SyntaxException malformed) {
      return Optional.empty();
    }
    List<Link> links = new ArrayList<>();
    for (Link link : signed) {
      if (link.relations().contains(ALLOWED)) {
        String anchor = link.target();
        exchangeUrl
            .apply(anchor)
            .map(url -> link(url, "rel", "alternate", "type", Wire.MEDIA_TYPE, "anchor", anchor))
            .ifPresent(links::add);
      }
    }
    return join(links);
  }

  /** Returns the header-integrity of each URL that a signed {@code link} allows an exchange for. */
  public static Map<String, String> allowed(String signedLink) {
    Map<String, String> allowed = new LinkedHashMap<>();
    try {
      for (Link link : Link.parseAll(signedLink)) {
        if (link.relations().contains(ALLOWED)) {
          link.parameter("header-integrity")
              .ifPresent(hash -> allowed.putIfAbsent(link.target(), hash));
        }
      }
    } catch (SyntaxException malformed) {
      return Map.of();
    }
    return allowed;
  }

  /** Returns every URL that a preload may fetch: its target, and those of its image set. */
  public static Set<String> targets(Link preload) {
    Set<String> urls = new LinkedHashSet<>();
    urls.add(preload.target());
    preload
        .parameter("imagesrcset")
        .flatMap(Srcset::parse)
        .ifPresent(set -> set.forEach(candidate -> urls.add(candidate.url())));
    return urls;
  }

  private static Link link(String target, String... namesAndValues) {
    Map<String, String> parameters = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      parameters.put(namesAndValues[i], namesAndValues[i + 1]);
    }
    return new Link(target, parameters);
  }

  private static Optional<String> join(List<Link> links) {
    return links.isEmpty()
        ? Optional.empty()
        : Optional.of(links.stream().map(Link::toString).collect(Collectors.joining(",")));
  }
}
