package dev.sxg.junit;

import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import dev.sxg.cert.CertChain;
import dev.sxg.core.ChainSource;
import dev.sxg.core.Delivery;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Expect;
import dev.sxg.core.Verifier;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Fetches an exchange and its chain from one server, and verifies them. */
record EndpointCheck(URI endpoint, String url) {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  /** Shared, as a client cannot be closed before Java 21. */
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  Report run(Verifier verifier) throws IOException {
    Expect expect = Expect.url(url);
    // The client's own timeout does not cover a body.
    return assertTimeoutPreemptively(
        PATIENCE, () -> verify(verifier, expect), "asking " + endpoint + " for an exchange");
  }

  private Report verify(Verifier verifier, Expect expect) throws IOException {
    HttpResponse<InputStream> response = get(endpoint, ExchangeHead.MEDIA_TYPE);
    try (InputStream body = response.body()) {
      if (response.statusCode() != 200) {
        Check failure =
            Check.failed(Reason.FETCH_FAILED, status(response), "ask where the exchange is served");
        return Report.of(null, List.of(failure.with("status", response.statusCode())));
      }
      return verifier
          .withChains(this::fromEndpoint)
          .verify(Delivery.served(response.headers().map(), body), expect);
    }
  }

  private ChainSource fromEndpoint(ChainSource otherwise) {
    return (certUrl, forceFetch) -> {
      WebUrl place = WebUrl.parse(certUrl).orElseThrow();
      boolean own =
          Stream.of(url, endpoint.toString())
              .flatMap(text -> WebUrl.parse(text).stream())
              .anyMatch(known -> known.origin().equals(place.origin()));
      return own ? chain(place) : otherwise.load(certUrl, forceFetch);
    };
  }

  private CertChain chain(WebUrl place) throws IOException {
    // Joined as text, as resolving a path that starts with two slashes would change the host.
    String target = place.path() + place.query().map(query -> "?" + query).orElse("");
    URI uri;
    try {
      uri = new URI(endpoint.getScheme() + "://" + endpoint.getRawAuthority() + target);
    } catch (URISyntaxException e) {
      throw new IOException("the JDK's client cannot ask for " + target, e);
    }
    HttpResponse<InputStream> response = get(uri, CertChain.MEDIA_TYPE);
    try (InputStream body = response.body()) {
      if (response.statusCode() != 200) {
        throw new IOException(status(response));
      }
      String type = response.headers().firstValue("content-type").orElse("");
      if (!type.split(";", -1)[0].strip().equalsIgnoreCase(CertChain.MEDIA_TYPE)) {
        throw new SxgException(
            Reason.CHAIN_CONTENT_TYPE,
            uri + " has the Content-Type '" + type + "'",
            "serve the chain as " + CertChain.MEDIA_TYPE);
      }
      return CertChain.parse(body.readNBytes(CertChain.MAX_BYTES + 1));
    }
  }

  private static String status(HttpResponse<?> response) {
    return response.uri() + " answered with status " + response.statusCode();
  }

  private static HttpResponse<InputStream> get(URI uri, String accept) throws IOException {
    try {
      return CLIENT.send(
          HttpRequest.newBuilder(uri).header("Accept", accept).build(),
          HttpResponse.BodyHandlers.ofInputStream());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while asking " + uri);
    } catch (IOException e) {
      // The client's own message is often empty.
      throw new IOException(uri + " did not answer (" + e + "); check that the server runs", e);
    }
  }
}
