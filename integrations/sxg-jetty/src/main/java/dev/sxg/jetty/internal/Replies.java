package dev.sxg.jetty.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** A server's own short answers. They quote nothing of the request, and are never cached. */
public final class Replies {
  private Replies() {}

  public static void error(Request request, Response response, Callback callback, int status) {
    error(request, response, callback, status, status + " " + HttpStatus.getMessage(status));
  }

  public static void error(
      Request request, Response response, Callback callback, int status, String why) {
    text(request, response, callback, status, "text/plain;charset=utf-8", why + "\n");
  }

  public static void text(
      Request request, Response response, Callback callback, int status, String type, String text) {
    response.setStatus(status);
    response.getHeaders().put(HttpHeader.CONTENT_TYPE, type);
    response.getHeaders().put(OuterResponse.NOSNIFF);
    response.getHeaders().put(HttpHeader.CACHE_CONTROL, "no-store");
    OuterResponse.send(request, response, text.getBytes(UTF_8), callback);
  }

  /** Answers 405 unless the method is GET or HEAD, and returns whether it did. */
  public static boolean refusesMethod(Request request, Response response, Callback callback) {
    if (HttpMethod.GET.is(request.getMethod()) || HttpMethod.HEAD.is(request.getMethod())) {
      return false;
    }
    response.getHeaders().put(HttpHeader.ALLOW, "GET, HEAD");
    error(request, response, callback, HttpStatus.METHOD_NOT_ALLOWED_405);
    return true;
  }
}
