package dev.sxg.core;

import java.net.http.HttpResponse.BodyHandler;

/**
 * Lets the JDK's {@code HttpClient} receive exchanges. This class alone needs the module {@code
 * java.net.http}.
 */
public final class ExchangeBodyHandler {
  private ExchangeBodyHandler() {}

  /**
   * Returns a handler that verifies a response as an exchange, outer headers included, without
   * blocking. The inner handler is given the signed status and headers, and only proven bytes. A
   * refusal ends the download, and fails the body with an {@link dev.sxg.report.SxgException}.
   */
  public static <T> BodyHandler<T> of(AsyncVerifier verifier, Expect expect, BodyHandler<T> inner) {
    return outer -> new VerifyingSubscriber<>(verifier, expect, outer, inner);
  }
}
