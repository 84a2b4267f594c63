package dev.sxg.servlet;

import dev.sxg.cert.internal.support.KeyFailures;
import dev.sxg.core.Exchange;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.LiveResponse;
import dev.sxg.core.LiveSigning;
import dev.sxg.core.Serving;
import dev.sxg.core.Signer;
import dev.sxg.core.internal.http.Freshness;
import dev.sxg.core.internal.http.HeaderFields;
import dev.sxg.report.SxgException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decides whether the answer to one request is signed, signs it, and remembers why not. */
final class SigningAttempt {
  private final FilterSettings settings;
  private final String url;
  private final WatchedRequest request;
  private final Instant asked;
  private @Nullable SxgException refusal;

  /** An exchange, with the headers of the response that carries it. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Signed(Map<String, String> outerHeaders, byte[] bytes) {}

  SigningAttempt(FilterSettings settings, String url, WatchedRequest request) {
    this.settings = settings;
    this.url = url;
    this.request = request;
    this.asked = settings.clock().instant();
  }

  /**
   * Returns whether the request and the certificate leave a chance, before the application runs.
   */
  boolean admitsRequest() {
    try {
      checkRequest();
      lease();
      return true;
    } catch (SxgException e) {
      refusal = e;
      return false;
    }
  }

  /** Judges a head, and the request again, as the application may have logged someone in. */
  LiveResponse check(int status, Map<String, List<String>> headers) throws SxgException {
    checkRequest();
    // What a request can say against signing has just been looked for.
    LiveResponse live = settings.rule().checkAnonymous(url, status, headers);
    SxgException.throwIfFailed(live.refusals());
    return live;
  }

  Signed sign(int status, Map<String, List<String>> headers, byte[] body) throws SxgException {
    Exchange exchange = check(status, headers).toExchange(body);
    SignerSource.Lease lease = lease();
    Duration lifetime = settings.lifetime();
    try {
      Signer signer = lifetime == null ? lease.signer() : lease.signer().withLifetime(lifetime);
      byte[] bytes = signer.sign(exchange);
      Instant expires = ExchangeHead.read(new ByteArrayInputStream(bytes)).expires();
      Instant fresh = Freshness.atEdgeUntil(HeaderFields.join(headers), asked);
      return new Signed(
          Serving.exchangeHeaders(
              settings.clock().instant(), expires, Collections.min(List.of(fresh, lease.until()))),
          bytes);
    } catch (SxgException e) {
      throw e;
    } catch (IOException e) {
      throw new SxgException(KeyFailures.of(e.getClass().getName()));
    } catch (RuntimeException e) {
      throw new SxgException(KeyFailures.of(e));
    }
  }

  /** Records why the response goes unsigned; null takes that back. */
  void refusal(@Nullable SxgException why) {
    refusal = why;
  }

  void reportRefusal() {
    if (refusal != null) {
      settings.onRefusal().accept(url, refusal);
    }
  }

  private SignerSource.Lease lease() throws SxgException {
    return settings.signers().lease(request.getServletContext().getContextPath());
  }

  private void checkRequest() throws SxgException {
    if (request.namesUser()) {
      throw new SxgException(
          LiveSigning.CREDENTIALS,
          "the request has a cookie, credentials, a session or a client certificate",
          "ask without them, and start no session on a public page");
    }
    if (request.readForeignHost()) {
      throw new SxgException(
          LiveSigning.VARIES,
          "the application read the request's host, which is not " + settings.origin().host(),
          "have the proxy in front pass on the public Host");
    }
  }
}
