package dev.sxg.site.internal.publisher;

import dev.sxg.cert.CertChain;
import dev.sxg.core.SignatureInfo;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** The chain that a run writes into each exchange, and which earlier copies may stay. */
public final class InlineChain {
  private final CarriedChains carried;
  private final CertChain fresh;
  private final AtomicReference<Instant> until;

  private InlineChain(CarriedChains carried, CertChain fresh) {
    this.carried = carried;
    this.fresh = fresh;
    this.until = new AtomicReference<>(CarriedChains.end(fresh));
  }

  /**
   * Asks the responder only if neither the chain nor the folder has an answer in its first half.
   */
  public static InlineChain forFolder(Path output, CertChain given, ChainStapler stapler)
      throws IOException {
    CarriedChains carried = new CarriedChains(given, stapler.publisher().clock().instant());
    carried.readFolder(output);
    return new InlineChain(carried, stapler.freshest(given, carried.newest().orElse(null)));
  }

  public CertChain chain() {
    return fresh;
  }

  /** Returns why an exchange needs the fresh chain, or null if it keeps its own. Thread-safe. */
  public @Nullable String whyStale(SignatureInfo own) {
    CertChain old = carried.of(own).orElse(null);
    if (old == null) {
      return "it carries no chain that holds";
    } else if (carried.givesWay(old, fresh)) {
      return "its OCSP answer is past half its life";
    }
    until.accumulateAndGet(CarriedChains.end(old), BinaryOperator.minBy(Comparator.naturalOrder()));
    return null;
  }

  /** Returns when the first answer lapses, of the fresh one and those that were kept. */
  public Instant until() {
    return Objects.requireNonNull(until.get());
  }
}
