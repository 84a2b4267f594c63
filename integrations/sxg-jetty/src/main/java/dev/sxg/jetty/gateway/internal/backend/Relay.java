package dev.sxg.jetty.gateway.internal.backend;

import dev.sxg.core.internal.url.PercentEncoding;
import dev.sxg.jetty.gateway.internal.metrics.Statistics;
import dev.sxg.jetty.internal.JettyHeaders;
import dev.sxg.jetty.internal.Replies;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.client.Result;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.proxy.ProxyHandler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** Streams a request to the backend and its response back, both unchanged. */
public final class Relay extends ProxyHandler {
  private static final String AMENDMENT = Amendment.class.getName();
  private static final String RETRIED = Relay.class.getName() + ".retried";
  private static final Pattern NOT_ASCII = Pattern.compile("[^\\x00-\\x7F]+");

  private static final String ROUTE = Route.class.getName();

  /** Sees a response once its status and headers are set, and before any of it is sent. */
  public interface Amendment extends Consumer<Response> {}

  public Relay() {
    // Unused, but it would otherwise be looked up in the DNS at the start.
    setViaHost("sxg");
  }

  /** Returns the way to one backend. All ways share this relay's client and threads. */
  public Route to(Backend backend, Statistics statistics) {
    return new Route(backend, statistics);
  }

  /** The way to one backend. */
  public final class Route {
    private final Backend backend;
    private final Statistics statistics;

    private Route(Backend backend, Statistics statistics) {
      this.backend = backend;
      this.statistics = statistics;
    }

    public void pass(Request request, Response response, Callback callback, Amendment amendment) {
      request.setAttribute(ROUTE, this);
      request.setAttribute(AMENDMENT, amendment);
      handle(request, response, callback);
    }
  }

  private static Route route(Request request) {
    return (Route) request.getAttribute(ROUTE);
  }

  public static boolean hasBody(Request request) {
    return request.getLength() > 0 || request.getHeaders().contains(HttpHeader.TRANSFER_ENCODING);
  }

  @Override
  protected HttpClient newHttpClient() {
    return Backend.newClient();
  }

  @Override
  protected void configureHttpClient(HttpClient client) {}

  @Override
  protected HttpURI rewriteHttpURI(Request request) {
    return request.getHttpURI();
  }

  @Override
  protected org.eclipse.jetty.client.Request newProxyToServerRequest(Request request, HttpURI uri) {
    String query = uri.getQuery() == null ? null : ascii(uri.getQuery());
    return route(request)
        .backend
        .newRequest(getHttpClient(), ascii(Objects.requireNonNullElse(uri.getPath(), "/")), query)
        .method(request.getMethod());
  }

  @Override
  protected void addProxyHeaders(Request request, org.eclipse.jetty.client.Request forwarded) {
    forwarded.headers(headers -> headers.add(route(request).backend.loopMark()));
  }

  @Override
  protected org.eclipse.jetty.client.Response.CompleteListener newServerToProxyResponseListener(
      Request request,
      org.eclipse.jetty.client.Request forwarded,
      Response response,
      Callback callback) {
    return new ProxyResponseListener(request, forwarded, response, callback) {
      @Override
      public void onHeaders(org.eclipse.jetty.client.Response answer) {
        JettyHeaders.passOn(answer.getHeaders(), response.getHeaders());
        if (request.getAttribute(AMENDMENT) instanceof Amendment amendment) {
          amendment.accept(response);
        }
      }

      /** Jetty would say Content-Length: 0 of a body that was left out, and is not empty. */
      @Override
      public void onSuccess(org.eclipse.jetty.client.Response answer) {
        boolean leftOut =
            answer.getStatus() == HttpStatus.NOT_MODIFIED_304
                || HttpMethod.HEAD.is(request.getMethod());
        if (leftOut && !response.getHeaders().contains(HttpHeader.CONTENT_LENGTH)) {
          response.write(
              false,
              ByteBuffer.allocate(0),
              Callback.from(() -> super.onSuccess(answer), this::failed));
        } else {
          super.onSuccess(answer);
        }
      }

      /** A backend may answer in full and hang up without reading all of an upload. */
      @Override
      public void onComplete(Result result) {
        super.onComplete(
            result.getResponseFailure() == null
                ? new Result(result.getRequest(), result.getResponse())
                : result);
      }
    };
  }

  @Override
  protected void onServerToProxyResponseFailure(
      Request request,
      org.eclipse.jetty.client.Request forwarded,
      org.eclipse.jetty.client.Response answer,
      Response response,
      Callback callback,
      Throwable failure) {
    if (answer.getStatus() == 0 && Backend.isDroppedConnection(failure) && mayRetry(request)) {
      handle(request, response, callback);
      return;
    }
    route(request).statistics.backendFailures.increment();
    if (response.isCommitted()) {
      // Breaking the connection is the only way left to say that the body is not whole.
      callback.failed(failure);
      return;
    }
    response.reset();
    int status =
        Backend.isTimeout(failure) ? HttpStatus.GATEWAY_TIMEOUT_504 : HttpStatus.BAD_GATEWAY_502;
    Replies.error(request, response, callback, status);
  }

  /** A request made for signing shares the client, and has nobody to pass hints on to. */
  @Override
  protected void onServerToProxyResponse102Processing(
      @Nullable Request request,
      org.eclipse.jetty.client.Request forwarded,
      HttpFields headers,
      @Nullable Response response) {
    if (response != null) {
      super.onServerToProxyResponse102Processing(request, forwarded, headers, response);
    }
  }

  @Override
  protected void onServerToProxyResponse103EarlyHints(
      @Nullable Request request,
      org.eclipse.jetty.client.Request forwarded,
      HttpFields headers,
      @Nullable Response response) {
    if (response != null) {
      super.onServerToProxyResponse103EarlyHints(request, forwarded, headers, response);
    }
  }

  private static boolean mayRetry(Request request) {
    String method = request.getMethod();
    return (HttpMethod.GET.is(method) || HttpMethod.HEAD.is(method))
        && !hasBody(request)
        && request.setAttribute(RETRIED, true) == null;
  }

  /** Jetty has decoded raw UTF-8 in the target, and would write it back as question marks. */
  private static String ascii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0x7F) {
        return NOT_ASCII.matcher(text).replaceAll(run -> PercentEncoding.harden(run.group()));
      }
    }
    return text;
  }
}
