package dev.sxg.jetty.push;

import dev.sxg.core.Delivery;
import dev.sxg.core.Expect;
import dev.sxg.core.Verifier;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.Closeable;
import java.io.IOException;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.http.MetaData;
import org.eclipse.jetty.http2.ErrorCode;
import org.jspecify.annotations.Nullable;

/** <b>Experimental.</b> A push that was promised, and is not yet verified. Not thread-safe. */
public final class Push implements Closeable {
  /** Section 5.2.3, steps 1 and 2. */
  public static final Reason BAD_PROMISE =
      Reason.of("push.promise", "5.2.3", "The promise is a GET with no request header");

  private final String url;
  private final Incoming incoming;
  private final Verifier verifier;
  private final int untrusted;
  private final @Nullable Check objection;
  private boolean opened;

  /** A bad promise is refused at once, whether or not anyone opens it. */
  Push(MetaData.Request promise, Incoming incoming, Verifier verifier, int untrusted) {
    HttpURI uri = promise.getHttpURI();
    this.url = uri.getScheme() + "://" + uri.getAuthority() + uri.getPathQuery();
    this.incoming = incoming;
    this.verifier = verifier;
    this.untrusted = untrusted;
    this.objection = objection(promise);
    if (objection != null) {
      incoming.reset(ErrorCode.PROTOCOL_ERROR.code);
    }
  }

  /** Returns the URL that the server claims. */
  public String url() {
    return url;
  }

  /**
   * Verifies the head, once. The payload is proven as it is read. The server is told of a refusal
   * of either with NO_TRUSTED_EXCHANGE_SIGNATURE.
   *
   * @throws SxgException with the report, unless the promise and the head are valid
   */
  public PushedExchange open() throws IOException {
    if (opened) {
      throw new IllegalStateException("a push can be opened once");
    }
    opened = true;
    if (objection != null) {
      throw new SxgException(objection);
    }
    try {
      Delivery delivery =
          Delivery.pushed(url, incoming.response().getStatus(), incoming.headers(), incoming);
      // The signature is checked against the promise's URL, so no other can be meant.
      return new PushedExchange(verifier.open(delivery, Expect.anyUrl()), incoming, untrusted);
    } catch (SxgException refusal) {
      incoming.reset(untrusted);
      throw refusal;
    } catch (IOException | RuntimeException e) {
      incoming.cancel();
      throw e;
    }
  }

  /** Cancels the push unless it was read to its end. */
  @Override
  public void close() {
    incoming.cancel();
  }

  private static @Nullable Check objection(MetaData.Request promise) {
    if (promise.getHttpFields().size() > 0) {
      String name = promise.getHttpFields().getField(0).getLowerCaseName();
      return Check.failed(
          BAD_PROMISE, "the promise has the request header " + name, "promise the URL alone");
    } else if (!"GET".equals(promise.getMethod())) {
      return Check.failed(
          BAD_PROMISE, "the promise's method is " + promise.getMethod(), "promise a GET");
    }
    return null;
  }
}
