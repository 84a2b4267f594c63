package dev.sxg.jetty.gateway.internal.metrics;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** Keeps registries in step with a gateway's sites, as those come and go. Thread-safe. */
public final class GatewayMeters {
  private final Map<String, List<Group>> bySite = new LinkedHashMap<>();
  private final List<Binding> bindings = new ArrayList<>();

  /** A value that is read when a registry is scraped. */
  public record Reading(String name, String description, Supplier<Number> value) {
    Meter register(MeterRegistry registry, Tags tags) {
      return Gauge.builder("sxg.gateway." + name, value)
          .description(description)
          .tags(tags)
          .register(registry);
    }
  }

  private interface Group extends BiFunction<MeterRegistry, Tags, List<Meter>> {}

  private record Binding(MeterRegistry registry, boolean tagged, Map<String, List<Meter>> meters) {
    void register(String site, Group group) {
      meters
          .computeIfAbsent(site, unused -> new ArrayList<>())
          .addAll(group.apply(registry, tagged ? Tags.of("site", site) : Tags.empty()));
    }
  }

  public synchronized void bindTo(MeterRegistry registry, boolean tagged) {
    Binding binding = new Binding(registry, tagged, new HashMap<>());
    bindings.add(binding);
    bySite.forEach((site, groups) -> groups.forEach(group -> binding.register(site, group)));
  }

  public void add(String site, Statistics statistics) {
    addGroup(site, statistics::register);
  }

  public void add(String site, List<Reading> readings) {
    addGroup(
        site,
        (registry, tags) -> readings.stream().map(each -> each.register(registry, tags)).toList());
  }

  public synchronized void remove(String site) {
    bySite.remove(site);
    for (Binding binding : bindings) {
      binding.meters().getOrDefault(site, List.of()).forEach(binding.registry()::remove);
      binding.meters().remove(site);
    }
  }

  private synchronized void addGroup(String site, Group group) {
    bySite.computeIfAbsent(site, unused -> new ArrayList<>()).add(group);
    bindings.forEach(binding -> binding.register(site, group));
  }
}
