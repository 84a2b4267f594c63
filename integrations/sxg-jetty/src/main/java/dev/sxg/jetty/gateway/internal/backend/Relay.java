package dev.sxg.jetty.gateway.internal.backend;

import dev.sxg.core.internal.http.Tokens;
import dev.sxg.core.internal.url.PercentEncoding;
import dev.sxg.jetty.gateway.internal.metrics.Statistics;
import dev.sxg.jetty.internal.JettyHeaders;
import dev.sxg.jetty.internal.Replies;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.eclipse.jetty.client.HttpResponseException;
import org.eclipse.jetty.client.Result;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.proxy.ProxyHandler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Streams a request to the backend and its response back, both unchanged. */
public final class Relay extends ProxyHandler {
  private static final String AMENDMENT = Amendment.class.getName();
  private static final String RETRIED = Relay.class.getName() + ".retried";
  private static final Pattern NOT_ASCII = Pattern.compile("[^\\x00-\\x7F]+");

  private static final String ROUTE = Route.class.getName();
  private static final EnumSet<HttpHeader> OLDER_FORWARDING =
      EnumSet.of(
          HttpHeader.X_FORWARDED_FOR, HttpHeader.X_FORWARDED_HOST, HttpHeader.X_FORWARDED_PROTO);

  /** How long an upload waits for a backend that may never say 100 Continue. */
  private static final Duration CONTINUE_PATIENCE = Duration.ofSeconds(1);

