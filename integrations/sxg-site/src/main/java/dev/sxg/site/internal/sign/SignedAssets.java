package dev.sxg.site.internal.sign;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.http.Preloads;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.site.internal.config.SiteSettings;
import dev.sxg.site.internal.html.Need;
import dev.sxg.site.internal.html.PageAssets;
import dev.sxg.site.internal.html.PreloadChoice;
import dev.sxg.site.internal.html.SignedPreloads;
import dev.sxg.site.internal.run.FileOutcome;
import dev.sxg.site.internal.run.Hindrance;
import dev.sxg.site.internal.run.ParallelJobs;
import dev.sxg.site.internal.run.RunListener;
import dev.sxg.site.internal.run.Shortfall;
import dev.sxg.site.internal.sign.Aliases.Alias;
import dev.sxg.site.internal.source.Content;
import dev.sxg.site.internal.source.FileResponse;
import dev.sxg.site.internal.source.MediaTypes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Signs a site's files under every URL that its pages use, and links the pages to their assets. A
 * page holds its assets' hashes, so the order is assets, pages, and then the aliases that no
 * preload waited for.
 */
final class SignedAssets {
  private static final String LINK = "link";

  /** What pages need to know of a signed file. */
  private record Signed(long size, String contentType, String integrity, boolean linked) {}

  /** What follows from a page's needs. */
  private record Written(List<Need> needs, Optional<String> link, Set<Shortfall.Gap> gaps) {}

  final Shortfall shortfall = new Shortfall();

  private final Map<String, Path> files;
  private final Spellings spellings;
  private final SiteSettings settings;
  private final ExchangeUpdater updater;
  private final RunListener listener;
  private final Consumer<FileOutcome> outcomes;

  private final PageAssets scanner = new PageAssets(this::textAt);
  private final Aliases aliases = new Aliases();
  private final Turns turns = new Turns();
  private final Map<String, Signed> signed = new ConcurrentHashMap<>();
  private final Set<String> pages = new HashSet<>();

  /** The aliases that a preload asked for, with the header-integrity of those that were signed. */
  private final Map<String, Optional<String>> preloadedAliases = new ConcurrentHashMap<>();

  /** Neighbouring pages mostly have the same assets. */
  private volatile Written last = new Written(List.of(), Optional.empty(), Set.of());

  SignedAssets(
      Map<String, Path> files,
      Spellings spellings,
      SiteSettings settings,
      ExchangeUpdater updater,
      RunListener listener,
      Consumer<FileOutcome> outcomes) {
    this.files = files;
    this.spellings = spellings;
    this.settings = settings;
    this.updater = updater;
    this.listener = listener;
    this.outcomes = outcomes;
  }

  void signAll(List<String> names) throws IOException {
    names.stream().filter(this::isPage).forEach(pages::add);
    listener.expect(names.size());
    List<String> assets = names.stream().filter(name -> !pages.contains(name)).toList();
    ParallelJobs.forEach(assets, listener, name -> sign(name, spellings.urlOf(name), 0));
    List<String> ordered = names.stream().filter(pages::contains).toList();
    inTurns(
        ordered.size(),
        0,
        (i, turn) -> sign(ordered.get(i), spellings.urlOf(ordered.get(i)), turn));

    List<Alias> rest = new ArrayList<>();
    for (Alias alias : aliases.mentioned()) {
      Signed source = signed.get(alias.source());
      // The alias of a page may yet preload that of an asset, so those are decided first.
      if (source != null && !pages.contains(alias.source())) {
        signAlias(alias, source);
      } else if (source != null && aliases.admit(alias, source.size())) {
        rest.add(alias);
      }
    }
    if (!rest.isEmpty()) {
      listener.expect(rest.size());
      inTurns(
          rest.size(),
          ordered.size(),
          (i, turn) -> sign(rest.get(i).source(), rest.get(i).url(), turn));
    }
    aliases.warnOfLimit(listener::warn);
  }

  private interface PageJob {
    void run(int index, int turn) throws IOException;
  }

  private void inTurns(int count, int firstTurn, PageJob job) throws IOException {
    ParallelJobs.forEach(
        IntStream.range(0, count).boxed().toList(),
        listener,
        i -> {
          try {
            job.run(i, firstTurn + i);
          } finally {
            turns.finish(firstTurn + i);
          }
        });
  }

  /** Signs a file for one URL, and returns the header-integrity if it has an exchange now. */
  private Optional<String> sign(String source, String url, int turn) throws IOException {
    boolean page = pages.contains(source);
    ExchangeUpdater.Result result =
        updater.attempt(
            source,
            Objects.requireNonNull(files.get(source)),
            spellings.urlOf(source),
            url,
            response -> page ? withPreloads(response, turn) : response);
    outcomes.accept(result.outcome());
    FileResponse response = result.response();
    ExchangeHead head = result.head();
    if (response == null || head == null) {
      return Optional.empty();
    }
    String integrity = page ? "" : head.headerIntegrity();
    if (spellings.isOwnUrl(url)) {
      boolean linked = response.headers().containsKey(LINK);
      signed.put(
          source, new Signed(response.content().size(), response.contentType(), integrity, linked));
    }
    return Optional.of(integrity);
  }

