package dev.sxg.site.internal.html;

import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.http.MediaType;
import dev.sxg.core.internal.http.Preloads;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.site.internal.html.Need.Role;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Finds all that the pages of a site load, through their style sheets and modules too. Thread-safe.
 * Keep one for a site: the files that its pages share are then read once.
 */
public final class PageAssets {
  /** How many bytes of a page, style sheet or module are searched. */
  public static final int SEARCHED = 4 << 20;

  private static final String CSS = "text/css";
  private static final int MAX_REMEMBERED = 1024;

  /**
   * A page, style sheet or module.
   *
   * @param start all of it, or its first {@link #SEARCHED} bytes
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Text(byte[] start, String contentType) {}

  /**
   * What a page names.
   *
   * @param needs each once, with absolute URLs: its own first, and then those of what it loads
   * @param links the targets of its links as written, which are relative to the base
   */
  public record Found(List<Need> needs, List<String> links, WebUrl base) {}

  private final Function<String, Optional<Text>> site;
  private final Map<Need, List<Need>> nested = new ConcurrentHashMap<>();

  /**
   * Makes a finder.
   *
   * @param site gives what the site has at a URL
   */
  public PageAssets(Function<String, Optional<Text>> site) {
    this.site = site;
  }

  public static boolean isPage(String contentType) {
    return contentType.regionMatches(true, 0, "text/html", 0, "text/html".length());
  }

  /** Returns the preloads that caches allow for a page's tags, in its order. */
  public static List<Link> preloads(
      byte[] page, String contentType, WebUrl url, PreloadAllowance allowance) {
    Charset charset = charset(new Text(page, contentType), Encodings::ofPage, "windows-1252");
    AssetTags tags = AssetTags.first(allowance.left(), page, charset);
    WebUrl base = tags.base(url);
    List<Need> allowed = new ArrayList<>();
    for (Need need : tags.needs()) {
      if (allowance.take(need.link(), base)) {
        allowed.add(need);
      }
    }
    return PreloadChoice.forCaches(
        List.copyOf(new LinkedHashSet<>(Need.resolve(allowed, base))), url);
  }

  /** Returns whether a type is that of a style sheet or a script. */
  public static boolean canImport(String contentType) {
    String essence = essence(contentType);
    return essence.equals(CSS) || essence.endsWith("/javascript");
  }

  /** Returns the URLs of its own origin that a page, style sheet or script itself loads. */
  public static List<String> loadedBy(Text text, WebUrl url) {
    List<Need> needs =
        isPage(text.contentType())
            ? ownNeeds(text, url)
            : imports(text, url, !essence(text.contentType()).equals(CSS));
    return PreloadChoice.forBrowsers(needs, url, each -> each.startsWith(url.origin() + "/"))
        .stream()
        .flatMap(link -> Preloads.targets(link).stream())
        .distinct()
        .toList();
  }

  private static List<Need> ownNeeds(Text page, WebUrl url) {
    return new PageAssets(any -> Optional.empty()).find(page, url).needs();
  }

  private static String essence(String contentType) {
    return MediaType.parse(contentType).map(MediaType::essence).orElse("");
  }

  public Found find(Text page, WebUrl url) {
    AssetTags tags = new AssetTags(page.start(), charset(page, Encodings::ofPage, "windows-1252"));
    WebUrl base = tags.base(url);
    ImportMap importMap = new ImportMap(tags.importMap(), base);
    Set<Need> needs = new LinkedHashSet<>();
    Deque<Need> waiting = new ArrayDeque<>(resolved(tags.needs(), page, url, base));
    while (!waiting.isEmpty()) {
      Need next = waiting.remove();
      Need need = next.role() == Role.BARE ? importMap.apply(next) : next;
      if (needs.add(need) && need.role() != Role.BARE && (need.module() || need.isFor("style"))) {
        waiting.addAll(within(need));
      }
    }
    return new Found(List.copyOf(needs), tags.links(), base);
  }

  private List<Need> within(Need need) {
    if (nested.size() >= MAX_REMEMBERED) {
      nested.clear();
    }
    return nested.computeIfAbsent(need, this::read);
  }

  private List<Need> read(Need need) {
    return site.apply(need.url())
        .map(text -> imports(text, WebUrl.parse(need.url()).orElseThrow(), need.module()))
        .orElse(List.of());
  }

  private static List<Need> imports(Text text, WebUrl url, boolean module) {
    Charset charset =
        module ? StandardCharsets.UTF_8 : charset(text, Encodings::ofStyleSheet, Encodings.UTF_8);
    String decoded = new String(text.start(), charset).replace("\uFEFF", "");
    return resolved(module ? ModuleImports.in(decoded) : StyleUrls.in(decoded), text, url, url);
  }

  private static List<Need> resolved(List<Need> written, Text text, WebUrl url, WebUrl base) {
    List<Need> needs = Need.resolve(written, base);
    if (text.start().length >= SEARCHED) {
      needs.add(Need.of(url.toString(), Role.UNSEARCHED));
    }
    return needs;
  }

  private static Charset charset(
      Text text, Function<byte[], Optional<String>> declared, String otherwise) {
    String label =
        Encodings.ofBom(text.start())
            .or(
                () ->
                    MediaType.parse(text.contentType()).flatMap(type -> type.parameter("charset")))
            .or(() -> declared.apply(text.start()))
            .orElse(otherwise);
    try {
      return Charset.forName(label);
    } catch (IllegalArgumentException unknown) {
      return StandardCharsets.ISO_8859_1;
    }
  }
}
