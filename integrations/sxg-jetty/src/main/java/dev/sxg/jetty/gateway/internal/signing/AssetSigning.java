package dev.sxg.jetty.gateway.internal.signing;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.sxg.core.internal.http.Preloads;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.gateway.internal.backend.BackendHead;
import dev.sxg.jetty.gateway.internal.config.GatewaySettings;
import dev.sxg.site.PreloadScanner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Works out a page's signed {@code link}, by signing the assets that it would preload. */
final class AssetSigning {
  private static final int MOST_ASSETS = 2 * Preloads.MAX;
  private static final int MOST_PLANS = 128;

  private static final long PATIENCE_MILLIS = 5_000;
  private static final Duration REMEMBER_FAILURE = Duration.ofSeconds(30);
  private static final int FAILURE_BYTES = 1 << 20;

  private final PreloadScanner scanner = PreloadScanner.create();
  private final GatewaySettings settings;
  private final Function<WebUrl, CompletableFuture<SigningResult>> signAsset;
  private final Cache<String, Boolean> failures;
  private final Cache<PreloadScanner.Assets, Plan> plans =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(MOST_PLANS).build();

  /** The Link header inside a page's exchange, and the one around it. */
  record Links(String signed, String outer) {}

  private record Written(List<Optional<String>> hashes, Optional<Links> links) {}

  /** What pages with the same preloads share, as most pages of a site do. */
  private final class Plan {
    private final PreloadScanner.Assets assets;
    private final List<WebUrl> signable;
    private volatile @Nullable Written last;

    Plan(PreloadScanner.Assets assets) {
      this.assets = assets;
      this.signable =
          assets.urls().stream()
              .flatMap(url -> settings.paths().matchExactly(url).stream())
              .limit(MOST_ASSETS)
              .toList();
    }

    /** Takes the header-integrity of each signable asset, in order. */
    Optional<Links> links(List<Optional<String>> hashes) {
      Written known = last;
      if (known == null || !known.hashes().equals(hashes)) {
        List<String> urls = signable.stream().map(WebUrl::toString).toList();
        Optional<String> signed =
            assets.signedLink(
                url -> urls.contains(url) ? hashes.get(urls.indexOf(url)) : Optional.empty());
        // An asset's exchange is at the asset's own URL, for those who ask for it.
        Optional<String> outer = signed.flatMap(link -> Preloads.outerLink(link, Optional::of));
        known = new Written(hashes, outer.map(link -> new Links(signed.orElseThrow(), link)));
        last = known;
      }
      return known.links();
    }
  }

  AssetSigning(
      GatewaySettings settings, Function<WebUrl, CompletableFuture<SigningResult>> signAsset) {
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
  CompletableFuture<Optional<Links>> links(WebUrl page, BackendHead origin, byte[] content) {
    if (!settings.preloads() || !origin.isPage()) {
      return CompletableFuture.completedFuture(Optional.empty());
    }
    Plan plan =
        plans.get(
            scanner.scan(content, origin.contentType(), page.toString(), origin.link()), Plan::new);
    List<CompletableFuture<Optional<String>>> hashes = new ArrayList<>();
    plan.signable.forEach(asset -> hashes.add(integrity(asset)));
    return CompletableFuture.allOf(hashes.toArray(CompletableFuture<?>[]::new))
        .completeOnTimeout(
            null, Math.min(PATIENCE_MILLIS, settings.timeout().toMillis()), TimeUnit.MILLISECONDS)
        .thenApply(
            all -> plan.links(hashes.stream().map(hash -> hash.getNow(Optional.empty())).toList()));
  }

  private CompletableFuture<Optional<String>> integrity(WebUrl asset) {
    if (failures.getIfPresent(asset.toString()) != null) {
      return CompletableFuture.completedFuture(Optional.empty());
    }
    return signAsset
        .apply(asset)
        .thenApply(
            outcome -> {
              if (outcome instanceof SigningResult.Signed signed && !signed.isPage()) {
                return Optional.of(signed.integrity());
              }
              failures.put(asset.toString(), true);
              return Optional.empty();
            });
  }
}
