package dev.sxg.site.internal.lint;

import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.http.Preloads;
import dev.sxg.core.internal.http.Srcset;
import dev.sxg.core.internal.http.SyntaxException;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Cache rules 9 to 11, on the signed Link header. */
final class LinkRules {
  private static final List<String> PRELOAD = List.of("preload");
  private static final List<String> TWIN = List.of("allowed-alt-sxg");
  private static final Set<String> PLAIN_PARAMETERS =
      Set.of("rel", "as", "media", "imagesizes", "header-integrity");
  private static final Pattern INTEGRITY = Pattern.compile("sha256-[A-Za-z0-9+/_-]{43}=?");

  private static final String PAST_THE_RULES =
      ", which suits a mirror but is past the caches' rules";

  private LinkRules() {}

  /** Adds the checks, and returns the header-integrity of each preloaded URL that has one. */
  static Map<String, String> check(String header, List<Check> checks) {
    List<Link> links;
    try {
      links = Link.parseAll(header);
    } catch (SyntaxException e) {
      checks.add(
          Check.failed(
              LintReasons.LINK,
              "link does not parse: " + e.getMessage(),
              "write each link as <URL>;rel=preload;as=style"));
      return Map.of();
    }
    List<Link> preloads = links.stream().filter(link -> link.relations().equals(PRELOAD)).toList();
    List<String> form = new ArrayList<>();
    List<String> parameters = new ArrayList<>();
    Map<String, String> twins = new HashMap<>();
    if (preloads.size() > Preloads.MAX) {
      form.add("the page has more than " + Preloads.MAX + " preloads" + PAST_THE_RULES);
    }
    for (Link link : links) {
      Preloads.targets(link).stream()
          .filter(url -> !isHttps(url))
          .forEach(url -> form.add(url + " is not an absolute https URL"));
      if (link.relations().equals(TWIN)) {
        link.parameter("header-integrity")
            .filter(INTEGRITY.asMatchPredicate())
            .ifPresent(hash -> twins.put(link.target(), hash));
      } else if (!link.relations().equals(PRELOAD)) {
        form.add(link.target() + " has the relations " + link.relations());
      }
      link.parameters()
          .forEach(
              (name, value) -> {
                if (name.equals("integrity")) {
                  parameters.add("a preload has integrity" + PAST_THE_RULES);
                } else if (!isAllowed(name, value)) {
                  parameters.add(link.target() + " has " + name + "=" + value);
                }
              });
    }
    List<String> lone = new ArrayList<>();
    Map<String, String> preloaded = new LinkedHashMap<>();
    for (String url : preloads.stream().flatMap(link -> Preloads.targets(link).stream()).toList()) {
      String hash = twins.get(url);
      if (hash == null) {
        lone.add(url + " has no twin with a sha256- header-integrity");
      } else {
        preloaded.put(url, hash);
      }
    }
    checks.add(
        none(
            form,
            LintReasons.LINK,
            "keep to 20 preloads of https URLs, and move other links into the page"));
    checks.add(
        none(
            parameters,
            LintReasons.LINK_PARAMETER,
            "use only rel, as, media, anonymous crossorigin, imagesrcset, imagesizes and header-integrity"));
    checks.add(
        none(lone, LintReasons.PRELOAD_TWIN, "sign the whole folder, which writes both links"));
    return preloaded;
  }

  static Check none(List<String> faults, Reason reason, String cure) {
    return LintReasons.require(
        faults.isEmpty(), reason, String.join("; ", new LinkedHashSet<>(faults)), cure);
  }

  private static boolean isHttps(String url) {
    return WebUrl.parse(url).filter(parsed -> parsed.scheme().equals("https")).isPresent();
  }

  private static boolean isAllowed(String name, String value) {
    return switch (name) {
      case "crossorigin" -> value.isEmpty() || value.equals("anonymous");
      case "imagesrcset" -> Srcset.parse(value).isPresent();
      default -> PLAIN_PARAMETERS.contains(name);
    };
  }
}
