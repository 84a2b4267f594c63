package dev.sxg.jetty.gateway;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.sxg.cert.CertChain;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.ValidityData;
import dev.sxg.core.internal.format.WellKnown;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.gateway.Outcome.Signed;
import dev.sxg.jetty.internal.OuterResponse;
import dev.sxg.jetty.internal.Replies;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Serves the URLs that signatures name: chains and validity data. */
final class Publications {
  private static final String CHAINS = "/" + WellKnown.CHAINS;
  private static final String VALIDITY = "/" + WellKnown.VALIDITY;

  /** An older signature is not offered as fresh; the backend is asked again. */
  private static final Duration FRESH = Duration.ofMinutes(1);

  private final Settings settings;
  private final Exchanges exchanges;
  private final ExchangeCache cache;
  private final Withdrawals withdrawals;

  Publications(
      Settings settings, Exchanges exchanges, ExchangeCache cache, Withdrawals withdrawals) {
    this.settings = settings;
    this.exchanges = exchanges;
    this.cache = cache;
    this.withdrawals = withdrawals;
  }

  static boolean owns(String path) {
    return path.startsWith(CHAINS) || path.startsWith(VALIDITY);
  }

  void serve(String path, Request request, Response response, Callback callback)
      throws InterruptedException {
    if (Replies.refusesMethod(request, response, callback)) {
      return;
    } else if (path.startsWith(CHAINS)) {
      serveChain(path.substring(CHAINS.length()), request, response, callback);
      return;
    }
    Futures.finish(
        validity(path.substring(VALIDITY.length())),
        callback,
        data -> {
          OuterResponse.validity(response.getHeaders());
          OuterResponse.send(request, response, data.encoded(), callback);
        });
  }

  private void serveChain(String file, Request request, Response response, Callback callback)
      throws InterruptedException {
    int suffix = file.length() - WellKnown.CHAIN_SUFFIX.length();
    CertChain chain =
        file.endsWith(WellKnown.CHAIN_SUFFIX)
            ? settings.keeper().chain(file.substring(0, suffix)).orElse(null)
            : null;
    if (chain == null) {
      Replies.error(request, response, callback, HttpStatus.NOT_FOUND_404);
    } else if (chain.ocsp().isEmpty()) {
      Replies.error(request, response, callback, HttpStatus.SERVICE_UNAVAILABLE_503);
    } else {
      OuterResponse.chain(response.getHeaders(), chain, settings.clock().instant());
      OuterResponse.send(request, response, chain.encoded(), callback);
    }
  }

  /** An update with no signatures means withdrawal, so a newer version is not even mentioned. */
  private CompletableFuture<ValidityData> validity(String version) {
    if (withdrawals.contains(version)) {
      return completedFuture(ValidityData.withdrawn());
    }
    WebUrl url = cache.urlOf(version);
    if (url == null) {
      return completedFuture(ValidityData.noNews());
    }
    Outcome known = exchanges.known(url);
    boolean stale =
        known instanceof Signed signed
            && signed.signedAt().plus(FRESH).isBefore(settings.clock().instant());
    return (known == null || stale ? exchanges.remake(url) : completedFuture(known))
        .thenApply(
            outcome ->
                outcome instanceof Signed signed && signed.version().equals(version)
                    ? signatures(signed)
                    : ValidityData.noNews());
  }

  private static ValidityData signatures(Signed signed) {
    try {
      return ValidityData.of(
          ExchangeHead.read(new ByteArrayInputStream(signed.bytes())).signatures());
    } catch (IOException e) {
      throw new UncheckedIOException("it was read when it was signed", e);
    }
  }
}
