package dev.sxg.site.internal.html;

import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.http.Srcset;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.core.internal.url.WebUrl;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;

/**
 * What a page's tags ask a browser to load.
 *
 * @param base the first {@code <base href>}, or the empty string
 * @param links the preloads, with their URLs as written
 */
record AssetTags(String base, List<Link> links) {
  private static final String IMAGE_SET = "imagesrcset";
  private static final Set<String> DESTINATIONS =
      Set.of("style", "script", "image", "font", "fetch", "track");
  private static final Set<String> SCRIPT_TYPES =
      Set.of("", "module", "text/javascript", "application/javascript", "text/ecmascript");

  static AssetTags parse(String html) {
    List<String> bases = new ArrayList<>();
    List<Link> links = new ArrayList<>();
    for (Element element : Jsoup.parse(html).getAllElements()) {
      boolean base = element.nameIs("base") && element.hasAttr("href");
      if (base && isActive(element)) {
        bases.add(element.attr("href"));
      } else if (element.nameIs("script") && isActive(element)) {
        ofScript(element).ifPresent(links::add);
      } else if (element.nameIs("link") && isActive(element)) {
        ofLink(element).ifPresent(links::add);
      }
    }
    return new AssetTags(bases.isEmpty() ? "" : bases.get(0), links);
  }

  /** Returns the links that lead to the page's own origin, with absolute URLs. */
  List<Link> preloads(WebUrl page) {
    WebUrl against = page.resolve(base).orElse(page);
    List<Link> preloads = new ArrayList<>();
    for (Link link : links) {
      Optional<String> target = resolve(link.target(), against, page);
      Map<String, String> parameters = new LinkedHashMap<>(link.parameters());
      // An image set that cannot be resolved is dropped, and takes its link with it.
      parameters.computeIfPresent(
          IMAGE_SET, (name, set) -> resolveSet(set, against, page).orElse(null));
      if (target.isPresent() && parameters.size() == link.parameters().size()) {
        preloads.add(new Link(target.get(), parameters));
      }
    }
    return preloads;
  }

  private static boolean isActive(Element element) {
    for (Element above = element.parent(); above != null; above = above.parent()) {
      if (above.nameIs("template") || above.nameIs("svg") || above.nameIs("noscript")) {
        return false;
      }
    }
    return true;
  }

  private static Optional<Link> ofScript(Element script) {
    String type = word(script, "type");
    return SCRIPT_TYPES.contains(type) && !script.hasAttr("nomodule")
        ? preload(script, script.attr("src"), "script", type.equals("module"))
        : Optional.empty();
  }

  private static Optional<Link> ofLink(Element link) {
    List<String> relations = List.of(word(link, "rel").split("\\s+", -1));
    String href = link.attr("href");
    if (relations.contains("stylesheet")) {
      boolean unused = relations.contains("alternate") || link.hasAttr("disabled");
      return unused ? Optional.empty() : preload(link, href, "style", false);
    } else if (relations.contains("modulepreload")) {
      return preload(link, href, "script", true);
    }
    return relations.contains("preload") && DESTINATIONS.contains(word(link, "as"))
        ? preload(link, href, word(link, "as"), false)
        : Optional.empty();
  }

  /** A browser uses a preload only if its CORS mode is that of the later request. */
  private static Optional<Link> preload(Element element, String url, String as, boolean module) {
    if (url.isBlank() || word(element, "crossorigin").equals("use-credentials")) {
      return Optional.empty();
    }
    Map<String, String> parameters = new LinkedHashMap<>();
    parameters.put("rel", "preload");
    parameters.put("as", as);
    if (module || element.hasAttr("crossorigin")) {
      parameters.put("crossorigin", "anonymous");
    }
    for (String name :
        as.equals("image") ? List.of("media", IMAGE_SET, "imagesizes") : List.of("media")) {
      if (!element.attr(name).isBlank()) {
        parameters.put(name, element.attr(name).strip());
      }
    }
    return Optional.of(new Link(url, parameters));
  }

  private static Optional<String> resolve(String reference, WebUrl base, WebUrl page) {
    return base.resolve(reference)
        .filter(url -> url.origin().equals(page.origin()) && !url.hasCredentials())
        .map(url -> url.withoutFragment().toString());
  }

  private static Optional<String> resolveSet(String set, WebUrl base, WebUrl page) {
    StringJoiner resolved = new StringJoiner(", ");
    for (Srcset.Candidate candidate : Srcset.parse(set).orElse(List.of())) {
      Optional<String> url = resolve(candidate.url(), base, page);
      if (url.isEmpty()) {
        return Optional.empty();
      }
      resolved.add(new Srcset.Candidate(url.get(), candidate.descriptor()).toString());
    }
    return resolved.length() == 0 ? Optional.empty() : Optional.of(resolved.toString());
  }

  private static String word(Element element, String attribute) {
    return Tokens.lowerCase(element.attr(attribute).strip());
  }
}
