package dev.sxg.jetty.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.jetty.internal.OuterResponse;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** The gateway's own short answers. They quote nothing of the request, and are never cached. */
final class Replies {
  private Replies() {}

  static void error(Request request, Response response, Callback callback, int status) {
    String text = status + " " + HttpStatus.getMessage(status) + "\n";
    text(request, response, callback, status, "text/plain;charset=utf-8", text);
  }

  static void text(
      Request request, Response response, Callback callback, int status, String type, String text) {
    response.setStatus(status);
    response.getHeaders().put(HttpHeader.CONTENT_TYPE, type);
    response.getHeaders().put(HttpHeader.CACHE_CONTROL, "no-store");
    OuterResponse.send(request, response, text.getBytes(UTF_8), callback);
  }

  /** Answers 405 unless the method is GET or HEAD, and returns whether it did. */
  static boolean refusesMethod(Request request, Response response, Callback callback) {
    if (HttpMethod.GET.is(request.getMethod()) || HttpMethod.HEAD.is(request.getMethod())) {
      return false;
    }
    response.getHeaders().put(HttpHeader.ALLOW, "GET, HEAD");
    error(request, response, callback, HttpStatus.METHOD_NOT_ALLOWED_405);
    return true;
  }
}
