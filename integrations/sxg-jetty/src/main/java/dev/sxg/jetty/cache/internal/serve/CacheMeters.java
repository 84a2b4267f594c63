package dev.sxg.jetty.cache.internal.serve;

import dev.sxg.jetty.cache.internal.admit.Holdings;
import dev.sxg.report.Reason;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToLongFunction;

/** What a cache counts. Thread-safe. */
public final class CacheMeters {
  final LongAdder hits = new LongAdder();
  final LongAdder misses = new LongAdder();
  final LongAdder unlisted = new LongAdder();

  private final Holdings holdings;
  private final LongAdder refused = new LongAdder();
  private final Map<String, LongAdder> byReason = new HashMap<>();
  private final List<MeterRegistry> registries = new ArrayList<>();

  public CacheMeters(Holdings holdings) {
    this.holdings = holdings;
  }

  public synchronized void bindTo(MeterRegistry registry) {
    registries.add(registry);
    Map.of("hit", hits, "miss", misses, "refused", refused, "unlisted", unlisted)
        .forEach(
            (outcome, count) ->
                FunctionCounter.builder("sxg.cache.requests", count, LongAdder::sum)
                    .description("Requests for an exchange or its /go/ page")
                    .tag("outcome", outcome)
                    .register(registry));
    byReason.forEach((code, count) -> registerReason(registry, code, count));
    count(registry, "fetches", "Exchanges asked of publishers", Holdings::fetches);
    count(registry, "evictions", "Entries removed to make room", held -> held.store.evictions());
    count(registry, "damaged", "Files removed because they were damaged", Holdings::damagedFiles);
    Gauge.builder("sxg.cache.entries", () -> holdings.store.slots().size())
        .description("Exchanges stored")
        .register(registry);
    Gauge.builder("sxg.cache.disk.bytes", holdings.store::bytes)
        .description("What the stored exchanges take on disk")
        .register(registry);
  }

  synchronized void refused(Reason reason) {
    refused.increment();
    byReason
        .computeIfAbsent(
            reason.code(),
            code -> {
              LongAdder count = new LongAdder();
              registries.forEach(registry -> registerReason(registry, code, count));
              return count;
            })
        .increment();
  }

  private void count(
      MeterRegistry registry, String name, String what, ToLongFunction<Holdings> value) {
    FunctionCounter.builder("sxg.cache." + name, holdings, value::applyAsLong)
        .description(what)
        .register(registry);
  }

  private static void registerReason(MeterRegistry registry, String code, LongAdder count) {
    FunctionCounter.builder("sxg.cache.refusals", count, LongAdder::sum)
        .description("Readers sent on to the publisher")
        .tag("reason", code)
        .register(registry);
  }
}
