package dev.sxg.jetty.cache.internal.admit;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Preload;
import dev.sxg.core.Serving;
import dev.sxg.core.internal.http.Preloads;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.cache.internal.store.Slot;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Gets the exchanges that a page names, and keeps those whose header-integrity is right. */
final class SubresourceFinder {
  private static final Duration LOOK_AGAIN = Duration.ofSeconds(30);
  private static final long PATIENCE_SECONDS = 5;

  private final CacheSettings settings;
  private final Function<WebUrl, CompletableFuture<Entry>> find;
  private final Function<WebUrl, CompletableFuture<Entry>> fetchAgain;

  SubresourceFinder(
      CacheSettings settings,
      Function<WebUrl, CompletableFuture<Entry>> find,
      Function<WebUrl, CompletableFuture<Entry>> fetchAgain) {
    this.settings = settings;
    this.find = find;
    this.fetchAgain = fetchAgain;
  }

  /**
   * Returns the page once its subresources are noted. One that is slow loses its own link alone.
   */
  CompletableFuture<Entry> complete(Entry page) {
    ExchangeHead head;
    try {
      head = page.originalHead();
    } catch (IOException e) {
      return CompletableFuture.failedFuture(e);
    }
    Map<String, CompletableFuture<Optional<Slot>>> wanted = new LinkedHashMap<>();
    for (Preload preload : head.preloads()) {
      WebUrl url = settings.listed(preload.url()).orElse(null);
      if (url != null && wanted.size() < Preloads.MAX_EXCHANGES) {
        wanted.put(preload.url(), matching(page, url, preload.headerIntegrity()));
      }
    }
    return CompletableFuture.allOf(wanted.values().toArray(CompletableFuture<?>[]::new))
        .completeOnTimeout(null, PATIENCE_SECONDS, TimeUnit.SECONDS)
        .thenApply(
            all -> {
              page.subresources = note(head, wanted);
              return page;
            });
  }

  private Entry.Subresources note(
      ExchangeHead head, Map<String, CompletableFuture<Optional<Slot>>> wanted) {
    Map<String, String> addresses = new LinkedHashMap<>();
    List<Slot> slots = new ArrayList<>();
    Instant lookAgain = Instant.MAX;
    for (var one : wanted.entrySet()) {
      Slot slot = one.getValue().getNow(Optional.empty()).orElse(null);
      Instant soon = settings.clock().instant().plus(LOOK_AGAIN);
      Instant end = slot == null ? soon : slot.schedule.nextEvent();
      lookAgain = end.isBefore(lookAgain) ? end : lookAgain;
      if (slot != null) {
        slots.add(slot);
        addresses.put(
            one.getKey(), settings.address("/doc/", settings.listed(one.getKey()).orElseThrow()));
      }
    }
    return new Entry.Subresources(
        Serving.outerLink(head, url -> Optional.ofNullable(addresses.get(url))).orElse(null),
        List.copyOf(addresses.values()),
        slots,
        lookAgain);
  }

  private CompletableFuture<Optional<Slot>> matching(Entry page, WebUrl url, String integrity) {
    return find.apply(url)
        .thenCompose(
            found -> has(found, integrity) ? completedFuture(found) : reconcile(page, found))
        .thenApply(found -> Optional.of(found.file.slot).filter(slot -> has(found, integrity)))
        .exceptionally(refused -> Optional.empty());
  }

  /** The site has changed between the two fetches, so the older of the two is fetched again. */
  private CompletableFuture<Entry> reconcile(Entry page, Entry subresource) {
    if (subresource.file.slot.serial < page.file.slot.serial) {
      return fetchAgain.apply(subresource.url);
    }
    // A page that has only just come is as the publisher has it.
    boolean recent = settings.clock().instant().isBefore(page.file.admitted.at().plus(LOOK_AGAIN));
    return recent
        ? completedFuture(subresource)
        : fetchAgain.apply(page.url).thenApply(newer -> subresource);
  }

  private static boolean has(Entry entry, String integrity) {
    return entry.file.admitted.headerIntegrity().equals(integrity);
  }
}
