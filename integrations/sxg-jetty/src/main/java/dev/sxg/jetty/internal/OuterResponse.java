package dev.sxg.jetty.internal;

import dev.sxg.core.Serving;
import dev.sxg.core.internal.http.HeaderFields;
import java.nio.ByteBuffer;
import java.util.Map;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Writes the HTTP response around an exchange, a chain or validity data. */
public final class OuterResponse {
  public static final HttpField NOSNIFF =
      new PreEncodedHttpField("X-Content-Type-Options", "nosniff");

  public static final HttpField GZIP = new PreEncodedHttpField(HttpHeader.CONTENT_ENCODING, "gzip");
  public static final HttpField VARY_CODING =
      new PreEncodedHttpField(HttpHeader.VARY, "Accept-Encoding");

  private static final HttpField VARY_ACCEPT = new PreEncodedHttpField(HttpHeader.VARY, "Accept");

  private OuterResponse() {}

  /** Sets the headers that {@link Serving} gives. */
  public static void put(Response response, Map<String, String> headers) {
    headers.forEach(response.getHeaders()::put);
  }

  /** Adds Accept to Vary unless it is covered. Both forms of a negotiated URL need it. */
  public static void varyOnAccept(HttpFields.Mutable headers) {
    if (!headers.contains(HttpHeader.VARY)) {
      headers.add(VARY_ACCEPT);
      return;
    }
    String vary = String.join(", ", headers.getValuesList(HttpHeader.VARY));
    String wider = HeaderFields.varyWithAccept(vary);
    if (!wider.equals(vary)) {
      // One line, as some caches read only the last.
      headers.put(HttpHeader.VARY, wider);
    }
  }

  /** Ends a response with this body and its length; for HEAD, with the length alone. */
  public static void send(Request request, Response response, byte[] body, Callback callback) {
    response.getHeaders().put(HttpHeader.CONTENT_LENGTH, body.length);
    boolean head = HttpMethod.HEAD.is(request.getMethod());
    response.write(true, ByteBuffer.wrap(body, 0, head ? 0 : body.length), callback);
  }
}
