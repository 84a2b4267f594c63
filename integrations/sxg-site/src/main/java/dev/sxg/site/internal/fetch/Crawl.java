package dev.sxg.site.internal.fetch;

import dev.sxg.cert.internal.support.RealPaths;
import dev.sxg.core.LiveResponse;
import dev.sxg.core.LiveSigning;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.config.SiteSettings;
import dev.sxg.site.internal.folder.ExchangeFile;
import dev.sxg.site.internal.folder.FileNames;
import dev.sxg.site.internal.folder.Layout;
import dev.sxg.site.internal.run.ParallelJobs;
import dev.sxg.site.internal.run.RunListener;
import dev.sxg.site.internal.source.FileResponse;
import dev.sxg.site.internal.source.SiteReasons;
import dev.sxg.site.internal.source.SiteUrl;
import dev.sxg.site.internal.source.SourceTree;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Fetches pages and their assets into temporary files, which last until it is closed. */
public final class Crawl implements Closeable {
  static final int MAX_URLS = 500_000;

  private static final int AT_ONCE = 4;
  private static final int MAX_ROUNDS = 32;
  private static final long MAX_BYTES = 1L << 30;
  private static final LiveSigning RULE = LiveSigning.create().withPublicAssumed();

  private final Origin origin;
  private final SiteUrl site;
  private final Path output;
  private final SiteSettings settings;
  private final SourceTree tree;
  private final Path spool;
  private final AssetUrls assets = new AssetUrls();
  private final Set<WebUrl> seen = new HashSet<>();
  private final Set<WebUrl> listed = new HashSet<>();
  private final List<Place> next = new ArrayList<>();
  private final Deque<Place> kept = new ArrayDeque<>();

  public Crawl(Origin origin, Path output, SiteSettings settings) throws IOException {
    this.origin = origin;
    this.site = SiteUrl.parse(settings.requireUrl());
    this.output = RealPaths.of(output);
    this.settings = settings.copy();
    this.tree = SourceTree.fetched(site, this.output, this.settings);
    this.spool = Files.createTempDirectory("sxg-fetched-");
  }

  /** Returns the settings, with the headers of each response so far. */
  public SiteSettings settings() {
    return settings;
  }

  /**
   * Fetches the pages, then their assets, then those of the assets.
   *
   * @throws SxgException if every page is skipped, which is more likely a slip than meant
   */
  public SourceTree fetch(Collection<WebUrl> pages, RunListener listener) throws IOException {
    listed.addAll(pages);
    pages.forEach(this::want);
    for (int round = 0; !next.isEmpty(); round++) {
      List<Place> places = List.copyOf(next);
      next.clear();
      if (round > MAX_ROUNDS || seen.size() > MAX_URLS) {
        throw UrlList.fault(
            places.get(0).url().toString(),
            "assets lead to more than 500,000 URLs, or more than 32 steps on",
            "exclude those that do");
      }
      listener.expect(places.size());
      ParallelJobs.forEach(places, AT_ONCE, listener, this::attempt);
      if (next.isEmpty()) {
        assets.mapped().forEach(this::want);
      }
    }
    keepAssets();
    if (tree.files().isEmpty() && tree.unreadable().isEmpty()) {
      String example =
          tree.skipped().entrySet().stream()
              .findFirst()
              .map(first -> " (" + first.getKey() + ": " + first.getValue() + ")")
              .orElse("");
      throw UrlList.fault(
          site.base(),
          "every listed page is skipped or left out" + example,
          "check the site's URL, the list and any globs");
    }
    return tree;
  }

  private synchronized void want(WebUrl url) {
    if (!seen.add(url)) {
      return;
    }
    if (url.hasCredentials()) {
      tree.skip(url.origin() + url.path(), "its URL has a user name or password");
    } else if (!isBelow(url)) {
      if (listed.contains(url)) {
        tree.skip(url.toString(), "it is not below " + site.base());
      }
    } else {
      Optional<Place> place = Place.of(url, site);
      if (place.isEmpty()) {
        tree.skip(
            url.toString(),
            "its path has a part that is empty, starts with a dot, or is no file name");
      } else if (tree.admits(place.get().path())) {
        next.add(place.get());
      }
    }
  }

