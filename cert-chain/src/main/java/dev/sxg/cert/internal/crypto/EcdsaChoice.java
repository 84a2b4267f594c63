package dev.sxg.cert.internal.crypto;

import java.security.GeneralSecurityException;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Chooses ECDSA by the size of the job. The first operations use the JDK's, which is ready at once.
 * The operation that shows the job to be larger loads the fastest there is, while other threads
 * carry on. From then on, choosing is one read of a field that never changes.
 */
final class EcdsaChoice {
  static final String PROPERTY = "sxg.ecdsa";
  static final int COLD_OPERATIONS = 24;
  static final EcdsaChoice PROCESS = new EcdsaChoice(System.getProperty(PROPERTY, ""));

  private final String setting;
  private final Ecdsa cold = new JdkEcdsa();
  private final AtomicInteger operations = new AtomicInteger();
  private volatile boolean eager;
  private volatile @Nullable Ecdsa settled;

  EcdsaChoice(String setting) {
    this.setting = setting.strip().toLowerCase(Locale.ROOT);
  }

  /** Settles on one library from the start. */
  EcdsaChoice(Ecdsa only) {
    this("");
    settled = only;
  }

  /**
   * Returns the library for one more operation.
   *
   * @throws IllegalStateException if the system property asks for what cannot be had
   */
  Ecdsa next() {
    Ecdsa chosen = settled;
    if (chosen != null) {
      return chosen;
    }
    if (setting.isEmpty() && !eager && operations.getAndIncrement() != COLD_OPERATIONS) {
      return cold;
    }
    return settle();
  }

  /** Has every operation wait for the fastest library, which the caller is about to load. */
  void skipCold() {
    eager = true;
  }

  /** Returns Conscrypt if it was asked for from the start, and loads. */
  @Nullable NativeEcdsa eagerNative() {
    return eager && next() instanceof NativeEcdsa loaded ? loaded : null;
  }

  /** Fails now, and not in the middle of a check, if the system property cannot be obeyed. */
  void requireUsable() {
    if (!setting.isEmpty() && settled == null) {
      settle();
    }
  }

  private synchronized Ecdsa settle() {
    Ecdsa chosen = settled;
    if (chosen == null) {
      chosen =
          switch (setting) {
            case "java" -> new BouncyEcdsa();
            case "", "native" -> loadNative();
            default -> throw new IllegalStateException(PROPERTY + " must be java or native");
          };
      settled = chosen;
    }
    return chosen;
  }

  private Ecdsa loadNative() {
    try {
      return new NativeEcdsa();
    } catch (GeneralSecurityException | LinkageError | RuntimeException e) {
      if (setting.isEmpty()) {
        return new BouncyEcdsa();
      }
      throw new IllegalStateException(
          PROPERTY + " is native, but Conscrypt does not load here: " + e, e);
    }
  }
}