  private void signAlias(Alias alias, Signed source) throws IOException {
    if (!preloadedAliases.containsKey(alias.url())) {
      boolean admitted = !files.containsKey(alias.name()) && aliases.admit(alias, source.size());
      preloadedAliases.put(
          alias.url(), admitted ? sign(alias.source(), alias.url(), 0) : Optional.empty());
    }
  }

  /** Returns the page with its preloads, unless the publisher wrote its Link header. */
  private FileResponse withPreloads(FileResponse page, int turn) throws IOException {
    WebUrl url = WebUrl.parse(page.url()).orElseThrow();
    PageAssets.Found found = scanner.find(text(page.content(), page.contentType()), url);
    boolean ownLink = page.headers().containsKey(LINK);
    Written known = last;
    if (ownLink || !known.needs().equals(found.needs())) {
      known = write(found.needs(), url, page.headers().get(LINK), turn);
      last = ownLink ? last : known;
    }
    if (spellings.isOwnUrl(page.url())) {
      shortfall.add(page.url(), known.gaps());
      for (String link : found.links()) {
        if (Spellings.mayBeOther(link, settings.cleanUrls)) {
          found.base().resolve(link).ifPresent(to -> mention(to.withoutFragment().toString()));
        }
      }
    }
    return known.link().map(link -> page.withHeader(LINK, link)).orElse(page);
  }

  private Written write(List<Need> needs, WebUrl page, @Nullable String ownLink, int turn)
      throws IOException {
    needs.forEach(need -> need.urls().forEach(this::mention));
    boolean listing = ownLink == null && settings.preloads;
    boolean all = settings.allPreloads;
    List<Link> wanted =
        !listing
            ? List.of()
            : all
                ? PreloadChoice.forBrowsers(needs, page, url -> unusable(url).isEmpty())
                : PreloadChoice.forCaches(needs, page);
    for (Link preload : wanted) {
      for (String url : Preloads.targets(preload)) {
        if (!spellings.isOwnUrl(url)
            && !preloadedAliases.containsKey(url)
            && unusable(url).isEmpty()) {
          // Which aliases fall within the limit must not depend on which thread is faster.
          turns.await(turn);
          String source = spellings.sourceOf(url).orElseThrow();
          signAlias(new Alias(source, url), Objects.requireNonNull(signed.get(source)));
        }
      }
    }
    Optional<String> link =
        all
            ? Preloads.signedLinkForBrowsers(wanted, this::integrityOf)
            : Preloads.signedLink(wanted, this::integrityOf);
    SignedPreloads listed = new SignedPreloads(ownLink != null ? ownLink : link.orElse(""), page);
    return new Written(needs, link, listed.gaps(needs, all || !listing, this::unusable));
  }

  private void mention(String url) {
    if (!spellings.isOwnUrl(url)) {
      spellings.sourceOf(url).ifPresent(source -> aliases.mention(new Alias(source, url)));
    }
  }

  private Optional<Hindrance> unusable(String url) {
    String source = spellings.sourceOf(url).orElse("");
    Signed asset = signed.get(source);
    if (pages.contains(source)) {
      return Optional.of(Hindrance.OWN_LINK);
    } else if (asset == null || preloadedAliases.getOrDefault(url, Optional.of("")).isEmpty()) {
      return Optional.of(Hindrance.NO_EXCHANGE);
    }
    return PreloadChoice.unfit(asset.size(), asset.linked(), settings.allPreloads);
  }

  private Optional<String> integrityOf(String url) {
    if (unusable(url).isPresent()) {
      return Optional.empty();
    }
    return spellings.isOwnUrl(url)
        ? spellings.sourceOf(url).map(signed::get).map(Signed::integrity)
        : preloadedAliases.getOrDefault(url, Optional.empty());
  }

  private Optional<PageAssets.Text> textAt(String url) {
    String source = spellings.sourceOf(url).orElse("");
    Signed asset = pages.contains(source) ? null : signed.get(source);
    try {
      return asset == null
          ? Optional.empty()
          : Optional.of(
              text(Content.read(Objects.requireNonNull(files.get(source))), asset.contentType()));
    } catch (IOException gone) {
      listener.warn(source + " could not be read again, so what it loads is not preloaded");
      return Optional.empty();
    }
  }

  private static PageAssets.Text text(Content content, String type) throws IOException {
    if (content.size() == content.start().length) {
      return new PageAssets.Text(content.start(), type);
    }
    try (InputStream in = Files.newInputStream(content.file())) {
      return new PageAssets.Text(in.readNBytes(PageAssets.SEARCHED), type);
    }
  }

  private boolean isPage(String name) {
    String type = settings.ruleFor(name).headers().get(FileResponse.CONTENT_TYPE);
    try {
      type = type != null ? type : MediaTypes.ofName(name).orElse(null);
      if (type == null) {
        type = MediaTypes.of(name, Content.read(Objects.requireNonNull(files.get(name))));
      }
      return PageAssets.isPage(type);
    } catch (IOException unreadable) {
      // Signing it names the fault.
      return false;
    }
  }
}
