package dev.sxg.jetty.gateway.internal.admin;

import dev.sxg.jetty.internal.Replies;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Health and metrics. It changes nothing, so it needs no login. */
public final class AdminHandler extends Handler.Abstract {
  private static final String PROMETHEUS = "text/plain;version=0.0.4;charset=utf-8";

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final SitesHealth health;

  public AdminHandler(SitesHealth health, MeterBinder meters) {
    this.health = health;
    meters.bindTo(registry);
    new JvmMemoryMetrics().bindTo(registry);
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) throws IOException {
    if (Replies.refusesMethod(request, response, callback)) {
      return true;
    }
    switch (Request.getPathInContext(request)) {
      case "/health", "/healthz" -> {
        boolean signing = health.isSigning();
        int status = signing ? HttpStatus.OK_200 : HttpStatus.SERVICE_UNAVAILABLE_503;
        Replies.text(
            request, response, callback, status, "application/json", health.toJson(signing));
      }
      case "/live" ->
          Replies.text(request, response, callback, HttpStatus.OK_200, "text/plain", "ok\n");
      case "/metrics" ->
          Replies.text(
              request, response, callback, HttpStatus.OK_200, PROMETHEUS, registry.scrape());
      default -> Replies.error(request, response, callback, HttpStatus.NOT_FOUND_404);
    }
    return true;
  }
}
