package dev.sxg.jetty.cache.internal.admit;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.sxg.cert.CertChain;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.cache.internal.store.CacheFolder;
import dev.sxg.jetty.cache.internal.store.EntryStore;
import dev.sxg.jetty.cache.internal.store.Slot;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a cache holds, and the way to it. Nothing here waits for a publisher on the caller's
 * thread.
 */
public final class Holdings implements AutoCloseable {
  /** What a reader waits for news of an exchange that is due, but still valid. */
  private static final long PATIENCE_MILLIS = 1_000;

  private static final Duration RETRY = Duration.ofSeconds(30);

  public final EntryStore store;

  private final CacheSettings settings;
  private final CacheFolder folder;
  private final Executor disk;
  private final ChainMirrors mirrors;
  private final Shelf shelf;
  private final Admission admission;
  private final PublisherQueue publishers;
  private final SubresourceFinder subresources;
  private final ThreadPoolExecutor chainThreads = PublisherQueue.newThreads();

  /** An entry, and whether it was there before it was asked for. */
  public record Found(Entry entry, boolean hit) {}

  /** Reads the folder. The executor is for work that waits for the disk. */
  public Holdings(CacheSettings settings, CacheFolder folder, Executor disk) throws IOException {
    long heap = Runtime.getRuntime().maxMemory();
    this.settings = settings;
    this.folder = folder;
    this.disk = disk;
    this.store = EntryStore.open(folder, settings.diskSize() - settings.chainBytes(), heap / 4);
    this.mirrors = new ChainMirrors(settings, folder.chains, store);
    this.shelf = new Shelf(settings, store, mirrors, Math.min(heap / 8, 1L << 30));
    this.admission = new Admission(settings, store, mirrors, shelf);
    this.publishers = new PublisherQueue(settings.publishers(), settings.clock());
    this.subresources =
        new SubresourceFinder(
            settings, url -> findAlone(url).thenApply(Found::entry), url -> update(url, true));
  }

  /** Returns the entry if it can be served with no more ado. */
  public @Nullable Entry ready(WebUrl url, Instant now) {
    Entry entry = shelf.hot(url, now);
    return entry != null && !entry.schedule().isDue(now) && hasSubresources(entry, now)
        ? entry
        : null;
  }

  /** Returns a valid entry with its subresources, or fails with an {@link SxgException}. */
  public CompletableFuture<Found> find(WebUrl url) {
    // Looking for a page's subresources may bring a newer page.
    return findWhole(url)
        .thenCompose(
            found -> found.entry().file.slot.isRemoved() ? findWhole(url) : completedFuture(found));
  }

  private CompletableFuture<Found> findWhole(WebUrl url) {
    return findAlone(url)
        .thenCompose(
            found ->
                hasSubresources(found.entry(), settings.clock().instant())
                    ? completedFuture(found)
                    : subresources.complete(found.entry()).thenApply(page -> found));
  }

  /**
   * Returns whether an entry is still valid, as it may have lapsed or been revoked during a wait.
   */
  public boolean isValid(Entry entry, Instant now) {
    return now.isBefore(entry.validUntil()) && !entry.mirror.chain.isRevoked();
  }

  /** Notes that a reader got an entry that was there, which keeps it and its subresources. */
  public void noteUse(Entry entry) {
    noteUse(entry.file.slot);
    entry.subresources().slots().forEach(this::noteUse);
  }

  public void discardIfDamaged(Entry entry, IOException failure) {
    shelf.discardIfDamaged(entry.file.slot, failure);
  }

  /** Returns the chain of this name, if it is trusted now for a listed publisher. */
  public CompletableFuture<Optional<CertChain>> chain(ChainName name) {
    return CompletableFuture.supplyAsync(() -> trusted(name), disk)
        .thenCompose(
            known -> {
              WebUrl source = settings.listed(name.source()).orElse(null);
              if (known.isPresent() || source == null) {
                return completedFuture(known);
              }
              CompletableFuture<?> fetched =
                  name.ofExchange()
                      ? update(source, false)
                      : publishers.run(source, CertChain.class, () -> mirror(source));
              return fetched.handle((value, failure) -> trusted(name));
            });
  }

