package dev.sxg.site.internal.html;

import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.http.Preloads;
import dev.sxg.core.internal.http.Srcset;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.site.internal.html.Need.Role;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jsoup.parser.Parser;
import org.jspecify.annotations.Nullable;

/**
 * What a page's tags ask a browser to load, and the links that may need an exchange of their own.
 */
final class AssetTags {
  private static final Set<String> DESTINATIONS =
      Set.of("style", "script", "image", "font", "fetch", "track");
  private static final Set<String> SCRIPT_TYPES =
      Set.of("", "text/javascript", "application/javascript", "text/ecmascript");

  /** These end an svg element that was left open. */
  private static final Set<String> ONLY_HTML = Set.of("body", "div", "p", "img", "span", "table");

  private final Tags tags;
  private final boolean undecoded;
  private final boolean tagsOnly;
  private final Collection<Need> needs;
  private final List<String> links = new ArrayList<>();
  private final List<Need> sources = new ArrayList<>();
  private @Nullable String base;
  private String importMap = "";
  private int templates;
  private int drawings;

  /** Reads all that a page names. */
  AssetTags(byte[] page, Charset charset) {
    this(page, charset, false, Integer.MAX_VALUE);
  }

  /** Reads only the first style sheets, scripts and preloads that have tags of their own. */
  static AssetTags first(int most, byte[] page, Charset charset) {
    return new AssetTags(page, charset, true, most);
  }

  /** Markup is ASCII in UTF-8, so there only the values need decoding. */
  private AssetTags(byte[] page, Charset charset, boolean tagsOnly, int most) {
    this.tagsOnly = tagsOnly;
    needs = tagsOnly ? new LinkedHashSet<>() : new ArrayList<>();
    undecoded = charset.equals(StandardCharsets.UTF_8);
    int length = Math.min(page.length, PageAssets.SEARCHED);
    tags = new Tags(new String(page, 0, length, undecoded ? StandardCharsets.ISO_8859_1 : charset));
    while (needs.size() < most && tags.next()) {
      if (tags.is("template")) {
        templates = Math.max(0, templates + (tags.isStart() ? 1 : -1));
      } else if (templates == 0 && tags.is("svg")) {
        drawings = Math.max(0, drawings + (!tags.isStart() ? -1 : tags.closesItself() ? 0 : 1));
      } else if (templates == 0 && tags.isStart()) {
        read();
      }
    }
    needs.addAll(sources);
  }

  WebUrl base(WebUrl page) {
    return base == null ? page : page.resolve(base).orElse(page);
  }

  /** Returns the needs in the page's order, with their URLs as written. */
  List<Need> needs() {
    return List.copyOf(needs);
  }

  /** Returns the targets of links as written, without their fragments. */
  List<String> links() {
    return links;
  }

  /** Returns the text of the first import map, or the empty string. */
  String importMap() {
    return importMap;
  }

  private void read() {
    if (drawings > 0 && ONLY_HTML.contains(tags.name())) {
      drawings = 0;
    }
    if (tagsOnly) {
      readTag();
      return;
    }
    if (tags.mayHaveStyle()) {
      needs.addAll(StyleUrls.in(attribute("style")));
    }
    if (tags.is("style")) {
      needs.addAll(StyleUrls.in(decoded(tags.content())));
    } else if (tags.is("script") && drawings == 0) {
      script();
    } else if (tags.hasAttributes() && drawings > 0) {
      drawing();
    } else if (tags.hasAttributes()) {
      element();
    }
  }

  private void readTag() {
    if (drawings > 0 || !tags.hasAttributes() || tags.length() > Preloads.MAX_LENGTH) {
      return;
    }
    if (tags.is("link") || tags.is("base")) {
      element();
    } else if (tags.is("script") && has("src")) {
      script();
    }
    links.clear();
  }

  private void element() {
    switch (tags.name()) {
      case "a", "area" -> {
        String href = attribute("href");
        int fragment = href.indexOf('#');
        links.add(fragment < 0 ? href : href.substring(0, fragment));
      }
      case "base" -> base = base == null && has("href") ? attribute("href") : base;
      case "link" -> link();
      case "img" -> picture();
      case "source" -> {
        sources.addAll(images("", "srcset", "sizes", Role.SHOWN, attribute(Need.MEDIA)));
        unpreloadable("src");
      }
      case "input" -> {
        if (word("type").equals("image")) {
          add(Need.of(attribute("src"), Role.SHOWN, "image", false));
        }
      }
      case "video" -> {
        add(Need.of(attribute("poster"), Role.SHOWN, "image", false));
        unpreloadable("src");
      }
      case "audio", "track", "iframe", "frame", "embed" -> unpreloadable("src");
      case "object" -> unpreloadable("data");
      default -> {}
    }
  }

  private void drawing() {
    if (tags.is("image") || tags.is("use")) {
      String href = attribute(has("href") ? "href" : "xlink:href");
      add(
          tags.is("use")
              ? Need.of(href, Role.UNPRELOADABLE)
              : Need.of(href, Role.SHOWN, "image", false));
    }
  }

