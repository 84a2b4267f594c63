package dev.sxg.jetty.gateway.internal.backend;

import dev.sxg.cert.internal.support.MemoryBudget;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.gateway.internal.config.GatewaySettings;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.client.Request;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.util.thread.Scheduler;

/** Asks the backend for a URL as nobody in particular: no client has any part in the request. */
public final class AnonymousFetch {
  /** What a browser asks when it follows a link, less the exchange. */
  private static final String ACCEPT = "text/html,application/xhtml+xml,*/*;q=0.8";

  private final GatewaySettings settings;
  private final Backend backend;
  private final Supplier<HttpClient> client;
  private final MemoryBudget budget;
  private final HttpFields headers;

  public AnonymousFetch(
      GatewaySettings settings, Backend backend, Supplier<HttpClient> client, MemoryBudget budget) {
    this.settings = settings;
    this.backend = backend;
    this.client = client;
    this.budget = budget;
    HttpFields.Mutable fixed =
        HttpFields.build()
            .put(HttpHeader.HOST, settings.origin().origin().substring("https://".length()))
            .put(HttpHeader.ACCEPT, ACCEPT)
            .put(HttpHeader.ACCEPT_ENCODING, "identity");
    settings.backendHeaders().forEach(fixed::put);
    this.headers = fixed.add(backend.loopMark()).asImmutable();
  }

  public CompletableFuture<BackendResponse> get(WebUrl url) {
    CompletableFuture<BackendResponse> ready = new CompletableFuture<>();
    send(url, ready, true);
    return ready;
  }

  private void send(WebUrl url, CompletableFuture<BackendResponse> ready, boolean mayRetry) {
    Instant asked = settings.clock().instant();
    AtomicBoolean answered = new AtomicBoolean();
    Request request = backend.newRequest(client.get(), url.path(), url.query().orElse(null));
    // A head that trickles in is never idle, and others may be waiting for this answer.
    Scheduler.Task deadline =
        client.get().getScheduler().schedule(() -> giveUp(request, ready), settings.timeout());
    request
        .headers(fields -> fields.add(headers))
        .onResponseContentSource(
            (response, source) -> {
              answered.set(true);
              deadline.cancel();
              BackendResponse answer = null;
              try {
                answer = new BackendResponse(url, response, source, asked, settings, budget, ready);
                answer.read();
              } catch (RuntimeException e) {
                if (answer != null) {
                  answer.discard();
                }
                source.fail(e);
                ready.completeExceptionally(e);
              }
            })
        .send(
            result -> {
              deadline.cancel();
              Throwable failure = result.getFailure();
              if (failure == null) {
                return;
              } else if (!answered.get() && mayRetry && Backend.isDroppedConnection(failure)) {
                send(url, ready, false);
              } else {
                ready.completeExceptionally(failure);
              }
            });
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It tells only whether the request had ended.
  private static void giveUp(Request request, CompletableFuture<BackendResponse> ready) {
    TimeoutException late = new TimeoutException("the backend sent no whole head in time");
    ready.completeExceptionally(late);
    request.abort(late);
  }
}
