package dev.sxg.cert;

import dev.sxg.cert.CertificateKeeper.KeyLoader;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Opens a token again for a renewal whose key may reach it later than the certificate's file. */
final class TokenReloader implements KeyLoader {
  /** Opening costs a signature, and strangers can cause a look by asking for unknown chains. */
  private static final Duration PAUSE = Duration.ofSeconds(5);

  private final KeyLoader token;
  private final InstantSource clock;
  private Instant due = Instant.MIN;
  private @Nullable SigningKey key;
  private @Nullable IOException failure;

  TokenReloader(KeyLoader token, InstantSource clock) {
    this.token = token;
    this.clock = clock;
  }

  @Override
  public SigningKey load(CertChain chain) throws IOException {
    if (!clock.instant().isBefore(due)) {
      open(chain);
    }
    if (failure != null) {
      throw failure;
    }
    return Objects.requireNonNull(key);
  }

  private void open(CertChain chain) {
    due = clock.instant().plus(PAUSE);
    try {
      SigningKey earlier = key;
      key = token.load(chain);
      failure = null;
      // Its sessions would pile up. If it is still in use, it opens new ones.
      if (earlier instanceof Closeable sessions) {
        sessions.close();
      }
    } catch (IOException e) {
      failure = e;
      // A PIN that is tried again and again locks the token.
      if (e instanceof SxgException refusal && refusal.reason().equals(Reason.KEY_PASSPHRASE)) {
        due = Instant.MAX;
      }
    }
  }
}
