package dev.sxg.jetty.gateway.internal.signing;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import dev.sxg.cert.CertificateKeeper.Current;
import dev.sxg.cert.internal.support.MemoryBudget;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.gateway.internal.signing.AssetSigning.Named;
import dev.sxg.jetty.gateway.internal.signing.SigningResult.Signed;
import dev.sxg.jetty.internal.ExchangeGzip;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Fresh exchanges by URL, with their compressed copies. Bounded by bytes. Thread-safe. */
public final class ExchangeCache {
  /** Roughly what an entry's small objects take. */
  private static final int EXCHANGE_OVERHEAD = 640;

  private final Cache<WebUrl, Kept> exchanges;
  private final SiteNotes notes;
  private final MemoryBudget bodies;
  private final InstantSource clock;
  private final AtomicLong purges = new AtomicLong();

  private static final class Kept {
    final Signed signed;
    final List<Named> assets;
    volatile byte @Nullable [] compressed;

    Kept(Signed signed, List<Named> assets) {
      this.signed = signed;
      this.assets = assets;
    }

    int weight() {
      String link = signed.outerLink();
      byte[] copy = compressed;
      int weight = EXCHANGE_OVERHEAD + Weights.of(signed.bytes());
      // The key may be another copy of the URL.
      weight += 2 * Weights.ofAscii(signed.url()) + (link == null ? 0 : Weights.ofAscii(link));
      for (Named asset : assets) {
        weight += Weights.ofAscii(asset.url()) + Weights.ofAscii(asset.integrity());
      }
      return weight + (copy == null || copy == signed.bytes() ? 0 : Weights.of(copy));
    }
  }

  ExchangeCache(long bytes, SiteNotes notes, MemoryBudget bodies, InstantSource clock) {
    this.notes = notes;
    this.bodies = bodies;
    this.clock = clock;
    exchanges =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(bytes)
            .weigher((WebUrl url, Kept kept) -> kept.weight())
            .expireAfter(new UntilStale())
            .build();
  }

  /** Returns the exchange if it may be served, and so may each asset under the hash it names. */
  @Nullable Signed get(WebUrl url, Current current, WithdrawnVersions withdrawals) {
    Kept kept = exchanges.getIfPresent(url);
    if (kept == null) {
      return null;
    }
    Instant now = clock.instant();
    String chain = current.chain().name();
    for (Named named : kept.assets) {
      Kept asset = exchanges.getIfPresent(named.url());
      if (asset == null
          || !asset.signed.integrity().equals(named.integrity())
          || !holds(asset.signed, now, chain, withdrawals)) {
        return null;
      }
    }
    return holds(kept.signed, now, chain, withdrawals) ? kept.signed : null;
  }

  private static boolean holds(
      Signed signed, Instant now, String chain, WithdrawnVersions withdrawals) {
    return now.isBefore(signed.staleAt())
        && signed.chainName().equals(chain)
        && !withdrawals.contains(signed.version());
  }

  /** Returns a number that changes whenever a site is forgotten. */
  long purges() {
    return purges.get();
  }

  /** Keeps an exchange, unless it was asked for before a purge, maybe under old settings. */
  void put(Signed signed, List<Named> assets, long purgesBefore) {
    if (signed.staleAt().isAfter(signed.signedAt())) {
      exchanges.put(signed.url(), new Kept(signed, assets));
      if (purges() == purgesBefore) {
        return;
      }
    }
    remove(signed.url());
  }

  /** Returns the exchange in gzip, or its very bytes if that does not help or there is no room. */
  public byte[] compressed(Signed signed) {
    Kept kept = exchanges.getIfPresent(signed.url());
    byte[] copy =
        kept != null && kept.signed.bytes() == signed.bytes()
            ? compressOnce(kept)
            : ExchangeGzip.compress(signed.bytes(), bodies);
    return copy == null ? signed.bytes() : copy;
  }

  public boolean isCompressed(Signed signed) {
    Kept kept = exchanges.getIfPresent(signed.url());
    return kept != null && kept.signed.bytes() == signed.bytes() && kept.compressed != null;
  }

  private byte @Nullable [] compressOnce(Kept kept) {
    if (kept.compressed == null) {
      synchronized (kept) {
        if (kept.compressed == null) {
          kept.compressed = ExchangeGzip.compress(kept.signed.bytes(), bodies);
          // This weighs it again.
          exchanges.asMap().replace(kept.signed.url(), kept, kept);
        }
      }
    }
    return kept.compressed;
  }

  public void remove(WebUrl url) {
    exchanges.invalidate(url);
  }

  void removeAllOf(WebUrl origin) {
    purges.incrementAndGet();
    String root = origin.origin() + "/";
    exchanges.asMap().keySet().removeIf(url -> url.toString().startsWith(root));
    notes.removeAllOf(origin);
  }

  /** Returns the weight of the exchanges, and of the notes that go with them. */
  public long bytes() {
    exchanges.cleanUp();
    return exchanges.policy().eviction().orElseThrow().weightedSize().orElse(0) + notes.bytes();
  }

  /** Written out, as Caffeine has {@code Expiry.writing} only from 3.2. */
  private static final class UntilStale implements Expiry<WebUrl, Kept> {
    @Override
    public long expireAfterCreate(WebUrl url, Kept kept, long now) {
      return Duration.between(kept.signed.signedAt(), kept.signed.staleAt()).toNanos();
    }

    @Override
    public long expireAfterUpdate(WebUrl url, Kept kept, long now, long left) {
      return expireAfterCreate(url, kept, now);
    }

    @Override
    public long expireAfterRead(WebUrl url, Kept kept, long now, long left) {
      return left;
    }
  }
}
