package dev.sxg.site.internal.fetch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.core.internal.http.Tokens;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.site.internal.html.Need;
import dev.sxg.site.internal.html.PageAssets;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Finds what responses load. Thread-safe. */
final class AssetUrls {
  private record Saved(Path file, String type) {
    PageAssets.Text text() {
      try (InputStream in = Files.newInputStream(file)) {
        return new PageAssets.Text(in.readNBytes(PageAssets.SEARCHED), type);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private final Map<String, Saved> saved = new ConcurrentHashMap<>();
  private final Set<WebUrl> withImportMap = ConcurrentHashMap.newKeySet();

  /** Returns what a body that was just fetched loads, and remembers it for {@link #mapped}. */
  List<WebUrl> ofFetched(Path file, String type, WebUrl url, boolean listed) throws IOException {
    saved.put(url.toString(), new Saved(file, type));
    try (InputStream body = Files.newInputStream(file)) {
      return of(body, type, url, listed);
    }
  }

  /**
   * A page counts only if it was listed, so that an error page in an asset's place leads nowhere.
   */
  List<WebUrl> of(InputStream body, String type, WebUrl url, boolean listed) throws IOException {
    boolean page = PageAssets.isPage(type);
    if (page ? !listed : !PageAssets.canImport(type)) {
      return List.of();
    }
    byte[] start = body.readNBytes(PageAssets.SEARCHED);
    if (page && Tokens.lowerCase(new String(start, ISO_8859_1)).contains("importmap")) {
      withImportMap.add(url);
    }
    return PageAssets.loadedBy(new PageAssets.Text(start, type), url).stream()
        .flatMap(each -> WebUrl.parse(each).stream())
        .toList();
  }

  /**
   * Returns the modules known so far of pages with an import map, which alone says where a module's
   * bare imports are.
   */
  List<WebUrl> mapped() throws IOException {
    PageAssets finder = new PageAssets(this::textAt);
    List<WebUrl> modules = new ArrayList<>();
    try {
      for (WebUrl page : withImportMap) {
        for (Need need : finder.find(textAt(page.toString()).orElseThrow(), page).needs()) {
          if (need.module()) {
            WebUrl.parse(need.link().target()).ifPresent(modules::add);
          }
        }
      }
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
    return modules;
  }

  private Optional<PageAssets.Text> textAt(String url) {
    return Optional.ofNullable(saved.get(url)).map(Saved::text);
  }
}
