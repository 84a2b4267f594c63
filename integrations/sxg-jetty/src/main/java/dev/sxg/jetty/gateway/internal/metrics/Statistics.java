package dev.sxg.jetty.gateway.internal.metrics;

import dev.sxg.core.internal.url.WebUrl;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;

/** Counts what the gateway does. A registry reads the counts only when it is scraped. */
public final class Statistics {
  public final LongAdder passed = new LongAdder();
  public final LongAdder hits = new LongAdder();
  public final LongAdder misses = new LongAdder();
  public final LongAdder backendFailures = new LongAdder();
  private final LongAdder signatures = new LongAdder();
  private final LongAdder signingNanos = new LongAdder();
  private final Map<UnsignedReason, LongAdder> unsigned = new EnumMap<>(UnsignedReason.class);
  private final Map<UnsignedReason, Instance> latest = new ConcurrentHashMap<>();

  /** One response that went unsigned. The query is left out, as it may be someone's secret. */
  public record Instance(String path, Instant at) {}

  public Statistics() {
    for (UnsignedReason reason : UnsignedReason.values()) {
      unsigned.put(reason, new LongAdder());
    }
  }

  public void signed(long nanos) {
    signatures.increment();
    signingNanos.add(nanos);
  }

  public void unsigned(UnsignedReason reason, WebUrl url, Instant now) {
    counter(reason).increment();
    latest.put(reason, new Instance(url.path(), now));
  }

  public long count(UnsignedReason reason) {
    return counter(reason).sum();
  }

  public Map<UnsignedReason, Instance> latest() {
    Map<UnsignedReason, Instance> sorted = new EnumMap<>(UnsignedReason.class);
    sorted.putAll(latest);
    return sorted;
  }

  public void bindTo(MeterRegistry registry) {
    Map.of("passed", passed, "hit", hits, "signed", misses)
        .forEach(
            (outcome, count) ->
                counter("responses", count, "Responses that went as intended")
                    .tag("outcome", outcome)
                    .register(registry));
    unsigned.forEach(
        (reason, count) ->
            counter("unsigned", count, "Requests for an exchange that got the plain response")
                .tag("reason", reason.label())
                .register(registry));
    counter("backend.failures", backendFailures, "Backend requests with no whole answer")
        .register(registry);
    FunctionTimer.builder(
            "sxg.gateway.signing",
            this,
            own -> own.signatures.sum(),
            own -> own.signingNanos.doubleValue(),
            TimeUnit.NANOSECONDS)
        .description("Hashing and signing")
        .register(registry);
  }

  private LongAdder counter(UnsignedReason reason) {
    return Objects.requireNonNull(unsigned.get(reason));
  }

  private static FunctionCounter.Builder<LongAdder> counter(
      String name, LongAdder count, String description) {
    return FunctionCounter.builder("sxg.gateway." + name, count, LongAdder::doubleValue)
        .description(description);
  }
}
