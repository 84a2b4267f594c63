package dev.sxg.jetty.gateway.internal.signing;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import dev.sxg.cert.CertificateKeeper.Current;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.gateway.internal.signing.SigningResult.Signed;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/** Fresh exchanges by URL. Bounded by bytes. */
public final class ExchangeCache {
  /** Roughly what an entry's small objects take. */
  private static final int EXCHANGE_OVERHEAD = 640;

  private final Cache<WebUrl, Signed> exchanges;

  private final InstantSource clock;

  public ExchangeCache(long bytes, InstantSource clock) {
    this.clock = clock;
    exchanges =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(bytes)
            .weigher((WebUrl url, Signed signed) -> weight(signed))
            .expireAfter(new UntilStale())
            .build();
  }

  /** Returns the exchange if it is fresh and under the certificate in use. */
  @Nullable Signed get(WebUrl url, Current current) {
    Signed signed = exchanges.getIfPresent(url);
    Instant now = clock.instant();
    return signed != null
            && now.isBefore(signed.staleAt())
            && signed.chainName().equals(current.chain().name())
        ? signed
        : null;
  }

  public void put(Signed signed) {
    if (signed.staleAt().isAfter(signed.signedAt())) {
      exchanges.put(signed.url(), signed);
    } else {
      remove(signed.url());
    }
  }

  public void remove(WebUrl url) {
    exchanges.invalidate(url);
  }

  void removeAllOf(WebUrl origin) {
    exchanges.asMap().keySet().removeIf(url -> url.origin().equals(origin.origin()));
  }

  public long bytes() {
    exchanges.cleanUp();
    return exchanges.policy().eviction().orElseThrow().weightedSize().orElse(0);
  }

  private static int weight(Signed signed) {
    String link = signed.outerLink();
    return EXCHANGE_OVERHEAD
        + signed.bytes().length
        + signed.url().toString().length()
        + (link == null ? 0 : link.length());
  }

  /** Written out, as Caffeine has {@code Expiry.writing} only from 3.2. */
  private static final class UntilStale implements Expiry<WebUrl, Signed> {
    @Override
    public long expireAfterCreate(WebUrl url, Signed signed, long now) {
      return Duration.between(signed.signedAt(), signed.staleAt()).toNanos();
    }

    @Override
    public long expireAfterUpdate(WebUrl url, Signed signed, long now, long left) {
      return expireAfterCreate(url, signed, now);
    }

    @Override
    public long expireAfterRead(WebUrl url, Signed signed, long now, long left) {
      return left;
    }
  }
}
