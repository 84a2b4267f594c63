package dev.sxg.jetty.gateway.internal.backend;

import dev.sxg.jetty.internal.JettyHeaders;
import dev.sxg.jetty.internal.Replies;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** Gives a client the backend's headers, framed so that a body that is cut can't look whole. */
final class PassedHead {
  private PassedHead() {}

  /** Sets the headers of a response whose status is set. */
  static void copy(HttpFields from, Response response) {
    HttpFields.Mutable to = response.getHeaders();
    JettyHeaders.passOn(from, to);
    if (to.contains(HttpHeader.CONTENT_LENGTH) || !hasBody(response)) {
      return;
    }
    Request request = response.getRequest();
    if (version(request) == HttpVersion.HTTP_1_1) {
      // Unless it is told to, Jetty does not chunk on a connection that will close.
      List<String> codings = codings(from);
      codings.add("chunked");
      to.put(HttpHeader.TRANSFER_ENCODING, String.join(", ", codings));
      from.getFields(HttpHeader.TRAILER).forEach(to::add);
    } else {
      Request.addCompletionListener(
          request,
          failure -> {
            if (failure != null && response.isCommitted()) {
              resetOnClose(request);
            }
          });
    }
  }

  /** Turns a failure into 502 while nothing has been sent, where Jetty would say 500. */
  static Callback orBadGateway(Response response, Callback callback) {
    return Callback.from(
        callback::succeeded,
        failure -> {
          if (response.isCommitted()) {
            callback.failed(failure);
          } else {
            response.reset();
            int status =
                Backend.isTimeout(failure)
                    ? HttpStatus.GATEWAY_TIMEOUT_504
                    : HttpStatus.BAD_GATEWAY_502;
            Replies.error(response.getRequest(), response, callback, status);
          }
        });
  }

  /** Returns the transfer codings that are still on the body when Jetty has read it. */
  static List<String> codings(HttpFields headers) {
    List<String> codings = new ArrayList<>(headers.getCSV(HttpHeader.TRANSFER_ENCODING, false));
    codings.removeIf(name -> name.equalsIgnoreCase("chunked") || name.equalsIgnoreCase("identity"));
    return codings;
  }

  /** Returns whether these headers and the body are the whole response, for any client. */
  static boolean isAllOf(HttpFields headers) {
    return !headers.contains(HttpHeader.TRAILER) && codings(headers).isEmpty();
  }

  static boolean hasBody(Response response) {
    return !HttpStatus.hasNoBody(response.getStatus())
        && !HttpMethod.HEAD.is(response.getRequest().getMethod());
  }

  static HttpVersion version(Request request) {
    return request.getConnectionMetaData().getHttpVersion();
  }

  /** Returns the socket of a request that has one to itself, without TLS. */
  static @Nullable SocketChannel socket(Request request) {
    Object transport = request.getConnectionMetaData().getConnection().getEndPoint().getTransport();
    boolean shared = version(request).getVersion() > HttpVersion.HTTP_1_1.getVersion();
    return !shared && transport instanceof SocketChannel socket ? socket : null;
  }

  /** An HTTP/1.0 client takes an orderly close for the end of the body. */
  private static void resetOnClose(Request request) {
    SocketChannel socket = socket(request);
    try {
      if (socket != null) {
        socket.setOption(StandardSocketOptions.SO_LINGER, 0);
      }
    } catch (IOException e) {
      // The client has gone already.
    }
  }
}
