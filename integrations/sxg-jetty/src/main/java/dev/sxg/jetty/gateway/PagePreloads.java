package dev.sxg.jetty.gateway;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.http.Preloads;
import dev.sxg.core.internal.http.SyntaxException;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.site.internal.html.PageAssets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Works out a page's signed {@code link}, by signing the assets that it would preload. */
final class PagePreloads {
  private static final int MOST_ASSETS = 2 * Preloads.MAX;
  private static final long PATIENCE_MILLIS = 5_000;
  private static final Duration REMEMBER_FAILURE = Duration.ofSeconds(30);
  private static final int FAILURE_BYTES = 1 << 20;
  private static final Set<String> PARAMETERS = Set.of("rel", "as", "media", "crossorigin");

  private final PageAssets assets = new PageAssets();
  private final Settings settings;
  private final Function<WebUrl, CompletableFuture<Outcome>> signAsset;
  private final Cache<String, Boolean> failures;

  PagePreloads(Settings settings, Function<WebUrl, CompletableFuture<Outcome>> signAsset) {
    this.settings = settings;
    this.signAsset = signAsset;
    this.failures =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .ticker(() -> TimeUnit.MILLISECONDS.toNanos(settings.clock().millis()))
            .expireAfterWrite(REMEMBER_FAILURE)
            .maximumWeight(FAILURE_BYTES)
            .weigher((String url, Boolean failed) -> 128 + url.length())
            .build();
  }

  /** An asset that is not opted in, can't be signed or is slow loses its own preload alone. */
  CompletableFuture<Optional<String>> link(WebUrl page, OriginHeaders origin, byte[] content) {
    if (!settings.preloads() || !origin.isPage()) {
      return CompletableFuture.completedFuture(Optional.empty());
    }
    List<Link> preloads = new ArrayList<>(declared(origin.link(), page));
    preloads.addAll(assets.find(content, origin.contentType(), page));
    Map<String, CompletableFuture<Optional<String>>> hashes = new HashMap<>();
    for (Link preload : preloads) {
      for (String url : Preloads.targets(preload)) {
        if (hashes.size() < MOST_ASSETS && !hashes.containsKey(url)) {
          settings.paths().matchExactly(url).ifPresent(asset -> hashes.put(url, integrity(asset)));
        }
      }
    }
    Function<String, Optional<String>> known =
        url -> Optional.ofNullable(hashes.get(url)).flatMap(hash -> hash.getNow(Optional.empty()));
    return CompletableFuture.allOf(hashes.values().toArray(CompletableFuture<?>[]::new))
        .completeOnTimeout(
            null, Math.min(PATIENCE_MILLIS, settings.timeout().toMillis()), TimeUnit.MILLISECONDS)
        .thenApply(all -> Preloads.signedLink(preloads, known));
  }

  private CompletableFuture<Optional<String>> integrity(WebUrl asset) {
    if (failures.getIfPresent(asset.toString()) != null) {
      return CompletableFuture.completedFuture(Optional.empty());
    }
    return signAsset
        .apply(asset)
        .thenApply(
            outcome -> {
              if (outcome instanceof Outcome.Signed signed && !signed.isPage()) {
                return Optional.of(signed.integrity());
              }
              failures.put(asset.toString(), true);
              return Optional.empty();
            });
  }

  /** Returns the preloads of the backend's own Link header, in the form that caches accept. */
  private static List<Link> declared(String header, WebUrl page) {
    List<Link> preloads = new ArrayList<>();
    try {
      for (Link link : Link.parseAll(header)) {
        if (link.relations().contains("preload")
            && link.parameter("as").isPresent()
            && link.parameter("imagesrcset").isEmpty()
            && List.of("", "anonymous").contains(link.parameter("crossorigin").orElse(""))) {
          Map<String, String> parameters = new LinkedHashMap<>(link.parameters());
          parameters.keySet().retainAll(PARAMETERS);
          parameters.put("rel", "preload");
          page.resolve(link.target())
              .map(url -> new Link(url.withoutFragment().toString(), parameters))
              .ifPresent(preloads::add);
        }
      }
    } catch (SyntaxException malformed) {
      return List.of();
    }
    return preloads;
  }
}
