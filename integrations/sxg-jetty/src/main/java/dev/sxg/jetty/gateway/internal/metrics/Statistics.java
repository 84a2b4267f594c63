package dev.sxg.jetty.gateway.internal.metrics;

import dev.sxg.core.internal.url.WebUrl;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;

/** Counts what the gateway does. A registry reads the counts only when it is scraped. */
public final class Statistics {
  private static final int LONGEST_PATH = 200;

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
    String path = url.path();
    latest.put(
        reason,
        new Instance(
            path.length() > LONGEST_PATH ? path.substring(0, LONGEST_PATH) + "..." : path, now));
  }

  public long count(UnsignedReason reason) {
    return counter(reason).sum();
  }

  public Map<UnsignedReason, Instance> latest() {
    Map<UnsignedReason, Instance> sorted = new EnumMap<>(UnsignedReason.class);
    sorted.putAll(latest);
    return sorted;
  }

  List<Meter> register(MeterRegistry registry, Tags tags) {
    List<FunctionCounter.Builder<LongAdder>> counters = new ArrayList<>();
    Map.of("passed", passed, "hit", hits, "signed", misses)
        .forEach(
            (outcome, count) ->
                counters.add(
                    counter("responses", count, "Responses that went as intended")
                        .tag("outcome", outcome)));
    unsigned.forEach(
        (reason, count) ->
            counters.add(
                counter("unsigned", count, "Requests for an exchange that got the plain response")
                    .tag("reason", reason.label())));
    counters.add(
        counter("backend.failures", backendFailures, "Backend requests with no whole answer"));
    List<Meter> meters = new ArrayList<>();
    counters.forEach(counter -> meters.add(counter.tags(tags).register(registry)));
    meters.add(
        FunctionTimer.builder(
                "sxg.gateway.signing",
                this,
                own -> own.signatures.sum(),
                own -> own.signingNanos.doubleValue(),
                TimeUnit.NANOSECONDS)
            .description("Hashing and signing")
            .tags(tags)
            .register(registry));
    return meters;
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
