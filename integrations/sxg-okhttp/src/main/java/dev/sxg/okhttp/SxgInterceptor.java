package dev.sxg.okhttp;

import dev.sxg.core.AcceptSignature;
import dev.sxg.core.Exchange;
import dev.sxg.core.ExchangeVerifier;
import dev.sxg.core.Expect;
import dev.sxg.core.KeyVerifier;
import dev.sxg.core.ProvenExchange;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import okhttp3.Authenticator;
import okhttp3.CookieJar;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.Interceptor;
import okhttp3.Request;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/**
 * Asks for signed responses, and hands over only what is signed for the request's URL. Add it with
 * {@code addInterceptor}. A refusal is an {@link SxgException} with the report: from the call, or
 * from the body at the first record that fails its proof. Immutable and thread-safe.
 */
public final class SxgInterceptor implements Interceptor {
  /** The answer is signed at all. */
  public static final Reason NOT_SIGNED =
      Reason.of("outer.not-signed", "5", "The answer is signed");

  /** Only a whole response can be verified. */
  private static final Set<String> PARTIAL =
      Set.of(
          "range",
          "if-range",
          "if-match",
          "if-none-match",
          "if-modified-since",
          "if-unmodified-since");

  /** The empty prefix stands for every key. */
  private static final String ANY_ED25519 = "digest/mi-sha256-03, -ecdsa/secp256r1, ed25519key;**";

  private final DeliveryForm form;
  private final ExchangeVerifier<?> verifier;
  private final Distributor distributor;
  private final @Nullable String acceptSignature;
  private final Action onInvalid;
  private final Action onUnsigned;

  /** What to do when there is no verified response to hand over. */
  public enum Action {
    /** Throw. This is the default. */
    THROW,
    /** Hand over the origin's ordinary answer, which has only TLS to vouch for it. */
    USE_ORIGIN
  }

  /** The tag by which a response finds its report. */
  private record ReportTag(Supplier<Report> report) {}

  private SxgInterceptor(Builder builder) {
    this.form = builder.form;
    this.verifier = builder.verifier;
    this.distributor = builder.distributor;
    this.acceptSignature = builder.acceptSignature;
    this.onInvalid = builder.onInvalid;
    this.onUnsigned = builder.onUnsigned;
  }

  /** Starts an interceptor that asks for application/signed-exchange. */
  public static Builder exchanges(ExchangeVerifier<?> verifier) {
    return new Builder(DeliveryForm.EXCHANGE, verifier, null);
  }

  /** Starts an interceptor that asks for ordinary responses with a Signature header. */
  public static Builder sameOrigin(ExchangeVerifier<?> verifier) {
    String accepted =
        verifier instanceof KeyVerifier ? ANY_ED25519 : AcceptSignature.certificates().toString();
    return new Builder(DeliveryForm.SAME_ORIGIN, verifier, accepted);
  }

  /**
   * Returns a response's report so far. It is valid for a signed response; for the origin's
   * ordinary answer it is not, and says why there was no signed one.
   *
   * @throws IllegalArgumentException if the response did not come through such an interceptor
   */
  public static Report report(Response response) {
    ReportTag outcome = response.request().tag(ReportTag.class);
    if (outcome == null) {
      throw new IllegalArgumentException("the response did not come through an SxgInterceptor");
    }
    return outcome.report().get();
  }

  @Override
  public Response intercept(Chain chain) throws IOException {
    if (chain.connection() != null) {
      throw new IllegalStateException("add an SxgInterceptor with addInterceptor");
    }
    Request request = chain.request().newBuilder().tag(ReportTag.class, null).build();
    Schemes.HTTPS_OR_LOOPBACK.check(request.url());
    if (!request.method().equals("GET")) {
      SxgException refusal = notSigned(request, "no answer to " + request.method() + " is signed");
      return instead(onUnsigned, refusal, chain, request);
    }
    HttpUrl publisher = publisher(request);
    HttpUrl source =
        Objects.requireNonNullElse(request.tag(Distributor.class), distributor).locate(publisher);
    Schemes.HTTPS_OR_LOOPBACK.check(source);
    boolean atOrigin = source.equals(publisher);
    Response outer;
    try {
      outer = ask(chain, request, atOrigin ? request.url() : source, atOrigin);
    } catch (SxgException e) {
      return instead(onInvalid, e, chain, request);
    } catch (IOException e) {
      return instead(atOrigin ? Action.THROW : onUnsigned, e, chain, request);
    }
    if (!form.isSigned(outer)) {
      SxgException refusal = notSigned(request, describe(outer));
      if (atOrigin && onUnsigned == Action.USE_ORIGIN) {
        return withReport(outer, refusal.report());
      }
      outer.close();
      return instead(onUnsigned, refusal, chain, request);
    }
    try {
      return verified(request, outer);
    } catch (IOException e) {
      outer.close();
      return instead(onInvalid, e, chain, request);
    } catch (RuntimeException e) {
      outer.close();
      throw e;
    }
  }

