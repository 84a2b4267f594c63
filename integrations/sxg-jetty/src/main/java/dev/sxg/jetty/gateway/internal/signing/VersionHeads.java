package dev.sxg.jetty.gateway.internal.signing;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.gateway.internal.signing.SigningResult.Signed;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The last head of each version lately signed, for its validity URL. Bounded by bytes. */
public final class VersionHeads {

  private final Cache<Key, Last> heads;

  private record Key(String origin, String version) {}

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

  VersionHeads(long bytes) {
    heads =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(bytes)
            .weigher(
                (Key key, Last last) ->
                    Weights.ENTRY
                        + Weights.ofAscii(key.origin())
                        + Weights.ofAscii(key.version())
                        + Weights.of(last.bytes()))
            .build();
  }

  public void put(Signed signed) {
    heads.put(new Key(signed.url().origin(), signed.version()), Last.of(signed));
  }

  public @Nullable Last last(WebUrl origin, String version) {
    return heads.getIfPresent(new Key(origin.origin(), version));
  }
}
