package dev.sxg.jetty.gateway.internal.signing;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.sxg.core.ExchangeHead;
import dev.sxg.jetty.gateway.internal.signing.SigningResult.Signed;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The last head of each version lately signed, for its validity URL. Bounded by bytes. */
public final class VersionHeads {
  /** Roughly what an entry's small objects take. */
  private static final int OVERHEAD = 208;

  /** Validity data is served even where exchanges are not cached. */
  private static final long LEAST_BYTES = 1 << 20;

  private final Cache<String, Last> heads;

  /** The latest signing of a version. Its head is parsed only when someone asks for it. */
  @SuppressWarnings("ArrayRecordComponent") // It is never changed.
  public record Last(byte[] bytes, Instant signedAt) {
    public static Last of(Signed signed) {
      return new Last(Arrays.copyOf(signed.bytes(), signed.headLength()), signed.signedAt());
    }

    public ExchangeHead head() {
      try {
        return ExchangeHead.read(new ByteArrayInputStream(bytes));
      } catch (IOException e) {
        throw new UncheckedIOException("it was read when it was signed", e);
      }
    }
  }

  public VersionHeads(long bytes) {
    heads =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(Math.max(bytes, LEAST_BYTES))
            .weigher((String version, Last last) -> OVERHEAD + last.bytes().length)
            .build();
  }

  public void put(Signed signed) {
    heads.put(signed.version(), Last.of(signed));
  }

  public @Nullable Last last(String version) {
    return heads.getIfPresent(version);
  }
}
