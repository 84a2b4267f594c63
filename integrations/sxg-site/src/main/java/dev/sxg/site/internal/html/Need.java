package dev.sxg.site.internal.html;

import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.http.Preloads;
import dev.sxg.core.internal.http.Srcset;
import dev.sxg.core.internal.url.DataUrl;
import dev.sxg.core.internal.url.WebUrl;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A URL that a page, a style sheet or a module names.
 *
 * @param link the preload that matches the browser's request
 * @param module whether it is a module, whose imports are needed too
 */
public record Need(Link link, Role role, boolean module) {
  static final String IMAGE_SET = "imagesrcset";
  static final String INTEGRITY = "integrity";
  static final String CORS = "crossorigin";
  static final String MEDIA = "media";

  /** How the browser comes to ask for it. */
  public enum Role {
    /** A style sheet, script or preload that has its own tag. */
    TAG,
    /** An image of the page, a font or an import. */
    SHOWN,
    /** A lazy image, or one that only some style rule shows. */
    DEFERRED,
    CREDENTIALED,
    /** A frame, a video or the like, which takes nothing from a preload. */
    UNPRELOADABLE,
    /** A module specifier that is no URL, such as {@code vue}. */
    BARE,
    /** Stands for the part of a long text that was not searched. */
    UNSEARCHED,
    /** A link, or something else that is not loaded along with the page. */
    MENTION
  }

  /** Returns a need that no preload can meet. */
  static Need of(String url, Role role) {
    return new Need(new Link(url, Map.of()), role, false);
  }

  static Need of(String url, Role role, String as, boolean cors) {
    Need need = of(url, role).with("rel", "preload").with("as", as);
    return cors ? need.with(CORS, "anonymous") : need;
  }

  static Need module(String url, Role role) {
    return new Need(of(url, role, "script", true).link, role, true);
  }

  /** Returns a copy with a parameter, or without it if the value is blank. */
  Need with(String name, String value) {
    if (value.isBlank() && parameter(name).isEmpty()) {
      return this;
    }
    Map<String, String> parameters = new LinkedHashMap<>(link.parameters());
    parameters.compute(name, (key, old) -> value.isBlank() ? null : value.strip());
    return new Need(new Link(link.target(), parameters), role, module);
  }

  Need at(String url) {
    return new Need(new Link(url, link.parameters()), role, module);
  }

  String url() {
    return link.target();
  }

  /** Returns the URL, and those of its image set. */
  public Set<String> urls() {
    return Preloads.targets(link);
  }

  String parameter(String name) {
    return link.parameters().getOrDefault(name, "");
  }

  boolean isFor(String destination) {
    return parameter("as").equals(destination);
  }

  /** Makes the URLs absolute, and drops what is not fetched over HTTP, such as a data: URL. */
  static List<Need> resolve(List<Need> needs, WebUrl base) {
    List<Need> resolved = new ArrayList<>();
    for (Need need : needs) {
      if (need.role == Role.BARE) {
        resolved.add(need);
      } else if (need.parameter(IMAGE_SET).isEmpty()) {
        absolute(need.url(), base).map(need::at).ifPresent(resolved::add);
      } else {
        need.resolveSet(base, resolved);
      }
    }
    return resolved;
  }

  private void resolveSet(WebUrl base, List<Need> resolved) {
    List<Srcset.Candidate> written = Srcset.parse(parameter(IMAGE_SET)).orElse(List.of());
    List<String> set = new ArrayList<>();
    for (Srcset.Candidate each : written) {
      absolute(each.url(), base)
          .ifPresent(url -> set.add(new Srcset.Candidate(url, each.descriptor()).toString()));
    }
    Optional<String> target = absolute(url(), base);
    if (target.isPresent() && set.size() == written.size()) {
      resolved.add(at(target.get()).with(IMAGE_SET, String.join(", ", set)));
    } else {
      resolved.addAll(resolve(singly(), base));
    }
  }

  /** Returns each image of the set on its own, which serves whichever the browser picks. */
  List<Need> singly() {
    Need plain = with(IMAGE_SET, "").with("imagesizes", "");
    return urls().stream().map(plain::at).toList();
  }

  private static Optional<String> absolute(String reference, WebUrl base) {
    return reference.isBlank() || reference.startsWith("#") || DataUrl.isData(reference)
        ? Optional.empty()
        : base.resolve(reference)
            .filter(url -> url.scheme().equals("https") || url.scheme().equals("http"))
            .map(url -> url.withoutFragment().toString());
  }
}