  private Response ask(Chain chain, Request request, HttpUrl source, boolean atOrigin)
      throws IOException {
    Headers.Builder headers =
        (atOrigin ? request.headers() : Anonymous.only(request.headers())).newBuilder();
    PARTIAL.forEach(headers::removeAll);
    form.ask(headers);
    if (acceptSignature != null && headers.get("Accept-Signature") == null) {
      headers.add("Accept-Signature", acceptSignature);
    }
    Chain via =
        atOrigin
            ? chain
            : chain.withCookieJar(CookieJar.NO_COOKIES).withAuthenticator(Authenticator.NONE);
    return secure(via.proceed(request.newBuilder().url(source).headers(headers.build()).build()));
  }

  /** Section 7.1, for the redirects that the caller's client has followed. */
  private static Response secure(Response response) throws SxgException {
    try {
      for (Response hop = response; hop != null; hop = hop.priorResponse()) {
        Schemes.HTTPS_OR_LOOPBACK.check(hop.request().url());
      }
      return response;
    } catch (SxgException e) {
      response.close();
      throw e;
    }
  }

  private Response verified(Request request, Response outer) throws IOException {
    String url = publisher(request).toString();
    WebUrl asked = WebUrl.parse(Exchange.url(url)).orElseThrow();
    Expect expect =
        Expect.url(form.expected(asked, outer)).withRequestHeaders(request.headers().toMultimap());
    ProvenExchange exchange = verifier.open(form.delivery(url, outer), expect);
    return InnerResponse.of(exchange, tagged(request, exchange::report), outer);
  }

  private static Response instead(Action action, IOException why, Chain chain, Request request)
      throws IOException {
    if (action == Action.THROW || chain.call().isCanceled()) {
      throw why;
    }
    Report report =
        why instanceof SxgException refusal
            ? refusal.report()
            : Report.of(
                publisher(request).toString(),
                List.of(Check.failed(Reason.FETCH_FAILED, why.toString(), "try again later")));
    try {
      return withReport(secure(chain.proceed(request)), report);
    } catch (IOException e) {
      e.addSuppressed(why);
      throw e;
    }
  }

  private static Response withReport(Response response, Report report) {
    return response.newBuilder().request(tagged(response.request(), () -> report)).build();
  }

  private static Request tagged(Request request, Supplier<Report> report) {
    return request.newBuilder().tag(ReportTag.class, new ReportTag(report)).build();
  }

  /** A fragment or a password is the user's alone, and no part of what is signed. */
  private static HttpUrl publisher(Request request) {
    return request.url().newBuilder().fragment(null).username("").password("").build();
  }

  private static String describe(Response outer) {
    return "the answer is not signed: it has status "
        + outer.code()
        + " and type '"
        + outer.header("Content-Type", "")
        + "'";
  }

  private static SxgException notSigned(Request request, String what) {
    String cure = "ask a server that signs this URL, or choose onUnsigned(USE_ORIGIN)";
    return new SxgException(
        Report.of(publisher(request).toString(), List.of(Check.failed(NOT_SIGNED, what, cure))));
  }

  /** Sets up an {@link SxgInterceptor}. Not thread-safe. */
  public static final class Builder {
    private final DeliveryForm form;
    private final ExchangeVerifier<?> verifier;
    private Distributor distributor = publisher -> publisher;
    private @Nullable String acceptSignature;
    private Action onInvalid = Action.THROW;
    private Action onUnsigned = Action.THROW;

    private Builder(
        DeliveryForm form, ExchangeVerifier<?> verifier, @Nullable String acceptSignature) {
      this.form = form;
      this.verifier = verifier;
      this.acceptSignature = acceptSignature;
    }

    /**
     * Asks a distributor and not the origin. It is sent no cookie or Authorization, and its own
     * unsigned answers are never handed over.
     */
    public Builder distributor(Distributor distributor) {
      this.distributor = distributor;
      return this;
    }

    /**
     * Sets Accept-Signature for requests that have none. A same-origin interceptor by default asks
     * for a certificate's signature, or under a {@link KeyVerifier} for any Ed25519 key's.
     */
    public Builder acceptSignature(AcceptSignature accepted) {
      this.acceptSignature = accepted.toString();
      return this;
    }

    /**
     * Sets what happens when a signed answer's head is invalid or undetermined. A bad record is met
     * only once the response has been handed over, and always throws.
     */
    public Builder onInvalid(Action action) {
      this.onInvalid = action;
      return this;
    }

    /**
     * Sets what happens when the answer is not signed, the distributor can't be reached, or the
     * method is not GET.
     */
    public Builder onUnsigned(Action action) {
      this.onUnsigned = action;
      return this;
    }

    /** Builds the interceptor. */
    public SxgInterceptor build() {
      return new SxgInterceptor(this);
    }
  }
}
