package dev.sxg.okhttp;

import dev.sxg.cert.TlsRefusal;
import dev.sxg.cert.internal.support.ClientTls;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.Proxy;
import java.net.UnknownHostException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import okhttp3.Call;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/** Makes requests under a fetcher's limits. It follows redirects itself, to check each one. */
final class Transport {
  static final int MAX_REDIRECTS = 5;

  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final Set<Integer> PERMANENT = Set.of(301, 308);

  /** Calls run here, as nothing can interrupt a thread that waits for the system's resolver. */
  private static final Executor THREADS =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "sxg-fetch");
            thread.setDaemon(true);
            return thread;
          });

  private final OkHttpClient model;
  private final OkHttpClient direct;
  private final OkHttpClient unguarded;
  private final FetchSettings settings;
  private final HostGuard guard;
  private final Duration timeout;

  /** What a fetcher was built with. */
  record FetchSettings(
      @Nullable OkHttpClient client,
      Duration timeout,
      Predicate<String> allowed,
      Predicate<String> mayBePrivate,
      List<X509Certificate> tlsRoots,
      Map<String, BackendRoute> upstreams,
      @Nullable Set<String> origins) {
    FetchSettings with(Map<String, BackendRoute> newUpstreams, @Nullable Set<String> newOrigins) {
      return new FetchSettings(
          client, timeout, allowed, mayBePrivate, tlsRoots, newUpstreams, newOrigins);
    }
  }

  /** How one request is made. */
  enum Mode {
    /** Follows redirects, and ends within the timeout. */
    WHOLE,
    /** Like {@link #WHOLE}, but a redirect is the answer. */
    ONE_HOP,
    /** Follows redirects, and goes on for as long as the body flows. */
    FLOWING,
    /** Like {@link #FLOWING}, but a redirect is the answer. */
    ONE_HOP_FLOWING
  }

  Transport(FetchSettings settings) throws IOException {
    OkHttpClient given = settings.client();
    this.model = given == null ? new OkHttpClient() : given;
    this.timeout = settings.timeout();
    this.guard = new HostGuard(model.dns(), settings.allowed(), settings.mayBePrivate());
    // A new client, so that nothing is inherited that is not named here.
    OkHttpClient.Builder client =
        new OkHttpClient.Builder()
            .socketFactory(model.socketFactory())
            .hostnameVerifier(model.hostnameVerifier())
            .certificatePinner(model.certificatePinner())
            .proxy(Proxy.NO_PROXY)
            .dns(guard)
            .followRedirects(false)
            .connectTimeout(Duration.ZERO)
            .readTimeout(Duration.ZERO)
            .writeTimeout(Duration.ZERO);
    ClientTls tls = ClientTls.of(model.x509TrustManager(), settings.tlsRoots(), TlsRefusal::wrap);
    client.sslSocketFactory(tls.context().getSocketFactory(), tls.trust());
    this.direct = client.build();
    this.unguarded = direct.newBuilder().dns(model.dns()).build();
    this.settings = settings;
  }

  Download get(String url, Headers headers, Schemes schemes, Mode mode) throws IOException {
    return send(url, headers, null, schemes, mode);
  }

  Download post(String url, Headers headers, byte[] body) throws IOException {
    return send(url, headers, RequestBody.create(body), Schemes.ANY, Mode.WHOLE);
  }

  private Download send(
      String url, Headers headers, @Nullable RequestBody body, Schemes schemes, Mode mode)
      throws IOException {
    long deadline = System.nanoTime() + timeout.toNanos();
    WebUrl first = WebUrl.parse(url).orElseThrow(() -> unusable(url));
    WebUrl place = first;
    boolean settled = true;
    boolean onFirstOrigin = true;
    Request.Builder request = new Request.Builder();
    request.method(body == null ? "GET" : "POST", body);
    for (int redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      HttpUrl target = HttpUrl.parse(place.toString());
      if (target == null) {
        throw unusable(place.toString());
      }
      schemes.check(target);
      requireListed(place);
      onFirstOrigin &= place.origin().equals(first.origin());
      Headers.Builder sent = (onFirstOrigin ? headers : Anonymous.only(headers)).newBuilder();
      BackendRoute upstream = settings.upstreams().get(place.origin());
      // The operator named the upstream, so no guard applies to it.
      OkHttpClient client = upstream == null ? clientFor(target) : unguarded;
      HttpUrl asked =
          upstream == null ? target : HttpUrl.get(upstream.route(place.toString(), sent));
      Call call = client.newCall(request.headers(sent.build()).url(asked).build());
      Response response =
          execute(call, upstream == null, !Proxy.NO_PROXY.equals(client.proxy()), deadline);
      String location = response.header("Location");
      if (mode == Mode.ONE_HOP
          || mode == Mode.ONE_HOP_FLOWING
          || location == null
          || !REDIRECTS.contains(response.code())) {
        long left = deadline - System.nanoTime();
        var in = response.body().byteStream();
        boolean flowing = mode == Mode.FLOWING || mode == Mode.ONE_HOP_FLOWING;
        return new Download(
            response, new TimedBody(in, call, timeout, left, flowing, System::nanoTime), settled);
      }
      response.close();
      settled &= PERMANENT.contains(response.code());
      place = place.resolve(location).orElseThrow(() -> unusable(location));
    }
    throw new IOException("the server redirected more than " + MAX_REDIRECTS + " times");
  }

  private void requireListed(WebUrl url) throws SxgException {
    Set<String> origins = settings.origins();
    if (origins != null && !origins.contains(url.origin())) {
      throw new SxgException(
          Check.failed(
                  Reason.FETCH_REFUSED,
                  url.origin() + " is not among the origins that may be fetched",
                  "list the origin if you trust it")
              .with("host", url.host()));
    }
  }

  /** The caller chose the proxy, so its own address may be private. */
  private OkHttpClient clientFor(HttpUrl url) {
    Proxy proxy = model.proxy();
    if (proxy == null && url.uri().getHost() != null) {
      proxy = model.proxySelector().select(url.uri()).stream().findFirst().orElse(null);
    }
    return proxy == null || proxy.type() == Proxy.Type.DIRECT
        ? direct
        : direct.newBuilder().proxy(proxy).dns(model.dns()).build();
  }

  private Response execute(Call call, boolean guarded, boolean proxied, long deadline)
      throws IOException {
    CompletableFuture<Response> answer = new CompletableFuture<>();
    THREADS.execute(
        () -> {
          try {
            if (guarded) {
              guard.check(call.request().url().host(), proxied);
            }
            Response response = call.execute();
            if (!answer.complete(response)) {
              response.close();
            }
          } catch (IOException | RuntimeException | Error e) {
            answer.completeExceptionally(e);
          }
        });
    try {
      return answer.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      abandon(call, answer);
      throw TimedBody.timedOut(timeout);
    } catch (InterruptedException e) {
      abandon(call, answer);
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the fetch was interrupted");
    } catch (ExecutionException e) {
      throw explain(e, call.request().url());
    }
  }

  private static void abandon(Call call, CompletableFuture<Response> answer) {
    call.cancel();
    if (!answer.cancel(false) && !answer.isCompletedExceptionally()) {
      answer.join().close();
    }
  }

  private static IOException explain(ExecutionException failure, HttpUrl url) {
    Throwable cause = failure.getCause();
    if (cause instanceof HostGuard.Refused refused) {
      return refused.refusal;
    } else if (cause instanceof UnknownHostException) {
      return new UnknownHostException("no address was found for " + url.host());
    } else if (cause instanceof IOException io) {
      return io;
    } else if (cause instanceof Error error) {
      throw error;
    }
    // OkHttp and the JDK answer some odd hosts and headers with unchecked exceptions.
    return new IOException("the request failed: " + cause, cause);
  }

  private static IOException unusable(String url) {
    return new IOException("'" + url + "' is not an http or https URL that can be fetched");
  }
}