  private void script() {
    String type = word("type");
    if (type.equals("importmap") && importMap.isEmpty()) {
      importMap = decoded(tags.content());
    } else if (type.equals("module") && !has("src")) {
      needs.addAll(ModuleImports.in(decoded(tags.content())));
    } else if (type.equals("module")) {
      addTag(Need.module(attribute("src"), role(Role.TAG)));
    } else if (SCRIPT_TYPES.contains(type) && !has("nomodule")) {
      addTag(request(attribute("src"), Role.TAG, "script"));
    } else {
      links.add(attribute("src"));
    }
  }

  private void link() {
    List<String> relations = List.of(word("rel").split("\\s+", -1));
    String href = attribute("href");
    boolean preload = relations.contains("preload");
    if (relations.contains("stylesheet") && !has("disabled")) {
      // Browsers fetch an alternate style sheet too, but wait for none.
      addTag(request(href, relations.contains("alternate") ? Role.DEFERRED : Role.TAG, "style"));
    } else if (relations.contains("modulepreload")) {
      addTag(Need.module(href, role(Role.TAG)));
    } else if (preload && word("as").equals("image")) {
      images(href, Need.IMAGE_SET, "imagesizes", Role.TAG, attribute(Need.MEDIA))
          .forEach(this::add);
    } else if (preload && DESTINATIONS.contains(word("as"))) {
      addTag(request(href, Role.TAG, word("as")));
    } else if (relations.contains("icon")) {
      unpreloadable("href");
    } else {
      links.add(href);
    }
  }

  /** The img of a picture decides how all of its sources are fetched. */
  private void picture() {
    Role role = word("loading").equals("lazy") ? Role.DEFERRED : Role.SHOWN;
    for (Need source : sources) {
      Link link = source.with(Need.CORS, has(Need.CORS) ? "anonymous" : "").link();
      add(new Need(link, role(role), false));
    }
    sources.clear();
    images(attribute("src"), "srcset", "sizes", role, "").forEach(this::add);
  }

  /** Returns preloads that fetch the very image that the browser picks for this tag. */
  private List<Need> images(String src, String setName, String sizesName, Role role, String media) {
    Need image = request(src, role, "image").with(Need.MEDIA, media);
    String set = attribute(setName);
    if (set.isBlank()) {
      return List.of(image);
    }
    List<Srcset.Candidate> candidates = Srcset.parse(set).orElse(List.of());
    if (candidates.isEmpty() || word(sizesName).startsWith("auto")) {
      // Browsers forgive a faulty set, and only layout tells an automatic size.
      List<Need> each = new ArrayList<>(List.of(image));
      for (String candidate : set.strip().split(",\\s+|(?<=\\s[0-9.]{1,8}[wx]),", -1)) {
        each.add(image.at(candidate.strip().split(",*(\\s|$)", 2)[0]));
      }
      return each;
    }
    if (src.isBlank() || candidates.get(0).descriptor().endsWith("w")) {
      // A link needs a target. As the smallest candidate, it changes no choice.
      links.add(src);
      image = image.at(Collections.min(candidates, Comparator.comparing(AssetTags::size)).url());
    }
    return List.of(image.with(Need.IMAGE_SET, set).with("imagesizes", attribute(sizesName)));
  }

  private static double size(Srcset.Candidate candidate) {
    String descriptor = candidate.descriptor();
    return descriptor.isEmpty()
        ? 1
        : Double.parseDouble(descriptor.substring(0, descriptor.length() - 1));
  }

  /** A browser uses a preload only if its CORS mode is that of the later request. */
  private Need request(String url, Role role, String as) {
    return Need.of(url, role(role), as, has(Need.CORS));
  }

  private Role role(Role usual) {
    return word(Need.CORS).equals("use-credentials") ? Role.CREDENTIALED : usual;
  }

  private void unpreloadable(String name) {
    add(Need.of(attribute(name), Role.UNPRELOADABLE));
  }

  private void addTag(Need need) {
    add(
        need.with(Need.MEDIA, attribute(Need.MEDIA))
            .with(Need.INTEGRITY, attribute(Need.INTEGRITY)));
  }

  private void add(Need need) {
    if (!need.url().isBlank() && (!tagsOnly || need.role() == Role.TAG)) {
      needs.add(need);
    }
  }

  private boolean has(String name) {
    return tags.attribute(name) != null;
  }

  private String attribute(String name) {
    String value = decoded(Objects.requireNonNullElse(tags.attribute(name), ""));
    return value.indexOf('&') < 0 ? value : Parser.unescapeEntities(value, true);
  }

  private String word(String name) {
    return Tokens.lowerCase(attribute(name).strip());
  }

  private String decoded(String text) {
    return undecoded && !text.isEmpty()
        ? new String(text.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8)
        : text;
  }
}
