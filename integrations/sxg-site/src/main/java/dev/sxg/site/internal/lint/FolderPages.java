package dev.sxg.site.internal.lint;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.site.internal.folder.Layout;
import dev.sxg.site.internal.html.Need;
import dev.sxg.site.internal.html.PageAssets;
import dev.sxg.site.internal.html.PreloadChoice;
import dev.sxg.site.internal.html.SignedPreloads;
import dev.sxg.site.internal.run.Hindrance;
import dev.sxg.site.internal.run.Shortfall;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds what the pages of a signed folder ask of the origin. It passes over broken exchanges. */
public final class FolderPages {
  private record Stored(Path file, long size, boolean linked) {}

  private final Map<String, Stored> byUrl = new HashMap<>();
  private final Map<Path, String> pages = new HashMap<>();
  private final PageAssets scanner = new PageAssets(this::textAt);

  /** Reads the heads of a folder's exchanges. */
  public FolderPages(List<Path> exchanges) {
    for (Path file : exchanges) {
      try {
        ExchangeHead head = ExchangeHead.read(file);
        boolean page = PageAssets.isPage(head.headers().getOrDefault("content-type", ""));
        long size = Files.size(file) - head.encodedLength();
        byUrl.put(head.url(), new Stored(file, size, page || head.headers().containsKey("link")));
        String name = String.valueOf(file.getFileName()).replaceFirst("\\.sxg$", "");
        if (page && Layout.sourceName(name, head.url()).equals(name)) {
          pages.put(file, head.url());
        }
      } catch (IOException broken) {
        // Linting the file names the fault.
      }
    }
  }

  /** Returns what all pages ask for, each under its own URL. */
  public Shortfall ofAll() {
    return of(pages.keySet());
  }

  /** Returns what those of these exchanges that are pages ask for. */
  public Shortfall of(Collection<Path> files) {
    Shortfall shortfall = new Shortfall();
    for (Path file : files) {
      try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
        ExchangeHead head = ExchangeHead.read(in);
        if (PageAssets.isPage(head.headers().getOrDefault("content-type", ""))) {
          WebUrl url = WebUrl.parse(head.url()).orElseThrow();
          List<Need> needs = scanner.find(text(head, in), url).needs();
          SignedPreloads listed = new SignedPreloads(head.headers().getOrDefault("link", ""), url);
          boolean all = listed.isForBrowsers(needs);
          shortfall.add(head.url(), listed.gaps(needs, all, asset -> unusable(asset, all)));
        }
      } catch (IOException broken) {
        // Linting the file names the fault.
      }
    }
    return shortfall;
  }

  private Optional<Hindrance> unusable(String url, boolean all) {
    Stored asset = byUrl.get(url);
    return asset == null
        ? Optional.of(Hindrance.NO_EXCHANGE)
        : PreloadChoice.unfit(asset.size(), asset.linked(), all);
  }

  private Optional<PageAssets.Text> textAt(String url) {
    Stored asset = byUrl.get(url);
    if (asset == null) {
      return Optional.empty();
    }
    try (InputStream in = new BufferedInputStream(Files.newInputStream(asset.file()))) {
      return Optional.of(text(ExchangeHead.read(in), in));
    } catch (IOException broken) {
      return Optional.empty();
    }
  }

  private static PageAssets.Text text(ExchangeHead head, InputStream rest) throws IOException {
    return new PageAssets.Text(
        head.readUnverifiedPayload(rest).readNBytes(PageAssets.SEARCHED),
        head.headers().getOrDefault("content-type", ""));
  }
}