  /** More interim responses than this are dropped, if they come faster than the client reads. */
  private static final int MAX_QUEUED_INTERIMS = 4;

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
      // While the client is neither read nor written, the site's timeout is the one that counts.
      request.addIdleTimeoutListener(timeout -> false);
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
  protected void doStart() throws Exception {
    if (getHttpClient() == null) {
      setHttpClient(new BackendClient(getServer()));
    }
    super.doStart();
  }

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
    forwarded.headers(
        headers -> {
          headers.add(route(request).backend.loopMark());
          if (!hasOnlyOlderForwarding(headers)) {
            headers.add(HttpHeader.FORWARDED, forwardedElement(request));
          }
        });
  }

  /** Backends prefer Forwarded, so ours would hide what the proxy in front said of the client. */
  private static boolean hasOnlyOlderForwarding(HttpFields headers) {
    return !headers.contains(HttpHeader.FORWARDED) && headers.contains(OLDER_FORWARDING);
  }

  /** RFC 7239. Jetty's own method would rewrite the elements of earlier proxies. */
  private static String forwardedElement(Request request) {
    String host = request.getHeaders().get(HttpHeader.HOST);
    return "for="
        + HttpField.PARAMETER_TOKENIZER.quote(
            Objects.toString(Request.getRemoteAddr(request), "unknown"))
        + (host == null ? "" : ";host=" + HttpField.PARAMETER_TOKENIZER.quote(host))
        + (request.isSecure() ? ";proto=https" : ";proto=http");
  }

  @Override
  protected void sendProxyToServerRequest(
      Request request,
      org.eclipse.jetty.client.Request forwarded,
      Response response,
      Callback callback) {
    BackendRequest outgoing = (BackendRequest) forwarded;
    Upload upload = new Upload(request);
    outgoing.body(hasBody(request) ? upload : null);
    if (request.getHeaders().contains(HttpHeader.TRANSFER_ENCODING)) {
      outgoing.trailersSupplier(upload::trailers);
    }
    String expect = request.getHeaders().get(HttpHeader.EXPECT);
    if (expect == null) {
      upload.begin();
    } else {
      // Jetty's client would wait for ever on an Expect that it recognised.
      outgoing.headers(
          headers -> {
            headers.remove(HttpHeader.EXPECT);
            headers.add(new HttpField(null, "Expect", expect));
          });
      outgoing.onRequestCommit(
          sent -> getServer().getScheduler().schedule(upload::begin, CONTINUE_PATIENCE));
    }
    Answer answer = new Answer(request, outgoing, upload, response, callback);
    outgoing.serve(PassedHead.socket(request), answer::onInterim);
    outgoing.send(answer);
  }

  /** Jetty's copying of a response, with what it leaves out. */
  private final class Answer extends ProxyResponseListener {
    private final Request request;
    private final BackendRequest outgoing;
    private final Upload upload;
    private final Response response;

    /** The writes that must end before the next. It never fails; the next write would, too. */
    private volatile CompletableFuture<?> written = CompletableFuture.completedFuture(true);

    private int queuedInterims;

    Answer(
        Request request,
        BackendRequest outgoing,
        Upload upload,
        Response response,
        Callback callback) {
      super(request, outgoing, response, callback);
      this.request = request;
      this.outgoing = outgoing;
      this.upload = upload;
      this.response = response;
    }

    void onInterim(int status, HttpFields headers) {
      queuedInterims = written.isDone() ? 0 : queuedInterims + 1;
      if (status == HttpStatus.CONTINUE_100) {
        inTurn(upload::begin);
      } else if (PassedHead.version(request) != HttpVersion.HTTP_1_0
          && queuedInterims <= MAX_QUEUED_INTERIMS) {
        HttpFields.Mutable passed = HttpFields.build();
        JettyHeaders.passOn(headers, passed);
        write(() -> response.writeInterim(status, passed));
      }
    }

    @Override
    public void onHeaders(org.eclipse.jetty.client.Response answer) {
      HttpFields headers = answer.getHeaders();
      if (answer.getStatus() >= HttpStatus.MULTIPLE_CHOICES_300) {
        upload.decline();
      }
      boolean coded =
          headers.contains(HttpHeader.TRANSFER_ENCODING) && PassedHead.hasBody(response);
      if (coded
          && PassedHead.version(request) != HttpVersion.HTTP_1_1
          && !PassedHead.codings(headers).isEmpty()) {
        outgoing.cancel(new HttpResponseException("only HTTP/1.1 has transfer codings", answer));
      }
      if (outgoing.getAbortCause() != null) {
        return;
      }
      PassedHead.copy(headers, response);
      if (coded && PassedHead.version(request) != HttpVersion.HTTP_1_0) {
        response.setTrailersSupplier(answer::getTrailers);
      }
      if (request.getAttribute(AMENDMENT) instanceof Amendment amendment) {
        amendment.accept(response);
      }
      if (goesAhead(headers)) {
        write(
            () ->
                Callback.Completable.with(
                    sent -> response.write(false, ByteBuffer.allocate(0), sent)));
      }
    }

    /**
     * Returns whether the head is sent by itself. A first event may be long in coming, and Jetty
     * would say Content-Length: 0 of a body that was left out.
     */
    private boolean goesAhead(HttpFields headers) {
      if (headers.contains(HttpHeader.CONTENT_LENGTH)) {
        return false;
      }
      String type = Objects.toString(headers.get(HttpHeader.CONTENT_TYPE), "");
      return !PassedHead.hasBody(response)
          || Tokens.lowerCase(type).startsWith("text/event-stream");
    }

    @Override
    public void onContent(
        org.eclipse.jetty.client.Response answer, Content.Chunk chunk, Runnable more) {
      chunk.retain();
      inTurn(
          () -> {
            super.onContent(answer, chunk, more);
            chunk.release();
          });
    }

    @Override
    public void onSuccess(org.eclipse.jetty.client.Response answer) {
      inTurn(() -> super.onSuccess(answer));
      boolean refused = !upload.hasBegun() || answer.getStatus() >= HttpStatus.MULTIPLE_CHOICES_300;
      if (refused && hasBody(request)) {
        outgoing.cancel(new CancellationException("the backend has answered without the body"));
      }
    }

    @Override
    public void onComplete(Result result) {
      Throwable failure = result.getResponseFailure();
      // A backend may answer in full and hang up without reading all of an upload.
      Result outcome =
          failure == null
              ? new Result(outgoing, result.getResponse())
              : new Result(
                  outgoing,
                  result.getResponse(),
                  upload.awaitsClient() && Backend.isTimeout(failure)
                      ? new ClientFailure(failure)
                      : failure);
      inTurn(() -> super.onComplete(outcome));
    }

    private void write(Supplier<CompletableFuture<Void>> next) {
      written = written.thenCompose(done -> next.get()).handle((done, failure) -> true);
    }

    private void inTurn(Runnable step) {
      if (written.isDone()) {
        step.run();
      } else {
        written = written.thenRun(step).handle((done, failure) -> true);
      }
    }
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
    if (!(failure instanceof ClientFailure)) {
      route(request).statistics.backendFailures.increment();
    }
    if (response.isCommitted()) {
      // Breaking the connection is the only way left to say that the body is not whole.
      callback.failed(failure);
      return;
    }
    response.reset();
    response.setTrailersSupplier(null);
    Replies.error(request, response, callback, statusFor(failure));
  }

  private static int statusFor(Throwable failure) {
    if (failure instanceof ClientFailure) {
      return failure.getCause() instanceof TimeoutException
          ? HttpStatus.REQUEST_TIMEOUT_408
          : HttpStatus.BAD_REQUEST_400;
    } else if (failure instanceof RejectedExecutionException) {
      return HttpStatus.SERVICE_UNAVAILABLE_503;
    }
    return Backend.isTimeout(failure) ? HttpStatus.GATEWAY_TIMEOUT_504 : HttpStatus.BAD_GATEWAY_502;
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
