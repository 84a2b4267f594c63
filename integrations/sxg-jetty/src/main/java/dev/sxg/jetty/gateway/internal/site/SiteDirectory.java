package dev.sxg.jetty.gateway.internal.site;

import dev.sxg.cert.internal.support.Chore;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.jetty.gateway.internal.admin.GatewayHealth;
import dev.sxg.jetty.gateway.internal.admin.SitesHealth;
import dev.sxg.jetty.gateway.internal.metrics.GatewayMeters;
import dev.sxg.jetty.gateway.internal.metrics.GatewayMeters.Reading;
import dev.sxg.jetty.gateway.internal.signing.GatewayMemory;
import dev.sxg.jetty.internal.Replies;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.component.AbstractLifeCycle;
import org.jspecify.annotations.Nullable;

/** A gateway's sites by host. It follows their source, and requests never wait for it. */
public final class SiteDirectory extends AbstractLifeCycle {
  private static final Duration UPKEEP = Duration.ofSeconds(1);

  /** The site tag of the meters of what all sites share. */
  private static final String ALL_SITES = "*";

  public final SitesHealth health;
  private final SiteSource source;
  private final Function<SitePlan, GatewaySite> maker;
  private final GatewayMemory memory;
  private final GatewayMeters meters = new GatewayMeters();
  private final Map<String, Chore> supervision = new HashMap<>();

  /** Replaced sites, with how many requests each had under way at the last look. */
  private final Map<Running, Integer> retired = new HashMap<>();

  private final @Nullable Running only;
  private volatile Map<String, Running> byHost = Map.of();
  private @Nullable Chore following;

  private record Running(SitePlan plan, GatewaySite site, AtomicInteger requests) {}

  /** Unless {@code chooseByHost} is set, the source's one site answers every request. */
  public SiteDirectory(
      SiteSource source,
      boolean chooseByHost,
      GatewayMemory memory,
      Function<SitePlan, GatewaySite> maker) {
    this.source = source;
    this.memory = memory;
    this.maker = maker;
    takePlans();
    only = chooseByHost ? null : byHost.values().iterator().next();
    health = new SitesHealth(this::healthByHost, source::failure, chooseByHost);
    meters.add(only == null ? ALL_SITES : tag(only.plan()), memoryReadings());
    if (chooseByHost) {
      meters.add(
          ALL_SITES,
          List.of(
              new Reading(
                  "config.stale",
                  "1 while the file is not in force",
                  () -> source.failure().isPresent() ? 1 : 0)));
    }
  }

  /** Returns a host without what makes no difference to it: letter case, and a last dot. */
  public static String normalize(String host) {
    return Tokens.lowerCase(host.endsWith(".") ? host.substring(0, host.length() - 1) : host);
  }

  public void handle(Request request, Response response, Callback callback) {
    if (only != null) {
      only.site().handle(request, response, callback);
      return;
    }
    Running chosen =
        byHost.get(normalize(Objects.requireNonNullElse(request.getHttpURI().getHost(), "")));
    if (chosen == null) {
      Replies.error(request, response, callback, HttpStatus.MISDIRECTED_REQUEST_421);
      return;
    }
    chosen.requests().incrementAndGet();
    Request.addCompletionListener(request, failure -> chosen.requests().decrementAndGet());
    chosen.site().handle(request, response, callback);
  }

  /** Binds to a registry that other gateways may share. */
  public void bindTo(MeterRegistry registry) {
    meters.bindTo(registry, true);
  }

  /** Binds to this gateway's own registry, where a lone site needs no tag. */
  public void bindToOwn(MeterRegistry registry) {
    meters.bindTo(registry, only == null);
  }

  @Override
  protected synchronized void doStart() {
    following = Chore.every(UPKEEP, this::follow);
    byHost.forEach(this::supervise);
  }

  @Override
  protected synchronized void doStop() {
    if (following != null) {
      following.close();
      following = null;
    }
    supervision.values().forEach(Chore::close);
    supervision.clear();
    source.stop();
  }

  private void follow() throws InterruptedException {
    if (source.refresh()) {
      takePlans();
    }
    forgetRetired();
  }

  private synchronized void takePlans() {
    Map<String, Running> before = byHost;
    Map<String, Running> after = new LinkedHashMap<>();
    for (SitePlan plan : source.plans()) {
      Running old = before.get(plan.host());
      after.put(
          plan.host(),
          old != null && old.plan().equals(plan)
              ? old
              : new Running(plan, maker.apply(plan), new AtomicInteger()));
    }
    byHost = after;
    before.forEach(
        (host, old) -> {
          if (!old.equals(after.get(host))) {
            retire(host, old);
          }
        });
    after.forEach(
        (host, next) -> {
          if (!next.equals(before.get(host))) {
            meters.add(tag(next.plan()), next.site().statistics);
            meters.add(tag(next.plan()), next.site().health.readings());
            supervise(host, next);
          }
        });
  }

  private void supervise(String host, Running running) {
    if (following != null) {
      supervision.put(host, Chore.every(UPKEEP, running.site()::supervise));
    }
  }

  private void retire(String host, Running old) {
    retired.put(old, -1);
    meters.remove(tag(old.plan()));
    Chore chore = supervision.remove(host);
    if (chore != null) {
      chore.close();
    }
  }

  /** A request that began under the old settings may yet store an exchange. */
  private synchronized void forgetRetired() {
    retired.replaceAll(
        (old, earlier) -> {
          int requests = old.requests().get();
          if (requests != earlier) {
            memory.forget(old.plan().settings().origin());
          }
          old.site().supervise();
          return requests;
        });
    retired.values().removeIf(requests -> requests == 0);
  }

  private List<Reading> memoryReadings() {
    return List.of(
        new Reading("cache.bytes", "Size of the cached exchanges", memory.cache::bytes),
        new Reading(
            "buffered.bytes", "Size of the bodies that wait to be signed", memory.bodies::used));
  }

  private Map<String, GatewayHealth> healthByHost() {
    Map<String, GatewayHealth> all = new LinkedHashMap<>();
    byHost.forEach((host, running) -> all.put(host, running.site().health));
    return all;
  }

  private static String tag(SitePlan plan) {
    return plan.settings().origin().origin().substring("https://".length());
  }
}
