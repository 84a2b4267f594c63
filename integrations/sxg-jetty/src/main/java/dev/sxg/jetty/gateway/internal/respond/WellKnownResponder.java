package dev.sxg.jetty.gateway.internal.respond;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.sxg.cert.CertChain;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Serving;
import dev.sxg.core.ValidityData;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.gateway.internal.config.GatewaySettings;
import dev.sxg.jetty.gateway.internal.signing.ExchangeSupply;
import dev.sxg.jetty.gateway.internal.signing.SigningResult;
import dev.sxg.jetty.gateway.internal.signing.SigningResult.Signed;
import dev.sxg.jetty.gateway.internal.signing.VersionHeads;
import dev.sxg.jetty.gateway.internal.signing.WithdrawnVersions;
import dev.sxg.jetty.internal.Futures;
import dev.sxg.jetty.internal.OuterResponse;
import dev.sxg.jetty.internal.Replies;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Serves the URLs that signatures name: chains and validity data. */
public final class WellKnownResponder {
  private static final String CHAIN_SUFFIX = ".cbor";
  private static final String CHAINS = "/" + Serving.CHAINS_PATH;
  private static final String VALIDITY = "/" + Serving.VALIDITY_PATH;

  /** An older signature is not offered as fresh; the backend is asked again. */
  private static final Duration FRESH = Duration.ofMinutes(1);

  private final GatewaySettings settings;
  private final ExchangeSupply exchanges;
  private final VersionHeads versions;
  private final WithdrawnVersions withdrawals;

  public WellKnownResponder(
      GatewaySettings settings,
      ExchangeSupply exchanges,
      VersionHeads versions,
      WithdrawnVersions withdrawals) {
    this.settings = settings;
    this.exchanges = exchanges;
    this.versions = versions;
    this.withdrawals = withdrawals;
  }

  public static boolean owns(String path) {
    return path.startsWith(CHAINS) || path.startsWith(VALIDITY);
  }

  public void serve(String path, Request request, Response response, Callback callback)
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
          OuterResponse.put(response, Serving.validityHeaders());
          OuterResponse.send(request, response, data.encoded(), callback);
        });
  }

  private void serveChain(String file, Request request, Response response, Callback callback)
      throws InterruptedException {
    int suffix = file.length() - CHAIN_SUFFIX.length();
    CertChain chain =
        file.endsWith(CHAIN_SUFFIX)
            ? settings.keeper().chain(file.substring(0, suffix)).orElse(null)
            : null;
    if (chain == null) {
      Replies.error(request, response, callback, HttpStatus.NOT_FOUND_404);
    } else if (chain.ocsp().isEmpty()) {
      Replies.error(request, response, callback, HttpStatus.SERVICE_UNAVAILABLE_503);
    } else {
      OuterResponse.put(response, Serving.chainHeaders(chain, settings.clock().instant()));
      OuterResponse.send(request, response, chain.encoded(), callback);
    }
  }

  private CompletableFuture<ValidityData> validity(String version) {
    if (withdrawals.contains(version)) {
      return completedFuture(ValidityData.withdrawn());
    }
    VersionHeads.Last last = versions.last(settings.origin(), version);
    if (last == null) {
      return completedFuture(ValidityData.noNews());
    }
    ExchangeHead head = last.head();
    // The site's paths may have changed since it was signed.
    WebUrl url = settings.paths().matchExactly(head.url()).orElse(null);
    if (url == null) {
      return completedFuture(ValidityData.noNews());
    }
    SigningResult known = exchanges.known(url);
    if (known == null && isFresh(last.signedAt())) {
      return completedFuture(ValidityData.of(head.signatures()));
    }
    boolean stale = known instanceof Signed signed && !isFresh(signed.signedAt());
    return (known == null || stale ? exchanges.remake(url) : completedFuture(known))
        .thenApply(
            outcome ->
                outcome instanceof Signed current ? news(head, current) : ValidityData.noNews());
  }

  private boolean isFresh(Instant signedAt) {
    return !signedAt.plus(FRESH).isBefore(settings.clock().instant());
  }

  /**
   * A replaced version keeps its last signature, as an update with none would withdraw it, and a
   * new one would keep stale content alive.
   */
  private static ValidityData news(ExchangeHead asked, Signed current) {
    return current.version().equals(asked.version())
        ? ValidityData.of(VersionHeads.Last.of(current).head().signatures())
        : ValidityData.of(asked.signatures()).withUpdate(current.bytes().length);
  }
}
