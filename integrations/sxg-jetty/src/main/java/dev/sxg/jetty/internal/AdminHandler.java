package dev.sxg.jetty.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.sxg.report.Check;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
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
  private final Health health;

  /** Tells how a server is doing. */
  @FunctionalInterface
  public interface Health {
    /** Writes one JSON object, and returns whether the server should be given requests. */
    boolean write(JsonGenerator json) throws IOException;
  }

  public AdminHandler(Health health, MeterBinder meters) {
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
        StringWriter text = new StringWriter();
        int status;
        try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
          status = health.write(json) ? HttpStatus.OK_200 : HttpStatus.SERVICE_UNAVAILABLE_503;
        }
        Replies.text(request, response, callback, status, "application/json", text + "\n");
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

  /** Writes the field that every health document has. */
  public static void writeProblems(JsonGenerator json, List<Check> problems) throws IOException {
    json.writeArrayFieldStart("problems");
    for (Check problem : problems) {
      json.writeStartObject();
      if (problem.values().containsKey("site")) {
        json.writeStringField("site", problem.values().get("site"));
      }
      json.writeStringField("code", problem.reason().code());
      json.writeStringField("message", problem.message());
      json.writeStringField("cure", problem.cure());
      json.writeEndObject();
    }
    json.writeEndArray();
  }
}
