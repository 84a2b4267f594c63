package dev.sxg.jetty.internal;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.OcspAnswer;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.ValidityData;
import dev.sxg.core.internal.http.Tokens;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/**
 * The HTTP response around an exchange, a chain or validity data. Its headers are built afresh, and
 * hold no validator: a 304 would keep an expired exchange alive in a cache.
 */
public final class OuterResponse {
  public static final HttpField NOSNIFF =
      new PreEncodedHttpField("X-Content-Type-Options", "nosniff");
  private static final HttpField EXCHANGE_TYPE =
      new PreEncodedHttpField(HttpHeader.CONTENT_TYPE, ExchangeHead.MEDIA_TYPE);
  private static final HttpField VARY_ACCEPT = new PreEncodedHttpField(HttpHeader.VARY, "Accept");

  /** Large caches take nothing that is fresh for less. */
  private static final long WORTH_CACHING_SECONDS = 120;

  /** A withdrawal reaches holders this late at most. */
  private static final long VALIDITY_SECONDS = 60;

  private OuterResponse() {}

  /**
   * Sets the headers of an exchange. Caches may keep it for a quarter of the signature's remaining
   * life, or for two minutes if that is more and the signature lasts.
   *
   * @param freshUntil when the publisher wants to be asked again, or {@link Instant#MAX}
   */
  public static void exchange(
      HttpFields.Mutable headers, Instant now, Instant expires, Instant freshUntil) {
    long life = secondsUntil(expires, now);
    long share = Math.max(life / 4, Math.min(life, WORTH_CACHING_SECONDS));
    headers.put(EXCHANGE_TYPE).put(NOSNIFF);
    cacheFor(headers, Math.min(share, secondsUntil(freshUntil, now)));
  }

  /** Sets the headers of a chain, which caches may keep until a new OCSP answer is due. */
  public static void chain(HttpFields.Mutable headers, CertChain chain, Instant now) {
    headers.put(HttpHeader.CONTENT_TYPE, CertChain.MEDIA_TYPE).put(NOSNIFF);
    cacheFor(headers, secondsUntil(chain.ocsp().map(OcspAnswer::midpoint).orElse(now), now));
  }

  /** Sets the headers of validity data. */
  public static void validity(HttpFields.Mutable headers) {
    headers.put(HttpHeader.CONTENT_TYPE, ValidityData.MEDIA_TYPE).put(NOSNIFF);
    cacheFor(headers, VALIDITY_SECONDS);
  }

  /** Adds Accept to Vary unless it is covered. Both forms of a negotiated URL need it. */
  public static void varyOnAccept(HttpFields.Mutable headers) {
    if (!headers.contains(HttpHeader.VARY)) {
      headers.add(VARY_ACCEPT);
      return;
    }
    String vary = String.join(", ", headers.getValuesList(HttpHeader.VARY));
    List<String> names = Tokens.split(vary);
    if (!names.contains("accept") && !names.contains("*")) {
      // One line, as some caches read only the last.
      headers.put(HttpHeader.VARY, names.isEmpty() ? "Accept" : vary + ", Accept");
    }
  }

  /** Ends a response with this body and its length; for HEAD, with the length alone. */
  public static void send(Request request, Response response, byte[] body, Callback callback) {
    response.getHeaders().put(HttpHeader.CONTENT_LENGTH, body.length);
    boolean head = HttpMethod.HEAD.is(request.getMethod());
    response.write(true, ByteBuffer.wrap(body, 0, head ? 0 : body.length), callback);
  }

  private static void cacheFor(HttpFields.Mutable headers, long seconds) {
    headers.put(HttpHeader.CACHE_CONTROL, "public, max-age=" + seconds);
  }

  private static long secondsUntil(Instant end, Instant now) {
    long seconds = end.getEpochSecond() - now.getEpochSecond();
    return Math.max(0, end.getNano() < now.getNano() ? seconds - 1 : seconds);
  }
}
