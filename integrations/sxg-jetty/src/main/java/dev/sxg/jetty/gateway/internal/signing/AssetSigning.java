package dev.sxg.jetty.gateway.internal.signing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.sxg.core.internal.http.Preloads;
import dev.sxg.core.internal.url.ExchangeAddress;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.gateway.internal.backend.BackendResponse;
import dev.sxg.jetty.gateway.internal.config.GatewaySettings;
import dev.sxg.jetty.gateway.internal.signing.SigningResult.Signed;
import dev.sxg.site.PreloadScanner;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Works out a page's signed {@code link}, by signing the assets that it would preload. */
final class AssetSigning {
  private static final int MOST_ASSETS = 2 * Preloads.MAX;
  private static final PreloadScanner SCANNER = PreloadScanner.create().withLimit(100);
  private static final long PATIENCE_MILLIS = 5_000;
  private static final Duration REMEMBER_FAILURE = Duration.ofSeconds(30);
  private static final Preloading NONE = new Preloading(Optional.empty(), List.of(), Instant.MAX);

  private final GatewaySettings settings;
  private final Function<WebUrl, @Nullable SigningResult> known;
  private final Function<WebUrl, CompletableFuture<SigningResult>> signAsset;
  private final SiteNotes.Shelf<Instant> failedUntil;
  private final SiteNotes.Shelf<Plan> plans;

  /** The Link header inside a page's exchange, and the one around it. */
  record Links(String signed, String outer) {}

  /** An asset, and the hash by which a page names it. */
  record Named(WebUrl url, String integrity) {}

  /** What a page preloads, and when the first of those assets may change. */
  record Preloading(Optional<Links> links, List<Named> assets, Instant freshUntil) {}

  /** What a page needs of an asset's exchange, so that a page that waits holds no exchange. */
  private record Offer(Named named, Instant freshUntil) {}

  private record Written(List<Named> offered, Optional<Links> links, List<Named> used) {}

  /** What pages with the same preloads share, as most pages of a site do. */
  private static final class Plan {
    private final PreloadScanner.Assets assets;
    private final List<WebUrl> signable;
    private volatile @Nullable Written last;

    Plan(PreloadScanner.Assets assets, List<WebUrl> signable) {
      this.assets = assets;
      this.signable = signable;
    }

    /** Each URL stands here twice parsed, once in an offer and twice in each header. */
    int weight() {
      return 8 * assets.toString().length() + 1024 * assets.urls().size();
    }

    Preloading preloading(List<Offer> offers) {
      List<Named> offered = new ArrayList<>(offers.size());
      offers.forEach(offer -> offered.add(offer.named()));
      Written written = last;
      if (written == null || !written.offered().equals(offered)) {
        written = write(offered);
        last = written;
      }
      Instant freshUntil = Instant.MAX;
      for (Offer offer : offers) {
        if (offer.freshUntil().isBefore(freshUntil) && written.used().contains(offer.named())) {
          freshUntil = offer.freshUntil();
        }
      }
      return new Preloading(written.links(), written.used(), freshUntil);
    }

    private Written write(List<Named> offered) {
      Map<String, String> hashes = new HashMap<>();
      offered.forEach(asset -> hashes.put(asset.url().toString(), asset.integrity()));
      String signed = assets.signedLink(url -> Optional.ofNullable(hashes.get(url))).orElse("");
      Set<String> used = Preloads.allowed(signed).keySet();
      return new Written(
          offered,
          Preloads.outerLink(signed, url -> Optional.of(ExchangeAddress.of(url)))
              .map(outer -> new Links(signed, outer)),
          offered.stream().filter(asset -> used.contains(asset.url().toString())).toList());
    }
  }

  AssetSigning(
      GatewaySettings settings,
      SiteNotes notes,
      Function<WebUrl, @Nullable SigningResult> known,
      Function<WebUrl, CompletableFuture<SigningResult>> signAsset) {
    this.settings = settings;
    this.known = known;
    this.signAsset = signAsset;
    this.failedUntil = notes.shelf(settings.origin(), Instant.class);
    this.plans = notes.shelf(settings.origin(), Plan.class);
  }

  /** An asset that is not opted in, can't be signed or is slow loses its own preload alone. */
  CompletableFuture<Preloading> preloading(WebUrl page, BackendResponse answer, byte[] content) {
    if (!settings.preloads() || !answer.isPage()) {
      return completedFuture(NONE);
    }
    Plan plan =
        plan(
            SCANNER.scan(
                content, answer.origin.contentType(), page.toString(), answer.origin.link()));
    List<CompletableFuture<Optional<Offer>>> offers = new ArrayList<>(plan.signable.size());
    boolean waits = false;
    for (WebUrl asset : plan.signable) {
      CompletableFuture<Optional<Offer>> offer = offer(asset);
      waits |= !offer.isDone();
      offers.add(offer);
    }
    if (!waits) {
      return completedFuture(plan.preloading(arrived(offers)));
    }
    long patience = Math.min(PATIENCE_MILLIS, settings.timeout().toMillis());
    return CompletableFuture.allOf(offers.toArray(CompletableFuture<?>[]::new))
        .completeOnTimeout(null, patience, TimeUnit.MILLISECONDS)
        .thenApply(all -> plan.preloading(arrived(offers)));
  }

  private Plan plan(PreloadScanner.Assets assets) {
    Plan plan = plans.get(assets);
    if (plan == null) {
      plan =
          new Plan(
              assets,
              assets.urls().stream()
                  .flatMap(url -> settings.paths().matchExactly(url).stream())
                  .limit(MOST_ASSETS)
                  .toList());
      plans.put(assets, plan, plan.weight());
    }
    return plan;
  }

  private static List<Offer> arrived(List<CompletableFuture<Optional<Offer>>> offers) {
    List<Offer> arrived = new ArrayList<>(offers.size());
    offers.forEach(offer -> offer.getNow(Optional.empty()).ifPresent(arrived::add));
    return arrived;
  }

  private CompletableFuture<Optional<Offer>> offer(WebUrl asset) {
    SigningResult cached = known.apply(asset);
    if (cached != null) {
      return completedFuture(offerOf(cached));
    }
    Instant retry = failedUntil.get(asset);
    if (retry != null && settings.clock().instant().isBefore(retry)) {
      return completedFuture(Optional.empty());
    }
    return signAsset
        .apply(asset)
        .thenApply(
            outcome -> {
              Optional<Offer> offer = offerOf(outcome);
              if (offer.isEmpty()) {
                Instant until = settings.clock().instant().plus(REMEMBER_FAILURE);
                failedUntil.put(asset, until, Weights.ofAscii(asset));
              }
              return offer;
            });
  }

  private static Optional<Offer> offerOf(SigningResult outcome) {
    return outcome instanceof Signed signed && !signed.isPage()
        ? Optional.of(new Offer(new Named(signed.url(), signed.integrity()), signed.freshUntil()))
        : Optional.empty();
  }
}
