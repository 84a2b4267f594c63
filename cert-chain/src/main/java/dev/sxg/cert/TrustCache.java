package dev.sxg.cert;

import dev.sxg.cert.internal.path.ValidationTime;
import dev.sxg.cert.internal.support.BoundedCache;
import dev.sxg.report.Check;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Results of checks, by chain and host, each for the span of time in which it can't change. */
final class TrustCache {
  static final int CAPACITY = 8192;
  private static final int LONGEST_HOST = 254;

  private final BoundedCache<Key, Entry> entries = new BoundedCache<>(CAPACITY);

  private record Entry(long from, long until, List<Check> checks) {}

  /** Holds the chain's hash and not the chain, which may be large. */
  private static final class Key {
    private final byte[] digest;
    private final String host;
    private final int hash;

    Key(CertChain chain, String host) {
      this.digest = chain.digest();
      this.host = host;
      this.hash = 31 * chain.hashCode() + host.hashCode();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key && host.equals(key.host) && Arrays.equals(digest, key.digest);
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  @Nullable List<Check> get(CertChain chain, String host, Instant now) {
    Entry entry = entries.get(new Key(chain, host));
    long second = now.getEpochSecond();
    return entry != null && entry.from() <= second && second < entry.until()
        ? entry.checks()
        : null;
  }

  void put(CertChain chain, String host, ValidationTime moment, List<Check> checks) {
    if (host.length() > LONGEST_HOST) {
      return;
    }

    entries.put(new Key(chain, host), new Entry(moment.from(), moment.until(), checks));
  }
}
