package dev.sxg.jetty.gateway.internal.site;

import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.gateway.internal.admin.GatewayHealth;
import dev.sxg.jetty.gateway.internal.backend.AnonymousFetch;
import dev.sxg.jetty.gateway.internal.backend.Backend;
import dev.sxg.jetty.gateway.internal.backend.Relay;
import dev.sxg.jetty.gateway.internal.config.GatewaySettings;
import dev.sxg.jetty.gateway.internal.metrics.Statistics;
import dev.sxg.jetty.gateway.internal.respond.ChallengeResponder;
import dev.sxg.jetty.gateway.internal.respond.Negotiator;
import dev.sxg.jetty.gateway.internal.respond.WellKnownResponder;
import dev.sxg.jetty.gateway.internal.signing.ExchangeSupply;
import dev.sxg.jetty.gateway.internal.signing.GatewayMemory;
import dev.sxg.jetty.gateway.internal.signing.HeavyWork;
import dev.sxg.jetty.gateway.internal.signing.KeyWorkers;
import dev.sxg.jetty.gateway.internal.signing.WithdrawnVersions;
import dev.sxg.jetty.internal.Replies;
import java.nio.file.Path;
import java.util.Objects;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** One origin and its backend. It has no thread and no memory of its own. */
public final class GatewaySite {
  public final GatewaySettings settings;
  public final Statistics statistics = new Statistics();
  public final GatewayHealth health;
  private final Backend backend;
  private final Relay.Route route;
  private final KeyWorkers workers;
  private final WithdrawnVersions withdrawals;
  private final Negotiator negotiator;
  private final WellKnownResponder publications;

  public GatewaySite(
      GatewaySettings settings, WithdrawnVersions withdrawals, Relay relay, GatewayMemory memory) {
    this.settings = settings;
    this.withdrawals = withdrawals;
    backend = new Backend(settings.backend(), settings.timeout());
    route = relay.to(backend, statistics);
    workers = new KeyWorkers(settings.keeper(), settings.timeout());
    AnonymousFetch fetch =
        new AnonymousFetch(settings, backend, relay::getHttpClient, memory.bodies);
    HeavyWork heavy = new HeavyWork(task -> relay.getServer().getThreadPool().execute(task));
    ExchangeSupply exchanges =
        new ExchangeSupply(settings, fetch, memory, workers, heavy, withdrawals, statistics);
    negotiator = new Negotiator(settings, route, exchanges, memory, heavy, statistics);
    publications = new WellKnownResponder(settings, exchanges, memory.versions, withdrawals);
    health = new GatewayHealth(settings, workers, withdrawals, statistics);
  }

  public void handle(Request request, Response response, Callback callback) {
    // While the client only waits, it is the backend's timeout that counts.
    request.addIdleTimeoutListener(timeout -> false);
    String path = Objects.requireNonNullElse(request.getHttpURI().getPath(), "");
    if (backend.isLoop(request.getHeaders())) {
      Replies.error(request, response, callback, HttpStatus.LOOP_DETECTED_508);
    } else if (HttpMethod.CONNECT.is(request.getMethod())) {
      Replies.error(request, response, callback, HttpStatus.NOT_IMPLEMENTED_501);
    } else if (WellKnownResponder.owns(path)) {
      // An unknown chain makes the keeper read its file.
      request.getContext().execute(() -> publish(path, request, response, callback));
    } else if (settings.webroot() != null && ChallengeResponder.owns(path)) {
      Path webroot = settings.webroot();
      request
          .getContext()
          .execute(
              () -> {
                if (!ChallengeResponder.serve(webroot, path, request, response, callback)) {
                  route.pass(request, response, callback, unchanged -> {});
                }
              });
    } else {
      String query = request.getHttpURI().getQuery();
      WebUrl url =
          settings.paths().matchForExchange(query == null ? path : path + "?" + query).orElse(null);
      if (url == null) {
        statistics.passed.increment();
        route.pass(request, response, callback, unchanged -> {});
      } else {
        negotiator.serve(url, request, response, callback);
      }
    }
  }

  /** To be called every second. */
  public void supervise() {
    workers.supervise();
    withdrawals.reload();
  }

  private void publish(String path, Request request, Response response, Callback callback) {
    try {
      publications.serve(path, request, response, callback);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      callback.failed(e);
    } catch (RuntimeException e) {
      callback.failed(e);
    }
  }
}
