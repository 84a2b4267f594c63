package dev.sxg.jetty.gateway.internal.admin;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sxg.cert.CertificateKeeper.Current;
import dev.sxg.jetty.gateway.internal.config.GatewaySettings;
import dev.sxg.jetty.gateway.internal.metrics.GatewayMeters.Reading;
import dev.sxg.jetty.gateway.internal.metrics.Statistics;
import dev.sxg.jetty.gateway.internal.signing.KeyWorkers;
import dev.sxg.jetty.gateway.internal.signing.WithdrawnVersions;
import dev.sxg.jetty.internal.AdminHandler;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Whether a site is signed, and what an operator should know. */
public final class GatewayHealth {
  private static final Reason OVER_LIMIT =
      Reason.of("gateway.over-limit", "6.1", "Responses are within the gateway's limits");
  private static final Duration LATELY = Duration.ofMinutes(5);

  private final GatewaySettings settings;
  private final KeyWorkers workers;
  private final WithdrawnVersions withdrawals;
  private final Statistics statistics;

  public GatewayHealth(
      GatewaySettings settings,
      KeyWorkers workers,
      WithdrawnVersions withdrawals,
      Statistics statistics) {
    this.settings = settings;
    this.workers = workers;
    this.withdrawals = withdrawals;
    this.statistics = statistics;
  }

  public boolean isSigning() {
    return settings.keeper().current().isPresent() && workers.failure() == null;
  }

  public List<Check> problems() {
    List<Check> problems = new ArrayList<>(settings.keeper().problems());
    Optional.ofNullable(workers.failure()).ifPresent(problems::add);
    Optional.ofNullable(withdrawals.failure()).ifPresent(problems::add);
    Instant since = settings.clock().instant().minus(LATELY);
    statistics
        .latest()
        .forEach(
            (reason, last) -> {
              if (reason.isLimit && last.at().isAfter(since)) {
                problems.add(
                    Check.failed(
                            OVER_LIMIT,
                            "a response was served unsigned: " + reason.explanation,
                            "raise the limit or the heap, or do not opt the path in")
                        .with("path", last.path()));
              }
            });
    return List.copyOf(problems);
  }

  public List<Reading> readings() {
    return List.of(
        new Reading("healthy", "1 while exchanges can be made", () -> isSigning() ? 1 : 0),
        new Reading("problems", "Entries in the health report", () -> problems().size()),
        new Reading("ocsp.remaining.seconds", "Time left without a new answer", this::secondsLeft));
  }

  private long secondsLeft() {
    return settings
        .keeper()
        .current()
        .map(current -> Duration.between(settings.clock().instant(), current.until()).toSeconds())
        .orElse(0L);
  }

  void write(JsonGenerator json, boolean signing) throws IOException {
    json.writeStartObject();
    writeStatus(json, signing, problems());
    Current current = settings.keeper().current().orElse(null);
    if (current != null) {
      json.writeStringField("certificate", current.chain().name());
      json.writeStringField("signsUntil", current.until().toString());
    }
    writeUnsigned(json);
    json.writeEndObject();
  }

  static void writeStatus(JsonGenerator json, boolean signing, List<Check> problems)
      throws IOException {
    json.writeStringField("status", !signing ? "unsigned" : problems.isEmpty() ? "ok" : "degraded");
    json.writeBooleanField("signing", signing);
    AdminHandler.writeProblems(json, problems);
  }

  private void writeUnsigned(JsonGenerator json) throws IOException {
    json.writeObjectFieldStart("servedPlain");
    for (var last : statistics.latest().entrySet()) {
      json.writeObjectFieldStart(last.getKey().label());
      json.writeStringField("why", last.getKey().explanation);
      json.writeNumberField("count", statistics.count(last.getKey()));
      json.writeStringField("lastPath", last.getValue().path());
      json.writeStringField("lastAt", last.getValue().at().toString());
      json.writeEndObject();
    }
    json.writeEndObject();
  }
}
