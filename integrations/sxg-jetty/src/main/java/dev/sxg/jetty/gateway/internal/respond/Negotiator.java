package dev.sxg.jetty.gateway.internal.respond;

import dev.sxg.cert.CertificateKeeper.Current;
import dev.sxg.core.Serving;
import dev.sxg.core.internal.url.ExchangeAddress;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.gateway.internal.backend.BackendResponse;
import dev.sxg.jetty.gateway.internal.backend.Relay;
import dev.sxg.jetty.gateway.internal.config.GatewaySettings;
import dev.sxg.jetty.gateway.internal.metrics.Statistics;
import dev.sxg.jetty.gateway.internal.metrics.UnsignedReason;
import dev.sxg.jetty.gateway.internal.signing.ExchangeCache;
import dev.sxg.jetty.gateway.internal.signing.ExchangeSupply;
import dev.sxg.jetty.gateway.internal.signing.GatewayMemory;
import dev.sxg.jetty.gateway.internal.signing.HeavyWork;
import dev.sxg.jetty.gateway.internal.signing.SigningResult;
import dev.sxg.jetty.gateway.internal.signing.SigningResult.Refused;
import dev.sxg.jetty.gateway.internal.signing.SigningResult.Signed;
import dev.sxg.jetty.gateway.internal.signing.SlowReaderBudget;
import dev.sxg.jetty.internal.Futures;
import dev.sxg.jetty.internal.JettyHeaders;
import dev.sxg.jetty.internal.OuterResponse;
import dev.sxg.jetty.internal.Replies;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** Answers a request for an opted-in URL, with its exchange or with the plain response. */
public final class Negotiator {

  private static final HttpField VARY_FORM_AND_CODING =
      new PreEncodedHttpField(HttpHeader.VARY, "Accept, Accept-Encoding");

  private final GatewaySettings settings;
  private final Relay.Route relay;
  private final ExchangeSupply exchanges;
  private final ExchangeCache cache;
  private final HeavyWork heavy;
  private final Statistics statistics;
  private final SlowReaderBudget outbox;

  /** A request for a URL, which is negotiated unless it came to the exchange's own address. */
  private record Call(
      WebUrl url, boolean negotiated, Request request, Response response, Callback callback) {}

  public Negotiator(
      GatewaySettings settings,
      Relay.Route relay,
      ExchangeSupply exchanges,
      GatewayMemory memory,
      HeavyWork heavy,
      Statistics statistics) {
    this.settings = settings;
    this.relay = relay;
    this.exchanges = exchanges;
    this.cache = memory.cache;
    this.heavy = heavy;
    this.statistics = statistics;
    this.outbox = memory.outbox;
  }

  public void serve(WebUrl url, Request request, Response response, Callback callback) {
    boolean plainGet =
        HttpMethod.GET.asString().equals(request.getMethod()) && !Relay.hasBody(request);
    WebUrl addressed = plainGet ? ExchangeAddress.signedUrl(url) : null;
    Call call =
        new Call(
            addressed == null ? url : addressed, addressed == null, request, response, callback);
    if (!plainGet || (call.negotiated() && !JettyHeaders.wantExchange(request.getHeaders()))) {
      statistics.passed.increment();
      pass(call);
      return;
    }
    SigningResult known =
        request.getHeaders().contains(HttpHeader.AUTHORIZATION)
            ? new Refused(UnsignedReason.AUTHORIZATION)
            : exchanges.known(call.url());
    if (known instanceof Signed signed
        && JettyHeaders.acceptGzip(request.getHeaders())
        && !cache.isCompressed(signed)) {
      Futures.finish(
          CompletableFuture.runAsync(
              () -> reply(call, signed, null, true), heavy.on(signed.bytes().length)),
          callback,
          done -> {});
    } else if (known != null) {
      reply(call, known, null, true);
    } else {
      Futures.finish(
          exchanges.make(call.url()),
          callback,
          result -> reply(call, result.outcome(), result.answer(), false));
    }
  }

  private void reply(
      Call call, SigningResult outcome, @Nullable BackendResponse answer, boolean cached) {
    if (outcome instanceof Signed signed) {
      // The certificate may have lapsed or been revoked while this request waited.
      Current current = settings.keeper().current().orElse(null);
      if (current == null) {
        servePlain(call, UnsignedReason.CERTIFICATE, null);
        return;
      }
      byte[] body =
          JettyHeaders.acceptGzip(call.request().getHeaders())
              ? cache.compressed(signed)
              : signed.bytes();
      if (!outbox.tryAdd(body)) {
        servePlain(call, UnsignedReason.BUSY, null);
      } else {
        Request.addCompletionListener(call.request(), failure -> outbox.remove(body));
        (cached ? statistics.hits : statistics.misses).increment();
        serveSigned(call, signed, body, current);
      }
    } else if (outcome instanceof Refused refused) {
      servePlain(call, refused.reason(), answer);
    } else {
      Replies.error(
          call.request(), call.response(), call.callback(), HttpStatus.GATEWAY_TIMEOUT_504);
    }
  }

  private void serveSigned(Call call, Signed signed, byte[] body, Current current) {
    HttpFields.Mutable headers = call.response().getHeaders();
    Instant freshUntil =
        signed.freshUntil().isBefore(current.until()) ? signed.freshUntil() : current.until();
    OuterResponse.put(
        call.response(),
        Serving.exchangeHeaders(settings.clock().instant(), signed.expires(), freshUntil));
    headers.add(call.negotiated() ? VARY_FORM_AND_CODING : OuterResponse.VARY_CODING);
    if (body != signed.bytes()) {
      headers.put(OuterResponse.GZIP);
    }
    if (signed.outerLink() != null) {
      headers.put(HttpHeader.LINK, signed.outerLink());
    }
    OuterResponse.send(call.request(), call.response(), body, call.callback());
  }

  private void servePlain(Call call, UnsignedReason reason, @Nullable BackendResponse answer) {
    statistics.unsigned(reason, call.url(), settings.clock().instant());
    if (answer != null && answer.suits(call.request().getHeaders()) && isAsRequested(call)) {
      try {
        answer.passTo(call.response(), call.callback());
      } catch (RuntimeException e) {
        answer.discard();
        throw e;
      }
      return;
    } else if (answer != null) {
      answer.discard();
    }
    pass(call);
  }

  private void pass(Call call) {
    HttpMethod method = HttpMethod.fromString(call.request().getMethod());
    boolean changes = method == null || !method.isSafe();
    relay.pass(
        call.request(),
        call.response(),
        call.callback(),
        response -> {
          OuterResponse.varyOnAccept(response.getHeaders());
          // RFC 9111, section 4.4.
          if (changes && response.getStatus() < HttpStatus.BAD_REQUEST_400) {
            cache.remove(call.url());
          }
        });
  }

  private boolean isAsRequested(Call call) {
    String target = call.request().getHttpURI().getPathQuery();
    return call.url().toString().equals(settings.origin().origin() + target);
  }
}