  /** Removes a URL, or all of its origin, and returns how many entries went. */
  public int purge(WebUrl url, boolean wholeOrigin) {
    publishers.forgetRefusals(url, wholeOrigin);
    admission.discardUnderWay(
        other -> wholeOrigin ? other.origin().equals(url.origin()) : other.equals(url));
    if (wholeOrigin) {
      return store.removeOrigin(url);
    }
    return store.remove(url) ? 1 : 0;
  }

  /** Starts what is due: new OCSP answers, and new copies of the entries that are in use. */
  @SuppressWarnings("FutureReturnValueIgnored") // The queue notes how each update ends.
  public void maintain() {
    publishers.refuseOverdue();
    mirrors.maintain(chainThreads);
    Instant now = settings.clock().instant();
    for (Slot slot : store.slots()) {
      Entry entry = slot.schedule.isDueUnasked(now) ? shelf.read(slot) : null;
      if (entry != null) {
        slot.schedule.postpone(now.plus(RETRY));
        if (publishers.isIdle(entry.url)) {
          update(entry.url, false);
        }
      }
    }
  }

  public List<Check> problems() {
    return Stream.concat(publishers.problems().stream(), mirrors.problems().stream()).toList();
  }

  public long fetches() {
    return admission.fetches.sum();
  }

  public long damagedFiles() {
    return shelf.damaged.sum();
  }

  @Override
  public void close() throws IOException {
    try (folder) {
      chainThreads.shutdownNow();
      publishers.close();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private CompletableFuture<Found> findAlone(WebUrl url) {
    return onDisk(url).thenCompose(held -> held.isEmpty() ? miss(url) : checkIfDue(held.get()));
  }

  private CompletableFuture<Found> checkIfDue(Entry held) {
    Instant now = settings.clock().instant();
    if (!held.schedule().isDue(now)) {
      return completedFuture(new Found(held, true));
    }
    held.schedule().postpone(now.plus(RETRY));
    boolean failing = publishers.isFailing(held.url);
    return update(held.url, false)
        .exceptionally(refused -> held)
        .completeOnTimeout(held, failing ? 0 : PATIENCE_MILLIS, TimeUnit.MILLISECONDS)
        .thenCompose(news -> onDisk(held.url))
        .thenCompose(
            current ->
                current
                    .map(entry -> completedFuture(new Found(entry, true)))
                    .orElseGet(() -> miss(held.url)));
  }

  private CompletableFuture<Found> miss(WebUrl url) {
    // Another request's fetch may have ended since this one looked.
    Callable<Entry> work =
        () -> {
          Entry arrived = shelf.valid(url);
          return arrived != null ? arrived : admission.update(url, false);
        };
    return publishers.run(url, Entry.class, work).thenApply(entry -> new Found(entry, false));
  }

  private CompletableFuture<Optional<Entry>> onDisk(WebUrl url) {
    return CompletableFuture.supplyAsync(() -> Optional.ofNullable(shelf.valid(url)), disk);
  }

  private CompletableFuture<Entry> update(WebUrl url, boolean outdated) {
    return publishers.run(url, Entry.class, () -> admission.update(url, outdated));
  }

  private Optional<CertChain> trusted(ChainName name) {
    return Optional.ofNullable(mirrors.find(name.leaf()))
        .map(mirror -> mirror.chain.current())
        .filter(this::isTrusted);
  }

  private CertChain mirror(WebUrl source) throws IOException {
    CertChain chain =
        mirrors.unlessRevoked(settings.fetcher().chains().load(source.toString(), true));
    if (!isTrusted(chain)) {
      throw new SxgException(
          Reason.CHAIN_UNAVAILABLE,
          "the chain is trusted for no listed publisher",
          "list its publisher");
    }
    mirrors.keep(chain, source.toString());
    return chain;
  }

  private boolean isTrusted(CertChain chain) {
    Instant now = settings.clock().instant();
    List<String> names = chain.hosts();
    return settings.publishers().stream()
        .map(origin -> WebUrl.parse(origin).orElseThrow().host())
        .filter(
            host ->
                names.contains(host)
                    || names.contains("*" + host.substring(Math.max(0, host.indexOf('.')))))
        .anyMatch(
            host -> settings.trust().check(chain, host, now).stream().noneMatch(Check::isFailed));
  }

  private static boolean hasSubresources(Entry entry, Instant now) {
    Entry.Subresources known = entry.subresources;
    return known != null && known.holdAt(now);
  }

  private void noteUse(Slot slot) {
    store.touch(slot);
    slot.schedule.markUsed();
  }
}