  private boolean isBelow(WebUrl url) {
    return url.toString().startsWith(site.base());
  }

  private void attempt(Place place) throws IOException {
    Path file = Files.createTempFile(spool, "", "");
    try {
      SourceTree.checkDepth(place.path());
      try (Origin.Reply reply = origin.get(place.url().toString())) {
        take(place, reply, file);
      }
    } catch (IOException e) {
      if (e instanceof InterruptedIOException && Thread.currentThread().isInterrupted()) {
        throw e;
      }
      Files.delete(file);
      unfetched(
          place,
          e instanceof SxgException refusal
              ? refusal
              : new SxgException(
                  SiteReasons.UNFETCHED,
                  place.url() + " could not be fetched: " + e.getMessage(),
                  "check the server, and sign again; any earlier exchange is kept"));
    }
  }

  private void take(Place place, Origin.Reply reply, Path file) throws IOException {
    int status = reply.status();
    String url = place.url().toString();
    boolean page = listed.contains(place.url());
    if (reply.location().isPresent()) {
      skip(place, url + " redirects to " + reply.location().orElseThrow());
      return;
    } else if (status == 410 || (status == 404 && !page)) {
      skip(place, url + " has the status " + status);
      return;
    } else if (status != 200 && status != 401 && status != 403) {
      throw new IOException("the status is " + status);
    }
    LiveResponse response = RULE.checkAnonymous(url, status, reply.headers());
    if (!response.isSignable()) {
      synchronized (this) {
        tree.bar(place.name(), new SxgException(Report.of(url, response.refusals())));
      }
      return;
    }
    save(reply, file);
    String type = response.headers().getOrDefault(FileResponse.CONTENT_TYPE, "");
    List<WebUrl> loaded = assets.ofFetched(file, type, place.url(), page);
    synchronized (this) {
      tree.add(place.name(), place.path(), url, file);
      settings.ownHeaders.put(place.name(), response.headers());
      loaded.forEach(this::want);
    }
  }

  private static void save(Origin.Reply reply, Path file) throws IOException {
    long size = 0;
    byte[] buffer = new byte[65_536];
    try (OutputStream out = Files.newOutputStream(file)) {
      for (int count = reply.body().read(buffer); count >= 0; count = reply.body().read(buffer)) {
        size += count;
        if (size > MAX_BYTES) {
          throw new IOException("its body is over 1 GiB");
        }
        out.write(buffer, 0, count);
      }
    }
    if (!reply.header("content-length").orElse("" + size).matches("0*" + size)) {
      throw new IOException("its body is not as long as its Content-Length");
    }
  }

  private synchronized void skip(Place place, String why) {
    tree.skip(place.name(), why);
  }

  private synchronized void unfetched(Place place, SxgException why) {
    tree.unreadable().put(place.name(), why);
    kept.add(place);
  }

  /** An exchange that stays needs its assets, which only it may name now. */
  private void keepAssets() throws IOException {
    while (!kept.isEmpty()) {
      for (WebUrl url : loadedByExchange(kept.remove())) {
        Optional<Place> asset =
            isBelow(url) && seen.add(url) ? Place.of(url, site) : Optional.empty();
        if (asset.isPresent() && tree.admits(asset.get().path())) {
          tree.hold(asset.get().name());
          kept.add(asset.get());
        }
      }
    }
  }

  /** Nothing read here is signed or fetched, so the exchange need not be verified. */
  private List<WebUrl> loadedByExchange(Place place) throws IOException {
    Path file = FileNames.resolve(output, place.name() + Layout.SUFFIX);
    if (!Files.isRegularFile(file)) {
      return List.of();
    }
    try (ExchangeFile stored = ExchangeFile.open(file)) {
      String type = stored.head().headers().getOrDefault(FileResponse.CONTENT_TYPE, "");
      List<WebUrl> urls =
          new ArrayList<>(
              assets.of(stored.body(), type, place.url(), listed.contains(place.url())));
      stored.head().preloads().forEach(each -> WebUrl.parse(each.url()).ifPresent(urls::add));
      return urls;
    } catch (SxgException damaged) {
      return List.of();
    }
  }

  @Override
  public void close() throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(spool)) {
      for (Path file : files) {
        Files.delete(file);
      }
    }
    Files.delete(spool);
  }
}
