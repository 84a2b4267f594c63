package dev.sxg.jetty.gateway.internal.backend;

import org.eclipse.jetty.client.HttpResponseException;
import org.eclipse.jetty.client.Response;
import org.eclipse.jetty.http.HttpField;

/** Counts the header lines of one response, and fails it if they are too many. */
final class HeadLimit implements Response.HeaderListener {
  private static final int LARGE = 16 * 1024;

  /** Roughly what the objects of one line take. */
  private static final int LINE_OVERHEAD = 160;

  private int lines;
  private int bytes;

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The request's listener hears of the failure.
  public boolean onHeader(Response response, HttpField field) {
    bytes += field.getName().length() + (field.getValue() == null ? 0 : field.getValue().length());
    if (++lines == Backend.MAX_RESPONSE_HEADER_LINES + 1) {
      response.abort(new HttpResponseException("the response has too many headers", response));
    }
    return lines <= Backend.MAX_RESPONSE_HEADER_LINES;
  }

  boolean isLarge() {
    return bytes > LARGE;
  }

  int bytes() {
    return bytes;
  }

  int overhead() {
    return lines * LINE_OVERHEAD;
  }
}
