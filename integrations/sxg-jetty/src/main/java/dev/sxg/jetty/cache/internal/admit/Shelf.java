package dev.sxg.jetty.cache.internal.admit;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.sxg.cert.CertChain;
import dev.sxg.core.ChainSource;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Expect;
import dev.sxg.core.VerifiedExchange;
import dev.sxg.core.Verifier;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.cache.internal.store.EntryFile;
import dev.sxg.jetty.cache.internal.store.EntryStore;
import dev.sxg.jetty.cache.internal.store.Schedule;
import dev.sxg.jetty.cache.internal.store.Slot;
import dev.sxg.jetty.cache.internal.store.Spool;
import dev.sxg.jetty.internal.ExchangeGzip;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Reads and writes entries, and keeps the hot ones in memory. All but {@link #hot} block. */
final class Shelf {
  /** A publisher that says "stale at once" is still not asked on every request. */
  private static final long LEAST_FRESH_SECONDS = 10;

  final LongAdder damaged = new LongAdder();

  private final CacheSettings settings;
  private final EntryStore store;
  private final ChainMirrors mirrors;
  private final Cache<WebUrl, Entry> hot;

  Shelf(CacheSettings settings, EntryStore store, ChainMirrors mirrors, long heapBytes) {
    this.settings = settings;
    this.store = store;
    this.mirrors = mirrors;
    this.hot =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(heapBytes)
            .weigher((WebUrl url, Entry entry) -> entry.heapBytes())
            .build();
  }

  /** Returns the entry if it is in memory and known to be valid. */
  @Nullable Entry hot(WebUrl url, Instant now) {
    Entry entry = hot.getIfPresent(url);
    return entry != null && entry.isProvenAt(now) ? entry : null;
  }

  /** Returns the entry if it is stored and verifies now. */
  @Nullable Entry valid(WebUrl url) {
    Entry entry = stored(url);
    if (entry == null || entry.isProvenAt(settings.clock().instant())) {
      return entry;
    }
    try {
      return prove(entry);
    } catch (IOException invalid) {
      // It stays, as a new OCSP answer or signature may make it valid again.
      return null;
    }
  }

  /** Returns the entry if it is stored and undamaged, valid or not. */
  @Nullable Entry stored(WebUrl url) {
    Entry entry = hot.getIfPresent(url);
    if (entry != null && !entry.file.slot.isRemoved()) {
      return entry;
    }
    Slot slot = store.find(url);
    entry = slot == null ? null : read(slot);
    if (entry == null || !entry.url.equals(url)) {
      hot.invalidate(url);
      return null;
    }
    hot.put(url, entry);
    return entry;
  }

  /** Reads a file, and removes it if it is of no use. */
  @Nullable Entry read(Slot slot) {
    try {
      EntryFile file = EntryFile.read(slot);
      Schedule.Proof proof = slot.schedule.proof();
      byte[] leaf = proof == null ? leafOf(file) : proof.chain().leafSha256();
      ChainMirrors.Mirror mirror = mirrors.find(ChainName.leafOf(leaf));
      WebUrl url = settings.listed(file.admitted.url()).orElse(null);
      if (url != null && mirror != null && (file.admitted.linted() || !settings.strict())) {
        return new Entry(url, file, mirror);
      }
      store.remove(slot);
    } catch (IOException | RuntimeException e) {
      discardIfDamaged(slot, e);
    }
    return null;
  }

  /** A file that is there but won't open may be sound, as when the process has too many open. */
  void discardIfDamaged(Slot slot, Exception failure) {
    boolean unopened =
        failure instanceof FileSystemException && !(failure instanceof NoSuchFileException);
    if (!unopened && store.remove(slot)) {
      damaged.increment();
    }
  }

  /**
   * Stores an exchange that has been verified whole, with its cert-url pointed at the mirror.
   *
   * @param original opens the exchange as the publisher sent it
   * @param wanted is asked at the last moment, as for {@link EntryStore#put}
   */
  Entry put(
      WebUrl url,
      EntryFile.Admitted admitted,
      ChainMirrors.Mirror mirror,
      Opener original,
      BooleanSupplier wanted)
      throws IOException {
    ExchangeHead head = admitted.head();
    CertChain chain = mirror.chain.current();
    byte[] served = pointAtMirror(head, chain).encoded();
    EntryFile.Writer exchange =
        out -> {
          try (InputStream in = original.open()) {
            in.skipNBytes(head.encodedLength());
            out.write(served);
            in.transferTo(out);
          }
        };
    Slot slot;
    try (Spool spool = store.spool(Long.MAX_VALUE)) {
      EntryFile.write(spool, exchange, !ExchangeGzip.isCompressedAlready(head), admitted);
      slot = store.put(url, chain.leafSha256(), spool, wanted);
    }
    Entry entry = new Entry(url, EntryFile.read(slot), mirror);
    verify(entry, chain);
    hot.put(url, entry);
    return entry;
  }

  /** Opens a stream from its start. */
  @FunctionalInterface
  interface Opener {
    InputStream open() throws IOException;
  }

  /** Returns when to fetch all of it again: when the publisher says, and by half its life. */
  static Instant refetchAt(Entry entry, Instant signatureEnds) {
    EntryFile.Admitted admitted = entry.file.admitted;
    long half = Math.max(1, Duration.between(admitted.at(), signatureEnds).toSeconds() / 2);
    return admitted
        .at()
        .plusSeconds(Math.min(half, Math.max(admitted.freshSeconds(), LEAST_FRESH_SECONDS)));
  }

  static void plan(Entry entry, Instant checked, Instant signatureEnds) {
    Instant refetch = refetchAt(entry, signatureEnds);
    Instant recheck = checked.plus(CacheSettings.RECHECK);
    entry.schedule().plan(refetch.isBefore(recheck) ? refetch : recheck, refetch);
  }

  /** The trust, the chain or the cache's own URL may have changed since it was stored. */
  private Entry prove(Entry entry) throws IOException {
    CertChain chain = entry.mirror.chain.current();
    byte[] expected = pointAtMirror(entry.originalHead(), chain).encoded();
    try (InputStream in = entry.file.openExchange()) {
      if (Arrays.equals(expected, in.readNBytes(expected.length))) {
        verify(entry, chain);
        return entry;
      }
    }
    synchronized (entry) {
      if (entry.file.slot.isRemoved()) {
        return Optional.ofNullable(valid(entry.url))
            .orElseThrow(() -> new IOException("it is gone"));
      }
      try (InputStream in = entry.openOriginal()) {
        // The payload is proven again, as the copy gets a new checksum.
        Verifier withChain = verifierWith(chain);
        SxgException.throwIfFailed(withChain.verify(in, Expect.url(entry.url.toString())).checks());
      }
      // The copy must not bring back what is purged, withdrawn or replaced meanwhile.
      return put(
          entry.url,
          entry.file.admitted,
          entry.mirror,
          entry::openOriginal,
          () -> entry.file.slot.equals(store.find(entry.url)));
    }
  }

  /** Verifies the head as readers get it. The checksum stands for the payload. */
  private void verify(Entry entry, CertChain chain) throws IOException {
    Instant now = settings.clock().instant();
    try (VerifiedExchange exchange =
        verifierWith(chain).open(entry.file.openExchange(), Expect.url(entry.url.toString()))) {
      if (!entry.schedule().isPlanned()) {
        plan(entry, entry.file.admitted.at(), exchange.expires());
      }
      Instant until =
          Collections.min(List.of(exchange.validUntil(), entry.mirror.chain.holdsUntil()));
      entry
          .schedule()
          .prove(new Schedule.Proof(chain, now.getEpochSecond(), until.getEpochSecond()));
    }
  }

  private Verifier verifierWith(CertChain chain) {
    return Verifier.builder(settings.trust())
        .clock(settings.clock())
        .overrideChains(ChainSource.of(chain))
        .build();
  }

  /** Browsers take a chain only over https, so behind a plain URL the exchange carries it. */
  private ExchangeHead pointAtMirror(ExchangeHead original, CertChain chain) throws SxgException {
    ChainName name = ChainName.of(original, settings);
    return settings.publicUrl().startsWith("https:") && name.fitsUrl()
        ? original.withCertUrl(settings.publicUrl() + "/cert/" + name)
        : original.withInlineChain(chain);
  }

  private static byte[] leafOf(EntryFile file) throws IOException {
    return file.admitted.head().signatures().get(0).certSha256().orElseThrow();
  }
}
